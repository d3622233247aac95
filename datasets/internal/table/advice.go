package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
)

// offers are what a column could be read as. One is offered only if the values allow it,
// and always on the condition that it is true, which only the user knows.
var offers = []struct {
	quantity    meaning.Quantity
	name, holds string
	allows      func(groups []Group) bool
}{
	{meaning.Survivors, "lx", "the survivors from birth to each age", likeSurvivors},
	{meaning.Counts, "population", "the number of people alive", func(g []Group) bool {
		return largest(g) > 20 && !likeDeaths(g) && !likeSurvivors(g) && !likeExpectancy(g)
	}},
	{meaning.Exposure, "exposure", "the number of people at risk", func(g []Group) bool {
		return largest(g) > 20 && !likeSurvivors(g) && !likeExpectancy(g)
	}},
	{meaning.Deaths, "deaths", "the number of deaths", func(g []Group) bool { return largest(g) > 5 && likeDeaths(g) }},
	{meaning.Births, "births", "the number of births", func(g []Group) bool { return largest(g) > 5 && fertileAges(g) }},
	{meaning.Fertility, "fertility", "births per woman per year", func(g []Group) bool { return largest(g) < 0.6 && fertileAges(g) }},
	{meaning.Fertility, "fertility per 1000", "births per 1,000 women per year", func(g []Group) bool { return largest(g) > 20 && largest(g) < 600 && fertileAges(g) }},
	{meaning.Fertility, "bx", "the offspring of an animal or plant", func(g []Group) bool { return g[0].Value == 0 && !Human(g) }},
	{meaning.DeathRates, "mx", "deaths per person per year", func(g []Group) bool {
		return largest(g) < 7 && g[0].Value > 0 && g[len(g)-1].Value != 1 && !likeSurvivors(g) && !fertileAges(g)
	}},
	{meaning.Probabilities, "qx", "the chance of dying in each group", func(g []Group) bool {
		return largest(g) <= 1 && g[0].Value > 0 && g[0].Value < 0.9 && !fertileAges(g)
	}},
}

// fertileAges reports values only at the ages when women bear children.
func fertileAges(groups []Group) bool {
	return Human(groups) && !slices.ContainsFunc(groups, func(g Group) bool { return g.From > 60 && g.Value > 0 })
}

// notUnderstood is the error for a table of which no column is named.
type notUnderstood struct{ table *Table }

func (e notUnderstood) Error() string {
	t := e.table
	advice := Advice([]*Table{t}, nil)
	if advice == "" {
		advice = fmt.Sprintf("Name them population, fertility, and mx, qx, lx or Lx, in the file or with %s", HowColumn)
	}
	return fmt.Sprintf("line %d: no column of numbers is recognised among %s. %s", t.layout.Line, field.List(t.Headers()), advice)
}

// Advice lists the columns that were not understood, with the calls that would read them as
// one of the wanted quantities, or as anything if wanted is nil. It is "" if there are none.
func Advice(tables []*Table, wanted []meaning.Quantity) string {
	var headers, ifs []string
	for _, t := range tables {
		for _, c := range t.Columns(meaning.Unknown) {
			if groups := c.numbers(); !slices.Contains(headers, field.Quote(c.Header)) && !t.ofNoUse(c) {
				headers = append(headers, field.Quote(c.Header))
				for _, o := range offers {
					if len(groups) > 0 && (wanted == nil && o.quantity != meaning.Exposure || slices.Contains(wanted, o.quantity)) && o.allows(groups) {
						ifs = append(ifs, fmt.Sprintf("if %s %s%s, add %s", c.subject(), o.holds, c.whose(o.quantity), c.Call(o.name)))
					}
				}
			}
		}
	}
	if headers == nil {
		return ""
	}
	var distinct []string
	for _, offer := range ifs {
		if !slices.Contains(distinct, offer) && len(distinct) < 6 {
			distinct = append(distinct, offer)
		}
	}
	if distinct == nil {
		distinct = []string{"if one holds what is needed, name it with " + HowColumn}
	}
	if len(headers) > 12 {
		headers = append(headers[:12], "…")
	}
	return fmt.Sprintf("Not understood, and so not used: %s; %s", strings.Join(headers, ", "), strings.Join(distinct, "; "))
}

