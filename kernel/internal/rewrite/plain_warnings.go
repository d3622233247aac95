package rewrite

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file warns of what follows from making a variable in a cell, and would not follow in one function.

// madeWhole warns of each variable that a statement with several makes a whole number, when it was not one.
// The first run of that statement may have kept its type, if another of them was new then.
func (p *plainCell) madeWhole() (warnings []string) {
	for _, v := range p.made {
		old := p.earlier(v.id)
		_, isShort := v.statement.(*ast.AssignStmt)
		if isShort && len(namesMadeBy(v.statement)) > 1 && old != nil &&
			checked.Is(old.Type(), types.IsFloat) && checked.Is(v.Type(), types.IsInteger) {
			const format = "%s was a %s, and is now made again as a whole number. To keep its type, write 1.0 for 1."
			warnings = append(warnings, fmt.Sprintf(format, v.Name(), old.Type()))
		}
	}
	return warnings
}

// takenOver warns of the code of earlier cells in which a name comes to mean one of this cell's variables.
// A declared function is meant to see the latest variable of its name, but a stored one is not.
func (p *plainCell) takenOver() (warnings []string) {
	latest := map[string]made{}
	for _, v := range p.made {
		latest[v.Name()] = v
	}
	for _, decl := range p.File.Decls {
		if decl == p.Main || p.IsIn(p.Name, decl.End()) {
			continue
		}
		p.eachUse([]ast.Node{decl}, func(old types.Object) {
			v, isMade := latest[old.Name()]
			isStored := p.keptAround(decl.End()-1) != nil
			switch {
			case !isMade:
			case old.Parent() == types.Universe:
				const format = "%s will use this %s in place of Go's own. Run %%rm %[2]s, and give yours another name."
				warnings = append(warnings, fmt.Sprintf(format, nameOf(decl), v.Name()))
			case old.Parent() == p.Pkg.Scope() && isStored && nameOf(decl) != v.Name() && !types.Identical(old.Type(), v.Type()):
				if _, isMadeToo := latest[nameOf(decl)]; !isMadeToo {
					const format = "%s will use this %s, which has another type than the one that it was made with. Make %[1]s again."
					warnings = append(warnings, fmt.Sprintf(format, nameOf(decl), v.Name()))
				}
			}
		})
	}
	return slices.Compact(slices.Sorted(slices.Values(warnings)))
}

// nameOf returns the first name that a declaration declares.
func nameOf(decl ast.Decl) string {
	if f, ok := decl.(*ast.FuncDecl); ok {
		return f.Name.Name
	}
	switch spec := decl.(*ast.GenDecl).Specs[0].(type) {
	case *ast.TypeSpec:
		return spec.Name.Name
	case *ast.ValueSpec:
		return spec.Names[0].Name
	}
	return ""
}
