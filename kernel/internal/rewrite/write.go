package rewrite

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/kernel/cell/keep"
)

// KeepPath is that of the package which the declaration of a kept value calls.
const KeepPath = cellmode.Module + "/kernel/cell/keep"

const (
	guardPath = cellmode.Module + "/kernel/cell"
	showPath  = cellmode.Module + "/kernel/cell/show"
	guardName = "ergodic_guard"
	showName  = "ergodic_show"

	generated = "\n//line generated.go:1\n"
)

// write fills in the program's source. Where it can, it takes the cell apart into declarations and the
// body of one function, so that several cells can stand in one executable. Otherwise the cell stays whole.
func (c *cellProgram) write(p *Program) {
	p.imports = map[string]string{guardName: guardPath}
	p.bindings = map[string]string{}
	p.decls = map[string]string{}
	if c.shows {
		p.imports[showName] = showPath
	}
	if c.compares {
		p.imports[askedName] = KeepPath
	}
	maps.Copy(p.imports, c.watchedImports)
	supportImports := importsOnOneLine(p.imports)
	prologue := c.prologue()

	separable := c.takeApart(p, prologue)
	c.keepEffectsOfImports(p)
	if !separable {
		c.keepWhole(p, supportImports, prologue)
	}
}

// prologue returns the statements that start the guard, before anything of the cell runs.
func (c *cellProgram) prologue() string {
	statements := fmt.Sprintf("%s.Begin(%q); defer %[1]s.End(); ", guardName, c.Version)
	if c.Marking {
		statements += guardName + ".Marking(); "
	}
	if c.dropsErrors {
		statements += guardName + ".DropsErrors(); "
	}
	for _, name := range c.unmade {
		statements += fmt.Sprintf("%s.Unmade(%q); ", askedName, name)
	}
	return statements
}

// takeApart writes the declarations that the cell keeps, and a body that computes its variables in Go's order,
// runs its init functions and then runs main. It reports whether that program does what the cell does.
func (c *cellProgram) takeApart(p *Program, prologue string) (separable bool) {
	needed, retained := c.needed, c.retained
	hasDirectives := strings.Contains(string(c.Source), "//go:")
	separable = c.Beside == nil && !hasDirectives && !c.hasHiddenOrder(retained)

	p.body = prologue
	for _, u := range c.order() {
		if separable && slices.Contains(retained, u) {
			p.body += c.computation(u, slices.Contains(needed, u))
		}
	}

	mainUnit := c.of[c.Info.Defs[c.Main.Name]]
	for _, u := range c.units {
		if !slices.Contains(retained, u) {
			continue
		}
		if u.isInit {
			body := u.nodes[0].(*ast.FuncDecl).Body
			p.body += generated + "func() " + c.edited(body) + "()"
		} else if u != mainUnit {
			declared := c.declare(p, u)
			separable = separable && declared
		}
		if slices.Contains(u.uses, mainUnit) { // main loses its name in a shared executable
			separable = false
		}
		c.eachUse(u.nodes, func(object types.Object) { c.bind(p, object) })
	}
	p.body += generated + c.edited(c.Main.Body)
	return separable
}

// order returns the variables that are computed, in Go's order. Kept ones come first, since restoring them runs no code of the user's.
func (c *cellProgram) order() []*unit {
	order := slices.DeleteFunc(slices.Clone(c.units), func(u *unit) bool { return !u.isKept })
	for _, initializer := range c.Info.InitOrder {
		if u := c.of[initializer.Lhs[0]]; u != nil && u.value != nil && !u.isKept {
			order = append(order, u)
		}
	}
	return order
}

// keepWhole leaves the cell as it is, except for its edited statements. All its vars are then computed.
// What it adds goes on existing lines, so that line numbers stay the cell's own.
func (c *cellProgram) keepWhole(p *Program, supportImports, prologue string) {
	additions := []edit{
		{at: c.File.Name.End(), text: supportImports},
		{at: c.Main.Body.Lbrace + 1, text: prologue},
	}
	c.edits = append(additions, c.edits...)
	for _, spec := range c.Variables() {
		if u := c.of[c.Info.Defs[spec.Names[0]]]; isKept(spec) && (!u.isKept || !slices.Contains(c.retained, u)) {
			c.leaveOut(spec)
		}
	}
	c.sortEdits()
	p.whole = "//line " + fileName + ":1\n" + c.editedFile()
	p.Alone = true
}

// leaveOut keeps a kept value that the cell does not use from being restored, which could fail.
func (c *cellProgram) leaveOut(spec *ast.ValueSpec) {
	c.wrap(spec.Values[0], "func() (zero "+c.Text(spec.Type)+") { if false { return ", " }; return }()")
}

// computation returns the statement that computes a variable under the guard.
func (c *cellProgram) computation(u *unit, needed bool) string {
	var names []string
	for _, v := range u.objects {
		names = append(names, v.Name())
	}
	target := strings.Join(names, ", ")
	if target == "_" && u.typ != nil { // the value may be nil, which has no type of its own
		target = "var _ " + c.Text(u.typ)
	}
	statement := target + " = " + c.edited(u.value)
	if u.isKept {
		statement = c.restoring(u)
	}
	how := "Try"
	if needed {
		how = "Need"
	}
	from := quotedVariables(reach(u)[1:])
	return fmt.Sprintf("%s%s.%s(%q, func() { %s }, %s)", generated, guardName, how, u.name(), statement, from)
}

