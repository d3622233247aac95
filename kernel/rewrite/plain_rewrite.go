package cellprep

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	kept "github.com/ergodic/ergodic/kernel/cell"
)

// This file writes a plain cell as a program of GoNB's kind. A variable that lasts belongs to the package, where functions can see it:
//
//	x := f()    becomes    ergodic_1_x := f(); x = ergodic_1_x; kept.Keep("x", &x, …)    and    var x T
//
// If the cell makes x again with another type, the earlier x stays the local variable.

// reservedNames are the packages that every cell relies on.
var reservedNames = []string{"flag", "datasets", "demog", "display", "plotting"}

// A rewriter collects the changes to a plain cell's source.
type rewriter struct {
	*plainCell
	mentions mentions
	renamed  map[types.Object]string // the variables that are not the last of their name
	replaced []types.Object          // the variables of earlier cells that no longer have their name
	lasting  []made                  // the variables that are the package's once their statement has ended
	siblings []types.Object          // the variables of earlier cells that must be kept with another
	imports  map[string]string
	added    string // declarations
	problems Problems
}

// rewrite returns the source of the ordinary program that does what the plain cell means.
func (p *plainCell) rewrite() ([]byte, error) {
	r := &rewriter{plainCell: p, mentions: p.findMentions(), renamed: map[types.Object]string{}, imports: map[string]string{kept.Name: kept.Path}}
	byName := map[string][]made{}
	for i, v := range p.made {
		byName[v.Name()] = append(byName[v.Name()], v)
		r.renamed[v.Var] = fmt.Sprintf("ergodic_%d_%s", i+1, v.Name())
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		r.makeLast(byName[name])
	}
	if r.problems != nil {
		return nil, r.problems
	}
	r.keepAssigned()
	r.begin()
	r.renameUses()
	for _, s := range p.defining {
		r.insert(s.TokPos, ":")
	}
	for call, values := range p.unwrapped {
		r.wrap(call, kept.Name+[]string{1: ".Must(", 2: ".Must2("}[values], ")")
	}
	r.addImports()
	r.sortEdits()
	return []byte(r.editedFile() + generated + r.added), nil
}

func (r *rewriter) refuse(at ast.Node, format string, args ...any) {
	r.problems = append(r.problems, Problem{Position: r.files.Position(at.Pos()), Message: fmt.Sprintf(format, args...)})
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
		r.insert(last.statement.End(), fmt.Sprintf(`; %s.Keep(%q, nil, "struct{}", "")`, kept.Name, name))
		r.keepSiblings(r.pkg.Scope().Lookup(name))
		return
	}
	versions = slices.DeleteFunc(slices.Clone(versions), func(v made) bool { return !types.Identical(v.Type(), last.Type()) })
	if !r.takeOver(versions[0]) {
		r.added += fmt.Sprintf("var %s %s\n", name, typ)
		maps.Copy(r.imports, imports)
	}
	for _, v := range versions {
		r.insert(v.statement.End(), fmt.Sprintf("; %s = %s; %s", name, r.renamed[v.Var], r.call("Keep", v.Var)))
		r.lasting = append(r.lasting, v)
	}
}

// isFree reports whether a variable may have its name, and refuses the cell otherwise.
func (r *rewriter) isFree(v made) bool {
	name := v.Name()
	isImported := slices.ContainsFunc(r.file.Imports, func(spec *ast.ImportSpec) bool { return newImportSpec(spec).name() == name })
	_, isVariable := r.pkg.Scope().Lookup(name).(*types.Var)
	switch {
	case slices.Contains(reservedNames, name) || isImported:
		r.refuse(v.id, "%s is the name of a package, so give the variable another", name)
	case name == "main" || name == "init":
		r.refuse(v.id, "Go keeps the name %s for itself, so give the variable another", name)
	case r.pkg.Scope().Lookup(name) != nil && !isVariable:
		r.refuse(v.id, "%s is already a function, a type or a constant: give the variable another name, or first run %%rm %[1]s", name)
	default:
		return true
	}
	return false
}

// takeOver deals with an earlier cell's variable of the same name. It reports whether that one serves as the new one.
// Otherwise it is not computed, unless the cell uses it first. So a variable that has failed can always be made again.
func (r *rewriter) takeOver(first made) bool {
	name := first.Name()
	user := r.mentions.userBefore(name, first.statement)
	old := r.pkg.Scope().Lookup(name)
	isUsed := old != nil && r.mainUses(old)
	if old != nil {
		r.keepSiblings(old)
	}
	switch {
	case old != nil && (isUsed || user != "") && types.Identical(old.Type(), first.Type()):
		return true
	case old != nil && user != "":
		r.refuse(first.id, "%s cannot change its type, because %s uses it: give it another name, or first run %%rm %[2]s", name, user)
	case user != "":
		r.refuse(first.id, "%s uses %s before this line has made it", user, name)
	case old != nil:
		r.retire(old, isUsed)
	}
	return false
}

