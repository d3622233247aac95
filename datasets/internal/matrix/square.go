package matrix

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// counting reports whether names are 0, 1, 2, … or 1, 2, 3, …, perhaps after a
// letter, as in R's V1, V2, V3.
func counting(names []string) bool {
	first := 0
	for i, name := range names {
		n, err := strconv.Atoi(strings.TrimLeft(strings.ToLower(name), "vxarcolumn_ "))
		if i == 0 {
			first = n
		}
		if err != nil || first > 1 || n != first+i {
			return false
		}
	}
	return true
}

// square takes the names off the rows and columns, and reads what is left.
func (m *Matrix) square(header []string, rows []text.Row) error {
	for len(rows[0].Cells) > 1 && !slices.ContainsFunc(rows, func(r text.Row) bool { return r.At(0) != "" || len(r.Cells) < 2 }) {
		for i := range rows {
			rows[i].Cells = rows[i].Cells[1:] // an empty margin
		}
	}
	if top := rows[0].Cells; len(rows) > 2 {
		names := slices.DeleteFunc(slices.Clone(top), field.Blank)
		column := text.Distinct(rows[1:], 0)
		if !field.Numeric(top[0]) && slices.Equal(top[1:], column) {
			names = column // the corner names the labels
		}
		if len(names) == len(rows)-1 && (counting(names) && len(rows[1].Cells) == len(names) || len(rows[1].Cells) > len(names) && slices.Equal(names, column)) {
			header, rows = names, rows[1:]
			m.Note("the first row, %s, is read as the names of the columns", field.List(names))
		}
	}
	n := len(rows)
	var labels []string
	for _, r := range rows {
		labels = append(labels, r.At(0))
	}
	worded := !slices.ContainsFunc(labels, func(s string) bool { return field.Numeric(s) || field.Missing(s) })
	if len(header) == n+1 && len(rows[0].Cells) == n+1 {
		header = header[1:]
	}
	if n > 2 && len(header) == len(rows[0].Cells)-1 && len(header) != n && counting(labels) {
		return fmt.Errorf("the numbers fill %d rows and %d columns, after the row names; a matrix must be square", n, len(header))
	}
	if len(header) != n {
		header = nil
	}
	if len(rows[0].Cells) == n+1 && (worded || header != nil && (counting(labels) || slices.Equal(labels, header))) {
		for i := range rows {
			rows[i].Cells = rows[i].Cells[1:]
		}
	} else {
		labels = nil
	}
	for _, r := range rows {
		if len(r.Cells) != len(rows[0].Cells) {
			return fmt.Errorf("line %d has %d entries where line %d has %d; a matrix must be square", r.Line, len(r.Cells), rows[0].Line, len(rows[0].Cells))
		}
	}
	if len(rows[0].Cells) != n {
		return fmt.Errorf("%w: the numbers fill %d rows and %d columns; a matrix must be square, and a table needs a header such as age,population,Lx,fertility", ErrNone, n, len(rows[0].Cells))
	}
	if first := text.Distinct(rows, 0); n > 2 && len(first) == n && widthOf(first) >= 1 {
		m.Note("this is read as a matrix, though its first column looks like ages; if it is a table, give it a header such as age,population,Lx,fertility")
	}
	labels, err := stageNames(labels, header)
	if err != nil {
		return err
	}
	m.N = n
	m.Labels = labels
	m.Width = widthOf(labels)
	m.Values, err = m.entries(rows)
	return err
}

// stageNames returns the names that the rows and the columns agree on.
func stageNames(rows, columns []string) ([]string, error) {
	if counting(columns) {
		columns = nil
	}
	if counting(rows) {
		rows = nil
	}
	if rows == nil {
		if slices.ContainsFunc(columns, func(s string) bool { return len(s) > 1 && meaning.OfHeader(s).Quantity != meaning.Unknown }) {
			return nil, noTable()
		}
		return columns, nil
	}
	for i := range columns {
		if row := field.Fold(rows[i]); field.Fold(columns[i]) != row && field.Fold(columns[i]) != "x"+row {
			return nil, fmt.Errorf("row %d is named %s but column %d is named %s; a matrix needs the same stages in the same order, and a table needs an age column", i+1, field.Quote(rows[i]), i+1, field.Quote(columns[i]))
		}
	}
	return rows, nil
}

// widthOf returns the width of the groups, if the labels are equal ones from age 0.
func widthOf(labels []string) float64 {
	width := 0.0
	for i, label := range labels {
		age, ok := field.ParseAge(label)
		if i == 1 {
			width = age.From
		}
		if !ok || age.From != float64(i)*width {
			return 0
		}
	}
	return width
}

func (m *Matrix) entries(rows []text.Row) ([]float64, error) {
	var marks field.Marks
	for _, r := range rows {
		for _, c := range r.Cells {
			if strings.ContainsAny(c, ",，") || marks.Point == "" {
				marks.Add(c)
			}
		}
	}
	mark, err := marks.Settle(field.Context{Stated: m.mark, Open: true, Fractions: true})
	if err != nil {
		return nil, err
	}
	values := make([]float64, 0, len(rows)*len(rows))
	for i, r := range rows {
		for j, c := range r.Cells {
			v, ok := field.Number(c, mark)
			var fault string
			switch {
			case c == "":
				fault = "the cell is empty; write 0 for none"
			case !ok:
				fault = field.Quote(c) + " is not a finite number"
			case v < 0:
				fault = c + " is negative"
			default:
				values = append(values, v)
				continue
			}
			return nil, fmt.Errorf("line %d: row %d, column %d of the matrix: %s", r.Line, i+1, j+1, fault)
		}
	}
	return values, nil
}
