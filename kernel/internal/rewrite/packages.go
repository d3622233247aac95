package rewrite

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file tells a program of the variables that its packages declare, which are made afresh in every cell.

// importToWatch returns a name for a package that no variable of the user's can hide.
func (c *cellProgram) importToWatch(pkg *types.Package) (alias string) {
	alias = "ergodic_watched_" + snapshot.ImportName(pkg.Path())
	c.watchedImports[alias] = pkg.Path()
	return alias
}

// sentinels returns the calls that make known the errors which the program's packages declare, such as io.EOF.
func (c *cellProgram) sentinels() (calls string) {
	var packages []*types.Package
	for _, u := range c.retained {
		c.eachUse(u.nodes, func(object types.Object) {
			if name, ok := object.(*types.PkgName); ok && !slices.Contains(packages, name.Imported()) {
				packages = append(packages, name.Imported())
			}
		})
	}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if v, ok := pkg.Scope().Lookup(name).(*types.Var); ok && v.Exported() && v.Type() == checked.ErrorType {
				calls += fmt.Sprintf("%s.Sentinel(%q, %q, %s.%[3]s); ", askedName, pkg.Path(), name, c.importToWatch(pkg))
			}
		}
	}
	return calls
}

// watchPackages returns the calls that watch the variables of other packages which a plain cell names, such as os.Args.
func (c *cellProgram) watchPackages() (calls string) {
	seen := map[types.Object]bool{}
	c.eachUse(c.retainedCode(), func(object types.Object) {
		v, ok := object.(*types.Var)
		if !ok || !c.IsPlain || seen[v] || v.Pkg() == c.Pkg || v.Parent() != v.Pkg().Scope() {
			return
		}
		seen[v] = true
		name := v.Pkg().Name() + "." + v.Name()
		calls += fmt.Sprintf("%s.WatchOfPackage(%q, &%s.%s); ", askedName, name, c.importToWatch(v.Pkg()), v.Name())
	})
	return calls
}