// ofNoUse reports a column that only numbers the rows, holds codes, or that its publisher is known to have for something else.
func (t *Table) ofNoUse(c *Column) bool {
	return c.open == meaning.Unknown && (strings.HasPrefix(c.Header, "#") && c.cells[0].text == "1" || t.Publisher != "" || strings.HasSuffix(field.Fold(c.Header), "code"))
}

func (c *Column) subject() string {
	if c.open != meaning.Unknown {
		return "the values are"
	}
	return field.Quote(c.Header) + " holds"
}

// whose makes it a condition that a column of no stated sex is of women, since it would be read so.
func (c *Column) whose(q meaning.Quantity) string {
	if c.Sex != "" || q == meaning.Births || q == meaning.Fertility {
		return ""
	}
	return ", for females"
}

// Call writes the choice that reads the column as something.
func (c *Column) Call(as string) string {
	if c.open != meaning.Unknown && !c.headerIs(allValues) && as != "ignore" {
		return c.Table.call(allValues, as)
	}
	return c.Table.call(c.Header, as)
}

// call writes a choice of column, for this file or sheet alone if others are read with it.
func (t *Table) call(header, as string) string {
	method := fmt.Sprintf(".Column(%q, %q)", header, as)
	flag := "--column " + shellWord(header+"="+as)
	if in := t.address; in != "" {
		method = fmt.Sprintf(".In(%q)", in) + method
		flag = "--in " + shellWord(in) + " " + flag
	}
	return method + " or " + flag
}

// shellWord quotes a text so that a shell passes it on as it is.
func shellWord(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("=._-", r)
	}) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// adviseOnAges looks, in a sheet that is neither table nor matrix, for a column of ages under a header that is not understood.
func (t *Table) adviseOnAges(head *layout.Head, err error) error {
	for _, sep := range head.Separators() {
		rows := head.Rows(sep)
		for i := 0; i+3 < len(rows) && i < 30; i++ {
			header := rows[i].Cells
			if len(header) < 2 || !layout.MayHead(header) || slices.ContainsFunc(rows[i+1:i+4], func(r text.Row) bool { return len(r.Cells) != len(header) }) {
				continue
			}
			for j, name := range header {
				if _, isAge := field.ParseAge(name); !isAge && risingAges(rows[i+1:], j) && (name != "" || rows[i+1].At(j) != "1") {
					if name == "" {
						name = fmt.Sprint("#", j+1)
					}
					t.layout = head.Over(sep, rows[i].Line, header...)
					return fmt.Errorf("%w. Line %d has the columns %s, of which none is understood as age; if %s holds the ages, add %s", matrix.ErrNone, rows[i].Line, field.List(header), field.Quote(name), t.call(name, "age"))
				}
			}
		}
	}
	if errors.Is(err, matrix.ErrNone) {
		return err
	}
	return fmt.Errorf("there is no header with an age column; read as a matrix, %w", err)
}

// risingAges reports whether a column has at least three different ages, the first of them young.
func risingAges(rows []text.Row, column int) bool {
	var ages []float64
	for i, cell := range text.Distinct(rows, column) {
		if age, ok := field.ParseAge(cell); ok && age.Kind < field.Rest {
			ages = append(ages, age.From)
		} else if !ok && len(ages) < 3 && cell != "" && i > 0 {
			return false
		}
	}
	return len(ages) >= 3 && ages[0] <= 20 && slices.IsSorted(ages[:3]) && !slices.ContainsFunc(ages, func(age float64) bool { return age != float64(int(age)) })
}
