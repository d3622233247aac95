package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// The limits of a matrix in a file.
const (
	maxMatrix      = 2000 // rows
	maxMatrixBytes = 128 << 20
)

// A Matrix is a square matrix of finite numbers that are not negative.
type Matrix struct {
	N      int
	Values []float64 // row by row
	Labels []string  // nil unless the file names the stages
	Width  float64   // of a step in years, or 0 if the file does not say
	Births []float64 // the part of Values that is fertility, or nil
}

// readMatrix reads a sheet that holds a matrix alone, with or without the row
// and column names that R and pandas add, or the brackets of MATLAB and numpy.
func (t *Table) readMatrix(s *text.Sheet) error {
	var rows []text.Row
	var sep text.Separator
	var titles []string
	done, size := false, 0
	err := s.Lines(func(number int, line string) error {
		if trimmed := strings.TrimSpace(line); trimmed[0] == '#' && !strings.HasPrefix(trimmed, "#N") && !strings.HasPrefix(trimmed, "#DIV") || trimmed[0] == '%' {
			return nil
		}
		if size += len(line); size > maxMatrixBytes {
			return fmt.Errorf("%w: there is no header with an age column, and a matrix may take at most %d MiB", errNoTable, maxMatrixBytes>>20)
		}
		for _, part := range unbracket(line) {
			rowSep := sep
			if sep == 0 {
				rowSep = separatorOf(part, s.Separators())
			}
			cells := rowSep.Split(part)
			for len(cells) > 0 && cells[len(cells)-1] == "" && (rows == nil || len(cells) > len(rows[0].Cells) || strings.Join(cells, "") == "") {
				cells = cells[:len(cells)-1]
			}
			numbers := slices.ContainsFunc(cells, field.Numeric)
			switch {
			case len(cells) == 0 || strings.Trim(part, "|-: ") == "":
			case rows == nil && !isMatrixRow(cells):
				if titles = append(titles, part); len(titles) > 80 {
					return noTable()
				}
			case !numbers && !slices.ContainsFunc(cells, func(c string) bool { return c != "" && field.Missing(c) }):
				done = true // a footnote
			case done:
				return fmt.Errorf("line %d: more numbers follow the matrix; keep one matrix in a file", number)
			case len(rows) > maxMatrix || len(cells) > maxMatrix+1:
				return fmt.Errorf("%w: there is no header with an age column, and a matrix may have at most %d rows and columns", errNoTable, maxMatrix)
			default:
				sep, rows = rowSep, append(rows, text.Row{Line: number, Cells: cells})
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if rows == nil {
		return noTable()
	}
	var header []string
	if titles != nil {
		header = slices.DeleteFunc(sep.Split(titles[len(titles)-1]), field.Blank)
	}
	return t.square(header, rows)
}

func noTable() error {
	return fmt.Errorf("%w; a table needs a header with an age column, such as age,population,Lx,fertility, and a matrix must be square", errNoTable)
}

// isMatrixRow accepts a row that is mostly numbers, apart from its label.
func isMatrixRow(cells []string) bool {
	numbers, words := 0, 0
	for i, c := range cells {
		if field.Numeric(c) {
			numbers++
		} else if i > 0 && !field.Missing(c) {
			words++
		}
	}
	return numbers > 0 && numbers >= words && (field.Numeric(cells[0]) || !strings.HasSuffix(cells[0], ":"))
}

// unbracket splits a line of a matrix literal into rows without brackets.
func unbracket(line string) []string {
	if before, rest, ok := strings.Cut(line, ",]"); ok { // R prints "[1,]" before a row
		return []string{strings.Trim(before, " [") + " " + rest}
	}
	if strings.Contains(line, "[,") { // and "[,1]" over a column
		return []string{strings.NewReplacer("[,", "V", "]", "").Replace(line)}
	}
	if !strings.ContainsAny(line, "[]") {
		if trimmed := strings.TrimSpace(line); strings.Count(line, ";") == 1 && strings.HasSuffix(trimmed, ";") {
			line = strings.TrimSuffix(trimmed, ";")
		}
		return []string{line}
	}
	if _, rest, ok := strings.Cut(line, "["); ok {
		line = rest
	}
	parts := strings.FieldsFunc(line, func(r rune) bool { return r == ']' || r == ';' })
	for i, part := range parts {
		parts[i] = strings.Trim(part, " \t,[)")
	}
	return parts
}

func separatorOf(line string, candidates []text.Separator) text.Separator {
	for _, sep := range candidates {
		cells := sep.Split(line)
		// In "0,5 1,2" the commas are decimal marks.
		spaced := sep == ',' && !strings.Contains(line, `"`) && slices.ContainsFunc(cells, func(c string) bool {
			words := strings.Fields(c)
			return len(words) > 1 && field.Numeric(words[0]) && field.Numeric(words[1])
		})
		if len(cells) > 1 && !spaced {
			return sep
		}
	}
	return candidates[0]
}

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
func (t *Table) square(header []string, rows []text.Row) error {
	for len(rows[0].Cells) > 1 && !slices.ContainsFunc(rows, func(r text.Row) bool { return r.At(0) != "" || len(r.Cells) < 2 }) {
		for i := range rows {
			rows[i].Cells = rows[i].Cells[1:] // an empty margin
		}
	}
	if top := rows[0].Cells; len(rows) > 2 {
		names := slices.DeleteFunc(slices.Clone(top), field.Blank)
		column := distinct(rows[1:], 0)
		if !field.Numeric(top[0]) && slices.Equal(top[1:], column) {
			names = column // the corner names the labels
		}
		if len(names) == len(rows)-1 && (counting(names) && len(rows[1].Cells) == len(names) || len(rows[1].Cells) > len(names) && slices.Equal(names, column)) {
			header, rows = names, rows[1:]
			t.note("the first row, %s, is read as the names of the columns", field.List(names))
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
		return fmt.Errorf("%w: the numbers fill %d rows and %d columns; a matrix must be square, and a table needs a header such as age,population,Lx,fertility", errNoTable, n, len(rows[0].Cells))
	}
	labels, err := stageNames(labels, header)
	if err != nil {
		return err
	}
	values, err := t.entries(rows)
	t.Matrix = &Matrix{N: n, Values: values, Labels: labels, Width: widthOf(labels)}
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
		if slices.ContainsFunc(columns, func(s string) bool { return len(s) > 1 && meaningOf(s).quantity != "" }) {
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

func (t *Table) entries(rows []text.Row) ([]float64, error) {
	var marks field.Marks
	for _, r := range rows {
		for _, c := range r.Cells {
			if strings.ContainsAny(c, ",，") || marks.Point == "" {
				marks.Add(c)
			}
		}
	}
	mark := t.choice.Decimal
	switch {
	case mark != 0:
	case marks.Point != "" && marks.Comma != "":
		return nil, mixedMarks(marks)
	case marks.Comma != "":
		mark = ','
	case marks.Point == "" && strings.Contains(marks.Either, ","):
		return nil, ambiguousMark(marks)
	default:
		mark = '.'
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

// readMatrixString reads the one chosen row of a COMADRE or COMPADRE table.
func (t *Table) readMatrixString() error {
	l := t.layout
	switch {
	case len(t.rows) == 0:
		return fmt.Errorf("line %d is a header, but no rows of data follow it", l.line)
	case len(t.rows) > 1:
		return t.repeated("a matrix", t.rows, t.rows[0], t.rows[1])
	}
	r := t.rows[0]
	values, n, err := t.matrixString(r, l.matrix)
	if err != nil {
		return err
	}
	if stated, ok := field.Number(r.At(l.column("matrixdimension")), '.'); ok && stated != float64(n) {
		return fmt.Errorf("line %d: matA has %d rows, but MatrixDimension is %s", r.Line, n, Plain(stated))
	}
	t.Matrix = &Matrix{N: n, Values: values}
	if step, ok := field.Number(r.At(l.column("projectioninterval annualperiodicity")), '.'); ok && step > 0 {
		t.Matrix.Width = step
	} else {
		t.note("the file does not give the length of a step, so times are in steps")
	}
	if j := l.column("matf"); j >= 0 {
		if births, size, err := t.matrixString(r, j); err == nil && size == n {
			t.Matrix.Births = births
		} else {
			t.note("matF is incomplete and is not used")
		}
	}
	return nil
}

func (t *Table) matrixString(r text.Row, column int) ([]float64, int, error) {
	cells := strings.Fields(strings.NewReplacer("[", " ", "]", " ", ";", " ").Replace(r.At(column)))
	n := int(math.Sqrt(float64(len(cells))))
	if n == 0 || n*n != len(cells) {
		return nil, 0, fmt.Errorf("line %d: %s has %d entries, which do not make a square matrix", r.Line, t.layout.headers[column], len(cells))
	}
	var rows []text.Row
	for row := range slices.Chunk(cells, n) {
		rows = append(rows, text.Row{Line: r.Line, Cells: row})
	}
	values, err := t.entries(rows)
	return values, n, err
}
