// Package matrix reads a square matrix, as people and programs write one.
package matrix

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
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
	Births []float64 // the part of Values that is births, or nil
	Notes  []string

	mark byte // the decimal mark, or 0 to tell from the numbers
}

// ErrNone marks a sheet that holds nothing to read.
var ErrNone = errors.New("no table or matrix is recognised")

// Note records an assumption.
func (m *Matrix) Note(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

// FromString reads a matrix that is written row by row in one cell, as [0 2 0.5 0].
func FromString(cell string, line int, mark byte) (m *Matrix, err error) {
	cells := strings.Fields(strings.NewReplacer("[", " ", "]", " ", ";", " ").Replace(cell))
	m = &Matrix{N: int(math.Sqrt(float64(len(cells)))), mark: mark}
	if m.N == 0 || m.N*m.N != len(cells) {
		return nil, fmt.Errorf("line %d: %d entries do not make a square matrix", line, len(cells))
	}
	var rows []text.Row
	for row := range slices.Chunk(cells, m.N) {
		rows = append(rows, text.Row{Line: line, Cells: row})
	}
	m.Values, err = m.entries(rows)
	return m, err
}

// Read reads a sheet that holds a matrix alone, with or without the row
// and column names that R and pandas add, or the brackets of MATLAB and numpy.
func Read(s *text.Sheet, mark byte) (*Matrix, error) {
	m := &Matrix{mark: mark}
	return m, m.read(s)
}

func (m *Matrix) read(s *text.Sheet) error {
	var rows []text.Row
	var sep text.Separator
	var titles []string
	done, size := false, 0
	err := s.Lines(func(number int, line string) error {
		if trimmed := strings.TrimSpace(line); trimmed[0] == '#' && !strings.HasPrefix(trimmed, "#N") && !strings.HasPrefix(trimmed, "#DIV") || trimmed[0] == '%' {
			return nil
		}
		size += len(line)
		if size > maxMatrixBytes {
			return fmt.Errorf("%w: there is no header with an age column, and a matrix may take at most %d MiB", ErrNone, maxMatrixBytes>>20)
		}
		parts := []string{line}
		if !slices.Equal(s.Separators(), []text.Separator{'\t'}) { // a workbook or an object of R's has cells, whose names may be such as (0,5]
			parts = unbracket(line)
		}
		for _, part := range parts {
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
				titles = append(titles, part)
				if len(titles) > 80 {
					return noTable()
				}
			case !numbers && !slices.ContainsFunc(cells, func(c string) bool { return c != "" && field.Missing(c) }):
				done = true // a footnote
			case done:
				return fmt.Errorf("line %d: more numbers follow the matrix; keep one matrix in a file", number)
			case len(rows) > maxMatrix || len(cells) > maxMatrix+1:
				return fmt.Errorf("%w: there is no header with an age column, and a matrix may have at most %d rows and columns", ErrNone, maxMatrix)
			default:
				sep = rowSep
				rows = append(rows, text.Row{Line: number, Cells: cells})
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
		header = sep.Split(titles[len(titles)-1])
		corner := len(header) > 0 && header[0] == "" && rows[0].At(0) != ""
		header = slices.DeleteFunc(header, field.Blank)
		if corner && len(header) >= len(rows[0].Cells) {
			return fmt.Errorf("line %d has %d entries after its name, but %d columns are named", rows[0].Line, len(rows[0].Cells)-1, len(header))
		}
	}
	return m.square(header, rows)
}

func noTable() error {
	return fmt.Errorf("%w; a table needs a header with an age column, such as age,population,Lx,fertility, and a matrix must be square", ErrNone)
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
