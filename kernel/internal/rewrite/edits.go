package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// An edit adds text to the cell's source, in place of some or of none. Of several at one place, the first to be made comes first.
type edit struct {
	at      token.Pos
	text    string
	removes int // bytes
}

// An editor collects the edits to a program.
type editor struct {
	*checked.Program
	edits []edit
}

func (c *editor) insert(at token.Pos, text string) {
	c.edits = append(c.edits, edit{at: at, text: text})
}

func (c *editor) replace(node ast.Node, text string) {
	c.edits = append(c.edits, edit{node.Pos(), text, int(node.End() - node.Pos())})
}

func (c *editor) wrap(node ast.Node, before, after string) {
	c.insert(node.Pos(), before)
	c.edits = slices.Insert(c.edits, 0, edit{at: node.End(), text: after}) // a later wrapping lies inside this one
}

// sortEdits puts the edits in order. At one place, a replacement comes last.
func (c *editor) sortEdits() {
	slices.SortStableFunc(c.edits, func(a, b edit) int {
		if a.at == b.at {
			return a.removes - b.removes
		}
		return int(a.at - b.at)
	})
}

// edited returns the source of a node with its edits, after a directive that says where it is.
func (c *editor) edited(node ast.Node) string {
	at := c.Files.Position(node.Pos())
	return fmt.Sprintf("/*line %s:%d:%d*/", at.Filename, at.Line, max(at.Column, 1)) + c.editedText(node)
}

func (c *editor) editedText(node ast.Node) string { return c.editedBetween(node.Pos(), node.End()) }

func (c *editor) editedFile() string { return c.editedBetween(c.File.FileStart, c.File.FileEnd) }

func (c *editor) editedBetween(start, end token.Pos) string {
	var b strings.Builder
	from := c.Offset(start)
	for _, e := range c.edits {
		if start < e.at && e.at < end && c.Offset(e.at) >= from { // or else it is in what was replaced
			b.Write(c.Source[from:c.Offset(e.at)])
			b.WriteString(e.text)
			from = c.Offset(e.at) + e.removes
		}
	}
	return b.String() + string(c.Source[from:c.Offset(end)])
}
