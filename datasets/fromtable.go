package datasets

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/refusal"
)

// FromTable makes a source of a table, such as one from [ReadTable] that you have tidied. It has all the choices and endings of [Open].
//
//	datasets.FromTable(t).Column("Kvinnor", "women").Year(2020).Census()
//
// The columns mean what their names say, or what [Source.Column] says. No title, file's name or look of the
// numbers decides that: lx is never taken for Lx, and a rate is per person unless its name or its unit says "per 1000".
// The table's warnings reach every result.
func FromTable(t *display.Table) Source { return Source{}.AddTable(t) }

// AddTable adds a table to those files or tables that the source has, as deaths to a population. It is read as by [FromTable].
// [Source.In] knows it by its source, which for a table from [ReadTable] is the file's name.
func (s Source) AddTable(t *display.Table) Source {
	if t == nil {
		panic(refusal.New("datasets", "the table is nil; check the error from ReadTable"))
	}
	data := withNumbersRead(t).Data()
	columns := slices.Concat(data.Keys(), data.Columns)
	if len(columns) == 0 {
		panic(refusal.New("datasets", "the table has no columns"))
	}
	for j := range columns {
		if columns[j].Name == "" {
			columns[j].Name = fmt.Sprint("#", j+1)
		}
	}
	tidied := table.Tidied{Name: s.freeName(data.Source), Unit: data.Unit, Columns: columns, Warnings: notes.List(data.Annotations).Only(notes.Warning)}
	s.tidied = append(slices.Clip(s.tidied), tidied)
	return s.fresh()
}

// withNumbersRead turns each column of text into numbers, if it has a decimal mark in it and can be. Only the table knows which mark that is.
func withNumbersRead(t *display.Table) *display.Table {
	hasMark := func(cell string) bool { return strings.ContainsAny(cell, ".,") && field.Numeric(cell) }
	for _, c := range t.Data().Columns {
		if slices.ContainsFunc(c.Text, hasMark) && !slices.ContainsFunc(c.Text, func(cell string) bool { return strings.HasSuffix(cell, "%") }) {
			_ = refusal.Catch(func() { t = t.AsNumbers(c.Name) }) // if it is no column of numbers, the reader says why when it is used
		}
	}
	return t
}

// freeName returns a name for a further table that no other input has.
func (s Source) freeName(source string) string {
	name := source
	if name == "" {
		name = table.Pasted
	}
	taken := slices.ContainsFunc(s.tidied, func(t table.Tidied) bool { return t.Name == name })
	if taken || slices.Contains(s.paths, name) || name == table.Pasted && s.pasted != "" {
		return fmt.Sprint("table ", len(s.tidied)+1)
	}
	return name
}
