package cellprep

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	kept "github.com/ergodic/ergodic/kernel/cell"
)

const (
	guardPath = cellmode.Module + "/kernel/guard"
	showPath  = cellmode.Module + "/kernel/cell/show"
	guardName = "ergodic_guard"
	showName  = "ergodic_show"

	generated = "\n//line generated.go:1\n"
)

// write fills in the program's source. Where it can, it takes the cell apart into declarations and the
// body of one function, so that several cells can stand in one executable. Otherwise the cell stays whole.
func (c *checked) write(p *Program, version string) {
	p.imports = map[string]string{guardName: guardPath}
	p.bindings = map[string]string{}
	p.decls = map[string]string{}
	if c.shows {
		p.imports[showName] = showPath
	}
	if c.plain > 0 {
		p.imports[askedName] = kept.Path
	}
	supportImports := importsOnOneLine(p.imports)
	prologue := c.prologue(version)

	separable := c.takeApart(p, prologue)
	c.keepEffectsOfImports(p)
	if !separable {
		c.keepWhole(p, supportImports, prologue)
	}
}

// prologue returns the statements that start the guard, before anything of the cell runs.
func (c *checked) prologue(version string) string {
	statements := fmt.Sprintf("%s.Begin(%q); defer %[1]s.End(); ", guardName, version)
	if c.Marking {
		statements += guardName + ".Marking(); "
	}
	if c.dropsErrors {
		statements += guardName + ".DropsErrors(); "
	}
	if c.plain > 0 {
		statements += "_ = " + askedName + ".Asking; " // there may be no function literal to use the import
	}
	for _, warning := range c.slips() {
		statements += fmt.Sprintf("%s.Warn(%q); ", guardName, warning)
	}
	return statements
}

// takeApart writes the declarations that the cell keeps, and a body that computes its variables in Go's order,
// runs its init functions and then runs main. It reports whether that program does what the cell does.
func (c *checked) takeApart(p *Program, prologue string) (separable bool) {
	needed, retained := c.needed, c.retained
	hasDirectives := strings.Contains(string(c.Source), "//go:")
	separable = c.beside == nil && !hasDirectives && !c.hasHiddenOrder(retained)

	p.body = prologue
	for _, u := range c.order() {
		if separable && slices.Contains(retained, u) {
			p.body += c.computation(p, u, slices.Contains(needed, u))
		}
	}

	mainUnit := c.of[c.info.Defs[c.main.Name]]
	for _, u := range c.units {
		if !slices.Contains(retained, u) {
			continue
		}
		if u.isInit {
			body := u.nodes[0].(*ast.FuncDecl).Body
			p.body += generated + "func() " + c.edited(body) + "()"
		} else if u.nodes[0] != c.main {
			declared := c.declare(p, u)
			separable = separable && declared
		}
		if slices.Contains(u.uses, mainUnit) { // main loses its name in a shared executable
			separable = false
		}
		c.eachUse(u.nodes, func(object types.Object) { c.bind(p, object) })
	}
	p.body += generated + c.edited(c.main.Body)
	return separable
}

// order returns the variables that are computed, in Go's order. Kept ones come first, since restoring them runs no code of the user's.
func (c *checked) order() []*unit {
	order := slices.DeleteFunc(slices.Clone(c.units), func(u *unit) bool { return !u.isKept })
	for _, initializer := range c.info.InitOrder {
		if u := c.of[initializer.Lhs[0]]; u != nil && u.value != nil && !u.isKept {
			order = append(order, u)
		}
	}
	return order
}

// keepWhole leaves the cell as it is, except for its edited statements. All its variables are then computed.
// What it adds goes on existing lines, so that line numbers stay the cell's own.
func (c *checked) keepWhole(p *Program, supportImports, prologue string) {
	additions := []edit{
		{at: c.file.Name.End(), text: supportImports},
		{at: c.main.Body.Lbrace + 1, text: prologue},
	}
	c.edits = append(additions, c.edits...)
	c.sortEdits()
	p.whole = "//line " + c.Name + ":1\n" + c.editedFile()
	p.Alone = true
}

