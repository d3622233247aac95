package datasets

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/rdata"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/known"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// frameTable makes a table of an object of R's. R has said which columns are numbers, so nothing is told from their look.
func frameTable(f *rdata.Frame, s Setting) (*display.Table, error) {
	if s.form.ChangeCells() || s.form.Lines != (text.Span{}) || s.decimal != 0 {
		return nil, errors.New("an object of R's has its header and its numbers already, so only Sheet and Encoding apply; tidy the table with its verbs")
	}
	const mostColumns = 10_000
	if len(f.Columns) > mostColumns {
		return nil, fmt.Errorf("it has %d columns, and the limit is %d", len(f.Columns), mostColumns)
	}
	names := grid.Numbered(seq.Map(f.Columns, func(c rdata.Column) string {
		if c.Name == "" {
			return "row"
		}
		return c.Name
	}))
	t := display.NewTable(f.Name)
	for j, c := range f.Columns {
		if c.Numbers != nil {
			t = t.Column(names[j], c.Numbers)
		} else {
			t = t.TextColumn(names[j], c.Texts...)
		}
		t = known.Tell(t, names[j], known.Column{Numbers: field.Context{Open: true}, NoSum: meaning.HasNoSum(names[j])})
		if c.Unit != "" {
			t = t.Label(names[j], "", c.Unit)
		}
	}
	for _, note := range f.Notes {
		if note.Severity != notes.Warning {
			note.Text = strings.ToUpper(note.Text[:1]) + note.Text[1:]
		}
		note.Text += "."
		t = t.Annotate(note)
	}
	return t, nil
}