func (r *rewriter) mainUses(object types.Object) (used bool) {
	r.eachUse([]ast.Node{r.main}, func(other types.Object) { used = used || other == object })
	return used
}

// retire takes its name from the variable of an earlier cell, and its value too if nothing needs that.
func (r *rewriter) retire(old types.Object, isUsed bool) {
	r.renamed[old] = "ergodic_0_" + old.Name()
	r.replaced = append(r.replaced, old)
	if spec := r.specOf(old); spec != nil && len(spec.Names) == 1 && !isUsed {
		blank := []byte(r.text(spec))
		Blank(blank)
		r.replace(spec, "_ int"+string(blank))
		delete(r.renamed, old)
	}
}

func (c *checked) specOf(v types.Object) *ast.ValueSpec {
	for _, spec := range variableSpecs(c.file) {
		if within(v.Pos(), spec) {
			return spec
		}
	}
	return nil
}

// keepSiblings keeps the variables that were declared together with one, since GoNB forgets them all when one is declared again.
func (r *rewriter) keepSiblings(v types.Object) {
	if v == nil || r.specOf(v) == nil {
		return
	}
	for _, id := range r.specOf(v).Names {
		if sibling := r.info.Defs[id]; sibling != v && id.Name != "_" {
			r.siblings = append(r.siblings, sibling)
		}
	}
}

// keepAssigned keeps the variables of earlier cells that a statement at the top level assigns to.
func (r *rewriter) keepAssigned() {
	for _, statement := range r.statements {
		s, ok := statement.(*ast.AssignStmt)
		if !ok || s.Tok == token.DEFINE {
			continue
		}
		for _, id := range identifiers(s.Lhs) {
			if v := r.info.Uses[id]; v != nil && v.Parent() == r.pkg.Scope() && !slices.Contains(r.replaced, v) {
				r.insert(s.End(), "; "+r.call("Keep", v))
			}
		}
	}
}

// begin writes the start of main, which watches the variables of earlier cells that this one could change.
func (r *rewriter) begin() {
	arguments, watched := fmt.Sprint(r.number), ""
	reached := r.mentions.reachedFrom(r.statements...)
	assigned := r.assignedIn(r.file)
	for _, name := range r.pkg.Scope().Names() {
		switch object := r.pkg.Scope().Lookup(name).(type) {
		case *types.TypeName:
			arguments += fmt.Sprintf(", %q", name)
		case *types.Var:
			mayChange := slices.Contains(assigned, object) || !isImmutable(object.Type())
			if reached[name] && mayChange && !slices.Contains(r.replaced, types.Object(object)) {
				watched += r.call("Watch", object) + "; "
				r.keepSiblings(object)
			}
		}
	}
	for _, sibling := range r.siblings {
		if !slices.Contains(r.replaced, sibling) {
			watched += r.call("Keep", sibling) + "; "
		}
	}
	r.insert(r.main.Body.Lbrace+1, fmt.Sprintf("%s.Begin(%s); %s", kept.Name, arguments, watched))
}

// isImmutable reports whether a type is one of the library's results, which nothing changes in place.
// A simulation is not, since it remembers what has been asked of it.
func isImmutable(t types.Type) bool {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || !InLibrary(named.Obj().Pkg().Path()) {
		return false
	}
	structure, ok := named.Underlying().(*types.Struct)
	canChange := func(field *types.Var) bool {
		return field.Exported() || strings.Contains(field.Type().String(), "/lazy.Kept[")
	}
	return ok && !slices.ContainsFunc(slices.Collect(structure.Fields()), canChange)
}

// call returns a call of kept.Keep or kept.Watch, or "" for a variable whose type cannot be written.
func (r *rewriter) call(function string, v types.Object) string {
	typ, imports, ok := r.typeSource(v.Type())
	if !ok {
		return ""
	}
	return fmt.Sprintf("%s.%s(%q, &%[3]s, %[4]q, %[5]q)", kept.Name, function, v.Name(), typ, importLines(imports))
}

// renameUses writes the new names. A variable that lasts has its own again once its statement has ended.
func (r *rewriter) renameUses() {
	ast.Inspect(r.file, func(node ast.Node) bool {
		id, ok := node.(*ast.Ident)
		if !ok {
			return true
		}
		object := r.info.ObjectOf(id)
		hasOwnName := slices.ContainsFunc(r.lasting, func(v made) bool { return v.Var == object && id.Pos() >= v.statement.End() })
		inFunction := slices.Contains(r.replaced, object) && !within(id.Pos(), r.main) && r.info.Defs[id] == nil
		if name := r.renamed[object]; name != "" && !hasOwnName && !inFunction {
			r.replace(id, name)
		}
		return true
	})
}

func (r *rewriter) addImports() {
	for _, spec := range r.file.Imports {
		delete(r.imports, newImportSpec(spec).name())
	}
	if len(r.imports) > 0 {
		r.insert(r.file.Name.End(), importsOnOneLine(r.imports))
	}
}