// computation returns the statement that computes a variable under the guard.
func (c *checked) computation(p *Program, u *unit, needed bool) string {
	var names []string
	for _, v := range u.objects {
		names = append(names, v.Name())
	}
	target := strings.Join(names, ", ")
	if hasType := len(u.nodes) > 1; target == "_" && hasType { // the value may be nil, which has no type of its own
		target = "var _ " + c.typeName(p, u.objects[0].Type())
	}
	value := c.edited(u.value)
	if u.isKept { // it has no lines in any cell
		value = c.editedText(u.value)
	}
	how := "Try"
	if needed {
		how = "Need"
	}
	return fmt.Sprintf("%s%s.%s(%q, func() { %s = %s }, %s)", generated, guardName, how, u.name(), target, value, quotedVariables(reach(u)[1:]))
}

var (
	notInAName = regexp.MustCompile(`\W`)
	unnameable = regexp.MustCompile(`\bergodic_(\w*\.[^A-Z]|(\w+_)?internal[_.])`)
)

// declare adds a unit to the program. It reports false for a variable whose type cannot be written.
func (c *checked) declare(p *Program, u *unit) bool {
	source, ok := u.keyword, true
	for i := 0; u.value == nil && i < len(u.nodes); i++ {
		source += c.edited(u.nodes[i]) + "\n"
	}
	for _, object := range u.objects {
		if u.value != nil && object.Name() != "_" {
			source = "var " + object.Name() + " " + c.typeName(p, object.Type()) + "\n"
			p.decls[object.Name()] = generated + source
			ok = ok && !unnameable.MatchString(source)
		}
		if object.Name() != "_" {
			p.bindings[object.Name()] = source
		}
	}
	if u.value == nil {
		p.decls[source] = source
	}
	return ok
}

func (c *checked) typeName(p *Program, t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == c.pkg {
			return ""
		}
		alias := "ergodic_" + notInAName.ReplaceAllString(pkg.Path(), "_")
		p.imports[alias] = pkg.Path()
		return alias
	})
}

// bind records a name that the program takes from outside, which another cell must not declare.
func (c *checked) bind(p *Program, object types.Object) {
	if name, ok := object.(*types.PkgName); ok {
		p.imports[name.Name()] = name.Imported().Path()
		p.bindings[name.Name()] = "import " + name.Imported().Path()
	} else if object.Parent() == types.Universe {
		p.bindings[object.Name()] = "predeclared"
	} else if pkg := object.Pkg(); pkg != nil && pkg != c.pkg && object.Parent() == pkg.Scope() && c.dotted(pkg.Path()) {
		p.imports[". "+pkg.Path()] = pkg.Path()
		p.Alone = true
	}
}

func (c *checked) dotted(path string) bool {
	return slices.ContainsFunc(c.file.Imports, func(spec *ast.ImportSpec) bool { return newImportSpec(spec) == importSpec{".", path} })
}

var (
	// These packages let a program see its own name or what else is linked with it.
	introspective = regexp.MustCompile(`^(crypto|embed|encoding/gob|expvar|image|net/http.*|plugin|runtime.*|testing.*)$`)
	// Linking one of these changes nothing for a program that does not call it. Any other may do anything as it starts.
	quiet = regexp.MustCompile(`^([^.]+$|gonum\.org/|github\.com/go-echarts/|` + regexp.QuoteMeta(cellmode.Module) + `/)`)
)

// keepEffectsOfImports keeps the imports that only what was left out has used, where that could matter.
func (c *checked) keepEffectsOfImports(p *Program) {
	var paths []string
	all := false
	for _, spec := range c.file.Imports {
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

// Source returns one main package for programs that [Share] put together. Of several,
// the environment variable guard.CellVariable picks one by its index.
func Source(programs ...*Program) []byte {
	if programs[0].whole != "" {
		return []byte(programs[0].whole)
	}
	imports, decls := map[string]string{}, map[string]string{}
	for _, p := range programs {
		maps.Copy(imports, p.imports)
		maps.Copy(decls, p.decls)
	}
	source := []byte("package main\n" + importLines(imports))
	for _, name := range slices.Sorted(maps.Keys(decls)) {
		source = append(source, decls[name]...)
	}
	if len(programs) == 1 {
		return fmt.Appendf(source, "%sfunc main() { %s }\n", generated, programs[0].body)
	}
	cases := ""
	for i, p := range programs {
		source = fmt.Appendf(source, "%sfunc ergodic_cell%d() { %s }\n", generated, i, p.body)
		cases += fmt.Sprintf("case \"%d\": ergodic_cell%[1]d()\n", i)
	}
	return fmt.Appendf(source, "%sfunc main() { switch %s.Chosen() {\n%s} }\n", generated, guardName, cases)
}
