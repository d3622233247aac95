package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/cell/keep"
	"github.com/ergodic/ergodic/kernel/internal/advise"
)

// This file has a program watch every variable that it can reach, so that it finds by comparison what it has changed.

// A Variable is one that a program watches or makes.
type Variable struct {
	Type    string            // as any later cell can write it, or "" if none can
	Imports map[string]string // that the type needs: paths, by name

	IsRead bool // the program may read the value that it had before
	Writes int  // how often it might write to it; more than 1 stands for any number
}

func (u *unit) isVariable() bool {
	if len(u.objects) == 0 {
		return false
	}
	_, ok := u.objects[0].(*types.Var)
	return ok
}

// madeBy returns the variable that a statement marks as made, or nil.
func (c *cellProgram) madeBy(statement ast.Stmt) *unit {
	s, _ := statement.(*ast.ExprStmt)
	if s == nil || !strings.HasPrefix(c.Text(s), keep.Name+".Made(") {
		return nil
	}
	address, _ := s.X.(*ast.CallExpr).Args[1].(*ast.UnaryExpr)
	if address == nil {
		return nil
	}
	return c.of[c.Info.Uses[address.X.(*ast.Ident)]]
}

// readBy returns the declarations that a statement reads. A variable that it only gives a value is not among them.
func (c *cellProgram) readBy(statement ast.Stmt) []*unit {
	s, ok := statement.(*ast.AssignStmt)
	if !ok || s.Tok != token.ASSIGN {
		return c.usedBy(statement)
	}
	var read []ast.Node
	for i, x := range slices.Concat(s.Lhs, s.Rhs) {
		if _, isName := x.(*ast.Ident); !isName || i >= len(s.Lhs) {
			read = append(read, x)
		}
	}
	return c.usedBy(read...)
}

// beforeMain returns what runs before the statements: the init functions, and the vars of GoNB cells.
func (c *cellProgram) beforeMain() []*unit {
	return slices.DeleteFunc(slices.Clone(c.retained), func(u *unit) bool {
		_, isMade := c.isNew[u.name()]
		return !u.isInit && (u.value == nil || u.isKept || isMade)
	})
}

// findReadEarly finds the declarations that may be used before the cell has made them, or that it never makes.
func (c *cellProgram) findReadEarly() {
	c.readEarly = map[*unit]bool{}
	made := map[*unit]bool{}
	read := func(units []*unit) {
		for _, u := range reachUpTo(made, units...) {
			c.readEarly[u] = true
		}
	}
	read(c.beforeMain())
	for _, file := range c.Beside {
		read(c.usedBy(file))
	}
	for _, s := range c.Main.Body.List {
		if u := c.madeBy(s); u == nil {
			read(c.readBy(s))
		} else if len(u.objects) == 1 {
			made[u] = true
		}
	}
}

// settleMade leaves out the old values of the variables that the cell makes, where nothing needs them.
// So a variable that has failed can always be made again. A new one that a function might use too soon is guarded.
func (c *cellProgram) settleMade() (problems advise.Problems) {
	for _, u := range c.units {
		isNew, isMade := c.isNew[u.name()]
		switch {
		case !isMade || !u.isVariable():
		case isNew && c.readEarly[u]:
			problems = append(problems, c.guard(u)...)
		case !c.readEarly[u] && u.value != nil:
			*u = unit{nodes: u.nodes[1:], typ: u.typ, objects: u.objects, isMadeAfresh: true, uses: c.usedBy(u.nodes[1:]...)}
		}
	}
	c.needed, c.retained = c.choose()
	return problems
}

