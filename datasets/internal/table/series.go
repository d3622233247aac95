package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// MaxGroups is the most age groups that a series may have.
const MaxGroups = 5000

// A Group is the value of a quantity at the ages from From up to To.
type Group struct {
	From, To float64 // To is +Inf for an open group
	Value    float64 // NaN if missing
	Text     string  // the value as written
	Line     int

	kind     field.AgeKind
	notYears bool // its ages are in another unit, so nothing that is known of people applies
}

// Width is the number of years in the group.
func (g Group) Width() float64 { return g.To - g.From }

// Open reports whether the group has no upper end.
func (g Group) Open() bool { return math.IsInf(g.To, 1) }

// Bare reports whether the age was written as one number, and not as a range.
func (g Group) Bare() bool { return g.kind == field.Start }

// Missing reports whether the group has no value.
func (g Group) Missing() bool { return math.IsNaN(g.Value) }

// String writes the ages as a demographer does.
func (g Group) String() string {
	switch {
	case g.Open() && g.kind != field.Start:
		return field.Plain(g.From) + "+"
	case g.Open() || g.Width() <= 1:
		return field.Plain(g.From)
	}
	return field.Plain(g.From) + "-" + field.Plain(g.To-1)
}

// Label writes the ages as results show them.
func (g Group) Label() string {
	g.kind = field.Exact
	return strings.Replace(g.String(), "-", "–", 1)
}

// A Series is a column read as age groups that follow one another with no gap.
type Series struct {
	*Column
	Groups []Group
	Notes  []notes.Note
	Scaled float64 // what its values have been divided by, or 0
	Total  float64 // what the file prints for all ages, or NaN
	// LastUnsure is set when the last age is a bare number. The group is then
	// open, though the file may have meant one as wide as the others.
	LastUnsure bool
}

// Last returns the oldest group.
func (s *Series) Last() *Group { return &s.Groups[len(s.Groups)-1] }

// Note records an assumption.
func (s *Series) Note(format string, args ...any) {
	s.Notes = append(s.Notes, notes.Remarkf("%s: %s", s.Table.Name, fmt.Sprintf(format, args...)))
}

// Warn records a reason to doubt the result.
func (s *Series) Warn(format string, args ...any) {
	s.Notes = append(s.Notes, notes.Warningf("%s: %s", s.Table.Name, fmt.Sprintf(format, args...)))
}

// Errorf returns an error that names the file and the column.
func (c *Column) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: column %s: %w", c.Table.Name, field.Quote(c.Header), fmt.Errorf(format, args...))
}

// Fault returns an error that names the file, the line, the column and the age.
func (s *Series) Fault(g Group, format string, args ...any) error {
	return fmt.Errorf("%s: %s, column %s, age %s: %s", s.Table.Name, s.Table.At(g.Line), field.Quote(s.Header), g, fmt.Sprintf(format, args...))
}

// Scalar reads a column that has one value for all ages.
func (c *Column) Scalar() (float64, error) {
	mark, _, err := c.mark()
	if err != nil {
		return 0, c.Errorf("%w", err)
	}
	given := slices.DeleteFunc(slices.Clone(c.cells), func(c cell) bool { return field.Missing(c.text) })
	for _, other := range given {
		if other.text != given[0].text {
			return 0, c.Errorf("%s give different values of the %s", c.Table.atBoth(given[0].row, other.row), c.Quantity)
		}
	}
	v, ok := field.Number(given[0].text, mark)
	if !ok || v <= 0 {
		return 0, c.Errorf("%s: %s is not a positive number", c.Table.At(given[0].row.Line), field.Quote(given[0].text))
	}
	return v, nil
}