// restoring returns the statement that restores a kept variable in its own place, to which its value may point.
func (c *cellProgram) restoring(u *unit) string {
	call := u.value.(*ast.CallExpr)
	if c.Callee(call).Name() != "Load" {
		return u.name() + " = " + c.editedText(call)
	}
	return fmt.Sprintf("%s.Restore(&%s, %s)", keep.Name, u.name(), c.editedBetween(call.Lparen+1, call.Rparen))
}

var (
	notInAName = regexp.MustCompile(`\W`)
	unnameable = regexp.MustCompile(`\bergodic_(\w*\.[^A-Z]|(\w+_)?internal[_.])`)
)

// declare adds a unit to the program. It reports false for a variable whose type cannot be written.
func (c *cellProgram) declare(p *Program, u *unit) bool {
	source, ok := u.keyword, true
	byType := u.value != nil || u.isMadeAfresh
	for i := 0; !byType && i < len(u.nodes); i++ {
		source += c.edited(u.nodes[i]) + "\n"
	}
	for _, object := range u.objects {
		if byType && object.Name() != "_" {
			source = "var " + object.Name() + " " + c.typeOfVariable(p, u, object) + "\n"
			p.decls[object.Name()] = generated + source
			ok = ok && !unnameable.MatchString(source)
		}
		if object.Name() != "_" {
			p.bindings[object.Name()] = source
		}
	}
	if !byType {
		p.decls[source] = source
	}
	return ok
}

func (c *cellProgram) typeOfVariable(p *Program, u *unit, v types.Object) string {
	if u.typ != nil {
		return c.Text(u.typ)
	}
	return types.TypeString(v.Type(), func(pkg *types.Package) string {
		if pkg == c.Pkg {
			return ""
		}
		alias := "ergodic_" + notInAName.ReplaceAllString(pkg.Path(), "_")
		p.imports[alias] = pkg.Path()
		return alias
	})
}

// bind records a name that the program takes from outside, which another cell must not declare.
func (c *cellProgram) bind(p *Program, object types.Object) {
	if name, ok := object.(*types.PkgName); ok {
		p.imports[name.Name()] = name.Imported().Path()
		p.bindings[name.Name()] = "import " + name.Imported().Path()
	} else if object.Parent() == types.Universe {
		p.bindings[object.Name()] = "predeclared"
	} else if pkg := object.Pkg(); pkg != nil && pkg != c.Pkg && object.Parent() == pkg.Scope() && c.dotted(pkg.Path()) {
		p.imports[". "+pkg.Path()] = pkg.Path()
		p.Alone = true
	}
}

func (c *cellProgram) dotted(path string) bool {
	return slices.ContainsFunc(c.File.Imports, func(spec *ast.ImportSpec) bool { return newImportSpec(spec) == importSpec{".", path} })
}

var (
	// These packages let a program see its own name or what else is linked with it.
	introspective = regexp.MustCompile(`^(crypto|embed|encoding/gob|expvar|image|net/http.*|plugin|runtime.*|testing.*)$`)
	// Linking one of these changes nothing for a program that does not call it. Any other may do anything as it starts.
	quiet = regexp.MustCompile(`^([^.]+$|gonum\.org/|github\.com/go-echarts/|` + regexp.QuoteMeta(cellmode.Module) + `/)`)
)

// keepEffectsOfImports keeps the imports that only what was left out has used, where that could matter.
func (c *cellProgram) keepEffectsOfImports(p *Program) {
	var paths []string
	all := false
	for _, spec := range c.File.Imports {
		imp := newImportSpec(spec)
		paths = append(paths, imp.path)
		all = all || imp.alias == "_" || introspective.MatchString(imp.path) || !quiet.MatchString(imp.path)
	}
	reads := slices.ContainsFunc(slices.Collect(maps.Values(p.imports)), func(path string) bool { return strings.HasPrefix(path, cellmode.Module+"/datasets") })
	for _, path := range extensions { // importing one lets package datasets do more
		if reads {
			p.bindings[path] = fmt.Sprint(slices.Contains(paths, path))
		}
	}
	for _, path := range paths {
		if all || reads && slices.Contains(extensions, path) {
			p.imports["_ "+path] = path
		}
	}
	p.Alone = p.Alone || all
}

func importLines(imports map[string]string) (lines string) {
	for _, key := range slices.Sorted(maps.Keys(imports)) {
		name, _, _ := strings.Cut(key, " ")
		lines += importSpec{name, imports[key]}.String() + "\n"
	}
	return lines
}

// importsOnOneLine returns imports that can follow the package clause on its line, and so move no other line.
func importsOnOneLine(imports map[string]string) string {
	return "; " + strings.ReplaceAll(strings.TrimSpace(importLines(imports)), "\n", "; ")
}