// guard makes any use of a variable fail until its statement has run.
func (c *cellProgram) guard(v *unit) advise.Problems {
	name := v.name()
	for _, user := range c.beforeMain() {
		if slices.Contains(reach(user), v) {
			const format = "%s cannot be made here, or change its type, because %s uses it before the cell starts: give it another name, or first run %%rm %[2]s"
			return advise.Problems{{Position: c.placeOfMade(v), Message: fmt.Sprintf(format, name, user.name())}}
		}
	}
	c.unmade = append(c.unmade, name)
	for _, user := range c.units {
		for _, node := range user.nodes {
			ast.Inspect(node, func(node ast.Node) bool {
				if id, ok := node.(*ast.Ident); ok && c.Info.Uses[id] == v.objects[0] && !c.isConstant(id) {
					c.replace(id, fmt.Sprintf("(*%s.IfMade(&%s, %[2]q, %q))", askedName, name, user.name()))
				}
				return node != c.Main
			})
		}
	}
	return nil
}

// isConstant reports whether a name is only asked for its length or size, where a call may not stand.
func (c *cellProgram) isConstant(id *ast.Ident) bool {
	return slices.ContainsFunc(c.Enclosing(id.Pos()), func(node ast.Node) bool {
		x, ok := node.(ast.Expr)
		return ok && c.Info.Types[x].Value != nil
	})
}

func (c *cellProgram) placeOfMade(v *unit) token.Position {
	at := slices.IndexFunc(c.Main.Body.List, func(s ast.Stmt) bool { return c.madeBy(s) == v })
	return c.Files.Position(c.Main.Body.List[at].Pos())
}

// watch starts main with the calls that watch its variables, and returns what the kernel must know of them.
func (c *cellProgram) watch() map[string]Variable {
	variables := map[string]Variable{}
	writes := c.countWrites()
	calls := c.beginning() + c.sentinels() + c.watchPackages()
	for _, u := range c.retained {
		for _, v := range u.objects {
			if !u.isVariable() || v.Name() == "_" || !c.IsPlain && !u.isKept {
				continue
			}
			name := strings.TrimPrefix(v.Name(), retiredPrefix)
			if isNew, isMade := c.isNew[v.Name()]; !isMade || !isNew && c.readEarly[u] {
				calls += fmt.Sprintf("%s.Watch(%q, &%[2]s, %q); ", askedName, v.Name(), c.LinksFiles[name])
			}
			described := Variable{IsRead: c.readEarly[u], Writes: writes[v]}
			if typ, imports, ok := c.typeSource(v.Type()); ok {
				described.Type, described.Imports = typ, imports
			}
			variables[v.Name()] = described
		}
	}
	if c.IsPlain {
		c.insert(c.Main.Body.List[0].End(), "; "+calls) // after flag.Parse, which changes the variables of flags
	} else {
		c.insert(c.Main.Body.Lbrace+1, calls)
	}
	return variables
}

// NameOf returns the name by which a user knows a variable that a program has watched.
func NameOf(watched string) string { return strings.TrimPrefix(watched, retiredPrefix) }

// A Var is one that a GoNB cell has declared, and that is computed again in each cell that uses it.
type Var struct {
	Name   string
	From   []string // the variables that it is computed from
	IsUsed bool     // by this cell
}

func (c *cellProgram) vars() (vars []Var) {
	for _, u := range c.units {
		if u.value == nil || u.isKept || u.isRetired() || u.name() == "_" {
			continue
		}
		v := Var{Name: u.name(), IsUsed: slices.Contains(c.needed, u)}
		for _, input := range reach(u)[1:] {
			for _, object := range input.objects {
				v.From = append(v.From, object.Name())
			}
		}
		vars = append(vars, v)
	}
	return vars
}

func (c *cellProgram) beginning() string {
	if !c.IsPlain {
		return askedName + ".BeginWithoutKeeping(); "
	}
	arguments := fmt.Sprint(c.Number)
	for _, name := range c.Pkg.Scope().Names() {
		if _, ok := c.Pkg.Scope().Lookup(name).(*types.TypeName); ok {
			arguments += fmt.Sprintf(", %q", name)
		}
	}
	return fmt.Sprintf("%s.Begin(%s); ", askedName, arguments)
}
