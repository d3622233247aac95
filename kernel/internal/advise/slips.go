package advise

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// This file finds what is valid Go, but is seldom what a user of R or Python means.

const powerHelp = "In Go, ^ is not a power. Write math.Pow(x, y), or 1e6 for a million."

// Slips returns a warning for each slip in the cell's own code.
func (c Cell) Slips() (warnings []string) {
	warn := func(format string, args ...any) {
		if warning := InUsersNames(fmt.Sprintf(format, args...)); !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	for _, node := range c.ownCode() {
		ast.Inspect(node, func(node ast.Node) bool {
			x, ok := node.(*ast.BinaryExpr)
			switch {
			case !ok:
			case x.Op == token.XOR && !checked.Is(c.Info.TypeOf(x), types.IsUnsigned): // unsigned numbers are for working on bits
				warn("%s combines the bits of two numbers. %s", c.Text(x), powerHelp)
			case x.Op == token.QUO && c.dropsRemainder(x):
				warn("%s is %v, because dividing whole numbers drops the remainder. For the fraction, write float64(%s)/%s.",
					c.Text(x), c.Info.Types[x].Value, c.Text(x.X), c.Text(x.Y))
			}
			return true
		})
	}
	ast.Inspect(c.Main, func(node ast.Node) bool {
		for _, target := range checked.Targets(node) {
			if warning := c.inVain(target); warning != "" {
				warn("%s", warning)
			}
		}
		if call, ok := node.(*ast.CallExpr); ok && c.IsPlain {
			if path, name := c.CalleeName(call); name == "AfterFunc" && (path == "time" || path == "context") {
				warn("the function given to %s.AfterFunc is dropped, unless it has run by the end of this cell.", path)
			}
		}
		return true
	})
	return warnings
}

// ownCode returns the declarations that the cell itself has, and its statements.
func (c Cell) ownCode() []ast.Node {
	own := []ast.Node{c.Main}
	for _, decl := range c.File.Decls {
		if decl != c.Main && c.IsIn(c.Name, decl.End()) {
			own = append(own, decl)
		}
	}
	return own
}

// dropsRemainder reports whether a division of constants is not exact.
func (c Cell) dropsRemainder(division *ast.BinaryExpr) bool {
	quotient := c.Info.Types[division].Value
	if quotient == nil {
		return false
	}
	x, y := c.Info.Types[division.X].Value, c.Info.Types[division.Y].Value
	isWhole := func(v constant.Value) bool { return v != nil && constant.ToInt(v).Kind() == constant.Int }
	if !isWhole(x) || !isWhole(y) || !isWhole(quotient) {
		return false
	}
	product := constant.BinaryOp(constant.ToInt(quotient), token.MUL, constant.ToInt(y))
	return constant.Compare(product, token.NEQ, constant.ToInt(x))
}

// EndsWithCell is the warning for a change that a GoNB cell makes to an earlier cell's variable.
const EndsWithCell = "the change to %s ends with this cell. To keep it, take out the line %%%%."

// inVain returns a warning if an assignment cannot last, and no comparison of kept values will find that.
func (c Cell) inVain(target ast.Expr) string {
	root, _ := checked.RootOf(target)
	if v := c.PackageVariable(root); v != nil && !c.IsPlain && !c.IsKept(v) && !c.IsIn(c.Name, v.Pos()) {
		return fmt.Sprintf(EndsWithCell, v.Name())
	}
	return ""
}
