package cellprep

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// This file finds what is valid Go, but is seldom what a user of R or Python means.

const powerHelp = "In Go, ^ is not a power. Write math.Pow(x, y), or 1e6 for a million."

// slips returns a warning for each slip in the cell's own code.
func (c *checked) slips() []string {
	warnings := c.warnings
	warn := func(format string, args ...any) {
		if warning := fmt.Sprintf(format, args...); !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	for _, node := range c.ownCode() {
		ast.Inspect(node, func(node ast.Node) bool {
			x, ok := node.(*ast.BinaryExpr)
			switch {
			case !ok:
			case x.Op == token.XOR && !is(c.info.TypeOf(x), types.IsUnsigned): // unsigned numbers are for working on bits
				warn("%s combines the bits of two numbers. %s", c.text(x), powerHelp)
			case x.Op == token.QUO && c.dropsRemainder(x):
				warn("%s is %v, because dividing whole numbers drops the remainder. For the fraction, write float64(%s)/%s.",
					c.text(x), c.info.Types[x].Value, c.text(x.X), c.text(x.Y))
			}
			return true
		})
	}
	if c.plain == 0 {
		for _, name := range c.changedInVain() {
			warn("the change to %s ends with this cell. To keep it, take out the line %%%%.", name)
		}
	}
	return warnings
}

// ownCode returns main, and the declarations that the cell itself has.
func (c *checked) ownCode() []ast.Node {
	own := []ast.Node{c.main}
	add := func(node ast.Node) {
		if node != ast.Node(c.main.Body) && strings.Contains(c.Text, c.text(node)) {
			own = append(own, node)
		}
	}
	for _, decl := range c.file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Body != nil {
				add(decl.Body)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok {
					for _, value := range spec.Values {
						add(value)
					}
				}
			}
		}
	}
	return own
}

// dropsRemainder reports whether a division of constants is not exact.
func (c *checked) dropsRemainder(division *ast.BinaryExpr) bool {
	quotient := c.info.Types[division].Value
	if quotient == nil {
		return false
	}
	x, y := c.info.Types[division.X].Value, c.info.Types[division.Y].Value
	isWhole := func(v constant.Value) bool { return v != nil && constant.ToInt(v).Kind() == constant.Int }
	if !isWhole(x) || !isWhole(y) || !isWhole(quotient) {
		return false
	}
	product := constant.BinaryOp(constant.ToInt(quotient), token.MUL, constant.ToInt(y))
	return constant.Compare(product, token.NEQ, constant.ToInt(x))
}

// changedInVain returns the variables of earlier cells that main assigns to.
func (c *checked) changedInVain() (names []string) {
	eachTarget(c.main, func(target ast.Expr, isAssigned bool) {
		root, _ := rootOf(target)
		v, ok := c.info.Uses[root].(*types.Var)
		if ok && isAssigned && v.Parent() == c.pkg.Scope() {
			names = append(names, v.Name())
		}
	})
	return slices.DeleteFunc(names, func(name string) bool { return declaresName(c.Text, name) })
}

// declaresName reports whether the text of a cell of GoNB's kind has a variable above its %%.
func declaresName(cell, name string) bool {
	above, _, _ := strings.Cut(cell, "%%")
	above, _, _ = strings.Cut(above, "func main(")
	return slices.ContainsFunc(topLevelParts([]byte(above)), func(p part) bool {
		isWord := func(r rune) bool { return !token.IsIdentifier("x" + string(r)) }
		return p.startsWith(token.VAR) && slices.Contains(strings.FieldsFunc(beforeValues(above[p.from:p.to]), isWord), name)
	})
}

// beforeValues cuts each line of a declaration at its equals sign.
func beforeValues(declaration string) (names string) {
	for line := range strings.Lines(declaration) {
		before, _, _ := strings.Cut(line, "=")
		names += before + " "
	}
	return names
}

// eachTarget calls f with each expression that is assigned to, or whose address is taken.
func eachTarget(node ast.Node, f func(target ast.Expr, isAssigned bool)) {
	ast.Inspect(node, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.AssignStmt:
			for _, target := range n.Lhs {
				f(target, true)
			}
		case *ast.IncDecStmt:
			f(n.X, true)
		case *ast.RangeStmt:
			f(n.Key, true)
			f(n.Value, true)
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				f(n.X, false)
			}
		}
		return true
	})
}
