package rewrite

import (
	"fmt"
	"maps"
	"slices"
)

// ImportsOf returns the paths of the packages that some programs import.
func ImportsOf(programs ...*Program) (paths []string) {
	for _, p := range programs {
		paths = slices.AppendSeq(paths, maps.Values(p.imports))
	}
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return path == "unsafe" })
}

// Conflicts reports whether two programs cannot stand in one main package, as when a name stands for two things.
// Where they can, each does as it would alone, since it computes its own variables and Go runs nothing of the other.
func (p *Program) Conflicts(other *Program) bool {
	for name, ours := range p.bindings {
		if theirs, ok := other.bindings[name]; ok && theirs != ours {
			return true
		}
	}
	return p.Alone || other.Alone
}

// Source returns one main package for programs that do not conflict. Of several,
// the environment variable cell.ChoiceVariable picks one by its index.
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