// Series reads the column's ages and numbers. Values may be missing, but none
// is negative or infinite.
func (c *Column) Series() (*Series, error) {
	s := &Series{Column: c}
	mark, note, err := c.mark()
	if err != nil {
		return nil, c.Errorf("%w", err)
	}
	for _, own := range slices.Concat(c.notes, note) {
		own.Text = c.Table.Name + ": " + own.Text
		s.Notes = append(s.Notes, own)
	}
	total, unknown := math.NaN(), 0.0
	seen := make(map[field.Age]*cell, len(c.cells))
	s.Groups = make([]Group, 0, min(len(c.cells), MaxGroups))
	for i := range c.cells {
		cell := &c.cells[i]
		age, ok := field.ParseAge(cell.age)
		if !ok {
			return nil, c.notAnAge()
		}
		g := Group{From: age.From, To: age.To, Value: math.NaN(), Text: cell.text, Line: cell.row.Line, kind: age.Kind, notYears: !c.Table.InYears()}
		v, numeric := field.Number(cell.text, mark)
		if numeric {
			g.Value = v
			if c.Table.Tab != "" { // a workbook stores no trailing zeros, so these say nothing of its precision
				g.Text = text.WithoutPadding(g.Text)
			}
			if strings.HasSuffix(cell.text, "%") && c.Per == 100 {
				g.Value *= 100 // the header and the cell both say percent
			}
		}
		switch {
		case age.Kind == field.Total:
			total = g.Value
			continue
		case !numeric && !field.Missing(cell.text):
			return nil, fmt.Errorf("%s: %s, column %s, age %s: %s is not a finite number", c.Table.Name, c.Table.At(g.Line), field.Quote(c.Header), cell.age, field.Quote(cell.text))
		case v < 0 && c.Quantity != meaning.Migrants:
			return nil, fmt.Errorf("%s: %s, column %s, age %s: %s is negative", c.Table.Name, c.Table.At(g.Line), field.Quote(c.Header), cell.age, cell.text)
		case age.Kind == field.Unknown:
			unknown += v
			continue
		case age.Date:
			s.Note("the age %s is a date that a spreadsheet made of %s-%s, and is read so", field.Quote(cell.age), field.Plain(age.From), field.Plain(age.To))
		}
		age.Date = false
		if before, ok := seen[age]; ok {
			return nil, fmt.Errorf("%s: %w", c.Table.Name, c.Table.repeated("age "+cell.age, c.rows(), before.row, cell.row))
		}
		seen[age] = cell
		if len(seen) > MaxGroups {
			return nil, c.Errorf("it has more than the limit of %d age groups", MaxGroups)
		}
		s.Groups = append(s.Groups, g)
	}
	if len(s.Groups) == 0 {
		return nil, c.Errorf("%w", errors.New("it has only the total of all ages; download the data by age"))
	}
	slices.SortStableFunc(s.Groups, func(a, b Group) int { return cmp.Compare(a.From, b.From) })
	total, err = s.dropCodedTotal(total)
	if err != nil {
		return nil, err
	}
	if err := s.setAgeBounds(); err != nil {
		return nil, err
	}
	if c.IntoAge {
		if err := s.shiftToNextAge(); err != nil {
			return nil, err
		}
	}
	s.Total = total
	if s.Quantity.Counted() {
		s.checkTotal(total, unknown)
	}
	return s, nil
}

func (c *Column) rows() []text.Row {
	var rows []text.Row
	for _, cell := range c.cells {
		if len(rows) == 0 || rows[len(rows)-1].Line != cell.row.Line {
			rows = append(rows, cell.row)
		}
	}
	return rows
}

// shiftToNextAge turns survival into each age into survival from each age to the next.
func (s *Series) shiftToNextAge() error {
	if first := s.Groups[0]; first.Value != 1 && !first.Missing() {
		return s.Fault(first, "survival into the first age must be 1, not %s", first.Text)
	}
	for i, next := range s.Groups[1:] {
		s.Groups[i].Value = next.Value
		s.Groups[i].Text = next.Text
	}
	s.Last().Value = 0
	s.Last().Text = "0"
	return nil
}
