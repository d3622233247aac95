package cellprep

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
)

// mentions says which of the package's names each declaration has in it. It goes by names, and not by
// objects, because a function may mention a variable that its plain cell has yet to make.
type mentions struct {
	*plainCell
	in       map[string][]string // a method counts as part of its type
	computed []string            // the declarations that run before main
}

func (p *plainCell) findMentions() mentions {
	m := mentions{plainCell: p, in: map[string][]string{}}
	for _, decl := range p.file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok || f == p.main {
			continue
		}
		name := f.Name.Name
		if f.Recv != nil {
			receiver := append(m.namesIn(f.Recv), name)
			name = receiver[0]
		} else if name == "init" {
			m.computed = append(m.computed, name)
		}
		m.in[name] = append(m.in[name], m.namesIn(f)...)
	}
	for _, spec := range variableSpecs(p.file) {
		for _, id := range spec.Names {
			m.in[id.Name] = append(m.in[id.Name], m.namesIn(spec)...)
			if !isKept(spec) {
				m.computed = append(m.computed, id.Name)
			}
		}
	}
	return m
}

// namesIn returns the names in a node that are the package's, or will be.
func (m mentions) namesIn(node ast.Node) (names []string) {
	ast.Inspect(node, func(node ast.Node) bool {
		id, ok := node.(*ast.Ident)
		if !ok {
			return true
		}
		object := m.info.Uses[id]
		_, defines := m.info.Defs[id]
		if object == nil && !defines || object != nil && (object.Parent() == m.pkg.Scope() || object.Parent() == types.Universe && m.makes(id.Name)) {
			names = append(names, id.Name)
		}
		return true
	})
	return names
}

func (p *plainCell) makes(name string) bool {
	return slices.ContainsFunc(p.made, func(v made) bool { return v.Name() == name })
}

// reach returns some names, and all that their declarations mention.
func (m mentions) reach(names ...string) map[string]bool {
	reached := map[string]bool{}
	for names = slices.Clone(names); len(names) > 0; {
		name := names[0]
		names = names[1:]
		if !reached[name] {
			reached[name] = true
			names = append(names, m.in[name]...)
		}
	}
	return reached
}

func (m mentions) reachedFrom(statements ...ast.Stmt) map[string]bool {
	var names []string
	for _, s := range statements {
		names = append(names, m.namesIn(s)...)
	}
	return m.reach(names...)
}

// userBefore returns a declaration that may use a variable before a statement has ended, or "".
func (m mentions) userBefore(variable string, last ast.Stmt) string {
	running := m.reachedFrom(m.statements[:slices.Index(m.statements, last)+1]...)
	others := slices.DeleteFunc(slices.Clone(m.computed), m.makes)
	maps.Copy(running, m.reach(others...))
	for _, name := range slices.Sorted(maps.Keys(running)) {
		if name != variable && slices.Contains(m.in[name], variable) {
			return name
		}
	}
	return ""
}

// staleVariables returns a warning for each var of a GoNB cell that the statements use, and that is computed from a variable which they change.
func (m mentions) staleVariables() (warnings []string) {
	var changed []string
	for _, v := range m.assignedIn(m.main) {
		if v.Parent() == m.pkg.Scope() {
			changed = append(changed, v.Name())
		}
	}
	for _, v := range m.made {
		changed = append(changed, v.Name())
	}
	used := m.reachedFrom(m.statements...)
	for _, name := range m.computed {
		inputs := m.reach(m.in[name]...)
		i := slices.IndexFunc(changed, func(input string) bool { return inputs[input] })
		if used[name] && i >= 0 && !slices.Contains(changed, name) {
			warnings = append(warnings, fmt.Sprintf("%s is a var that was computed before this cell began, from the old %s.", name, changed[i]))
		}
	}
	return warnings
}
