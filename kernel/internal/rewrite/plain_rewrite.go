package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/ergodic/ergodic/kernel/cell/keep"
	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file writes a plain cell as a program of GoNB's kind.
// A variable that lasts belongs to the package, where functions can see it:
//
//	x := f()    becomes    ergodic_1_x := f(); x = ergodic_1_x; keep.Made("x", &x)    and    var x T
//
// If the cell makes x again with another type, the earlier x stays the local variable.

// reservedNames are the packages that every cell relies on.
var reservedNames = []string{"flag", "datasets", "demog", "display", "plotting"}

// retiredPrefix starts the new name of an earlier cell's variable, when the cell makes one of another type.
const retiredPrefix = "ergodic_0_"

// mustName is a second name for the guard's package, which the program does not import yet.
const mustName = "ergodic_must"

// A rewriter collects the changes to a plain cell's source.
type rewriter struct {
	*plainCell
	renamed  map[types.Object]string // the variables that are not the last of their name
	retired  []types.Object          // the variables of earlier cells that no longer have their name
	lasting  []made                  // the variables that are the package's once their statement has ended
	isNew    map[string]bool         // for each of their names, whether the package had no variable of that type
	imports  map[string]string
	added    string // declarations
	problems advise.Problems
}

// rewrite returns the source of the ordinary program that does what the plain cell means.
// It also returns the variables that the cell makes, and whether each is new to the package.
func (p *plainCell) rewrite() (source []byte, isNew map[string]bool, err error) {
	r := &rewriter{plainCell: p, renamed: map[types.Object]string{}, isNew: map[string]bool{}}
	r.imports = map[string]string{}
	byName := map[string][]made{}
	for i, v := range p.made {
		byName[v.Name()] = append(byName[v.Name()], v)
		r.renamed[v.Var] = fmt.Sprintf("ergodic_%d_%s", i+1, v.Name())
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		r.makeLast(byName[name])
	}
	if r.problems != nil {
		return nil, nil, r.problems
	}
	r.keepAssigned()
	r.declareReused()
	r.renameUses()
	for _, s := range p.defining {
		r.insert(s.TokPos, ":")
	}
	for call, values := range p.unwrapped {
		r.imports[mustName] = guardPath
		r.wrap(call, mustName+[]string{1: ".Must(", 2: ".Must2("}[values], ")")
	}
	r.addImports()
	r.sortEdits()
	return []byte(r.editedFile() + generated + r.added), r.isNew, nil
}

func (r *rewriter) refuse(at ast.Node, format string, args ...any) {
	problem := advise.Problem{Position: r.Files.Position(at.Pos()), Message: fmt.Sprintf(format, args...)}
	r.problems = append(r.problems, problem)
}

// markMade adds the call that has a variable last.
func (r *rewriter) markMade(after ast.Stmt, name, pointer string) {
	r.imports[keep.Name] = KeepPath
	r.insert(after.End(), fmt.Sprintf("; %s.Made(%q, %s)", keep.Name, name, pointer))
}

// makeLast gives a name to the package's variable. The versions are all the variables of that name that the cell makes.
func (r *rewriter) makeLast(versions []made) {
	last := versions[len(versions)-1]
	name := last.Name()
	for _, v := range versions {
		r.insert(v.statement.End(), "; _ = "+r.renamed[v.Var])
	}
	if !r.isFree(last) {
		return
	}
	typ, imports, ok := r.typeSource(last.Type())
	if !ok {
		r.markMade(last.statement, name, "nil")
		return
	}
	old := r.Pkg.Scope().Lookup(name)
	r.isNew[name] = old == nil || !types.Identical(old.Type(), last.Type())
	if r.isNew[name] {
		r.added += fmt.Sprintf("var %s %s\n", name, typ)
		maps.Copy(r.imports, imports)
	}
	if r.isNew[name] && old != nil {
		r.renamed[old] = retiredPrefix + name
		r.retired = append(r.retired, old)
	}
	for _, v := range versions {
		if types.Identical(v.Type(), last.Type()) {
			r.insert(v.statement.End(), fmt.Sprintf("; %s = %s", name, r.renamed[v.Var]))
			r.markMade(v.statement, name, "&"+name)
			r.lasting = append(r.lasting, v)
		}
	}
}

// isFree reports whether a variable may have its name, and refuses the cell otherwise.
func (r *rewriter) isFree(v made) bool {
	name := v.Name()
	hasName := func(spec *ast.ImportSpec) bool { return newImportSpec(spec).name() == name }
	_, isVariable := r.Pkg.Scope().Lookup(name).(*types.Var)
	switch {
	case slices.Contains(reservedNames, name) || slices.ContainsFunc(r.File.Imports, hasName):
		r.refuse(v.id, "%s is the name of a package, so give the variable another", name)
	case name == "main" || name == "init":
		r.refuse(v.id, "Go keeps the name %s for itself, so give the variable another", name)
	case r.Pkg.Scope().Lookup(name) != nil && !isVariable:
		r.refuse(v.id, "%s is already a function, a type or a constant: give the variable another name, or first run %%rm %[1]s", name)
	default:
		return true
	}
	return false
}

// keepAssigned keeps the variables of earlier cells that a statement at the top level assigns to.
// Even if the value is the same, a var of a GoNB cell is from then on no longer computed.
func (r *rewriter) keepAssigned() {
	for _, statement := range r.statements {
		s, ok := statement.(*ast.AssignStmt)
		if !ok || s.Tok == token.DEFINE {
			continue
		}
		for _, id := range identifiers(s.Lhs) {
			if v := r.PackageVariable(id); v != nil && !slices.Contains(r.retired, types.Object(v)) {
				r.markMade(s, v.Name(), "&"+v.Name())
			}
		}
	}
}

// declareReused writes the x := x that a statement was checked after.
func (r *rewriter) declareReused() {
	for _, s := range r.statements {
		for _, id := range r.reused[s] {
			r.insert(s.Pos(), fmt.Sprintf("%s := %s; ", r.renamed[r.Info.Defs[id]], r.nameOf(r.olds[id])))
		}
	}
}

func (r *rewriter) renameUses() {
	ast.Inspect(r.File, func(node ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && r.nameOf(id) != id.Name {
			r.replace(id, r.nameOf(id))
		}
		return true
	})
}

// nameOf returns the name to write. A variable that lasts has its own again once its statement has ended,
// and a function knows only the latest variable of a name.
func (r *rewriter) nameOf(id *ast.Ident) string {
	object := r.Info.ObjectOf(id)
	if r.renamed[object] == "" {
		return id.Name
	}
	hasEnded := func(v made) bool { return v.Var == object && id.Pos() >= v.statement.End() }
	inFunction := slices.Contains(r.retired, object) && !checked.Within(id.Pos(), r.Main) && r.Info.Defs[id] == nil
	if inFunction || slices.ContainsFunc(r.lasting, hasEnded) {
		return id.Name
	}
	return r.renamed[object]
}

func (r *rewriter) addImports() {
	for _, spec := range r.File.Imports {
		delete(r.imports, newImportSpec(spec).name())
	}
	if len(r.imports) > 0 {
		r.insert(r.File.Name.End(), importsOnOneLine(r.imports))
	}
}
