package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ergodic/ergodic/datasets/internal/grid"
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// An offer is something that a column could be read as. It is made only if the values allow it,
// and always on the condition that it is true, which only the user knows.
type offer struct {
	quantity    meaning.Quantity
	name, holds string
	allows      func(groups []Group) bool
}

var offers = []offer{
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
	{meaning.Fertility, "fertility per 10000", "births per 10,000 women per year", func(g []Group) bool { return largest(g) >= 600 && largest(g) < 6000 && fertileAges(g) }},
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
	return fmt.Sprintf("%s: no column of numbers is recognised among %s. %s", t.At(t.layout.Line), field.List(t.Headers()), advice)
}

// Advice lists the columns that were not understood, with the calls that would read them as
// one of the wanted quantities, or as anything if wanted is nil. It is "" if there are none.
func Advice(tables []*Table, wanted []meaning.Quantity) string {
	var headers, ifs []string
	for _, t := range tables {
		if t.uncomputed != "" { // which is likelier to be the cause than any header
			return "In " + t.Name + ", " + t.uncomputed
		}
		var unknown []*Column
		for _, c := range t.Columns(meaning.Unknown) {
			if !slices.Contains(headers, field.Quote(c.Header)) && !t.ofNoUse(c) {
				headers = append(headers, field.Quote(c.Header))
				unknown = append(unknown, c)
			}
		}
		for _, o := range offers {
			if wanted == nil && o.quantity != meaning.Exposure || slices.Contains(wanted, o.quantity) {
				ifs = append(ifs, o.to(unknown)...)
			}
		}
	}
	if headers == nil {
		return ""
	}
	if ifs == nil {
		ifs = []string{"if one holds what is needed, name it with " + HowColumn}
	}
	if len(headers) > 20 {
		headers = append(headers[:20], "…")
	}
	return fmt.Sprintf("Not understood, and so not used: %s; %s", strings.Join(headers, ", "), strings.Join(ifs[:min(len(ifs), 6)], "; "))
}

// CaptionAdvice says how to read as the population a column such as "women" that a title or a name made something else. It is "" if there is none.
func CaptionAdvice(tables []*Table) string {
	for _, t := range tables {
		for _, c := range t.columns {
			byCaption := c.open != meaning.Unknown && !c.Chosen && t.layout.Caption != ""
			if byCaption && c.Quantity.Counted() && c.Quantity != meaning.Counts {
				return fmt.Sprintf("The numbers under %s are read as %s, as %s says; if they are the population, add %s", field.Quote(c.Header), c.Quantity, t.layout.Caption, c.Call("population"))
			}
		}
	}
	return ""
}

// to makes the offer for those of some columns whose values allow it. Where several do, they may be
// the men and the women, so it names none of them.
func (o offer) to(columns []*Column) []string {
	var fitting []*Column
	var calls []string
	for _, c := range columns {
		if groups := c.numbers(); len(groups) > 0 && o.allows(groups) && !slices.Contains(calls, c.Call(o.name)) {
			fitting = append(fitting, c)
			calls = append(calls, c.Call(o.name))
		}
	}
	if len(fitting) == 0 {
		return nil
	}
	c := fitting[0]
	if len(fitting) > 1 {
		return []string{fmt.Sprintf("if one of them holds %s%s, add %s with its header", o.holds, c.whose(o.quantity), c.Table.call("HEADER", o.name))}
	}
	return []string{fmt.Sprintf("if %s %s%s, add %s", c.subject(), o.holds, c.whose(o.quantity), calls[0])}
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

// MayBeRates reports a column of events that its own header does not name so, or whose numbers are not whole.
func (c *Column) MayBeRates() bool {
	fractional := slices.ContainsFunc(c.numbers(), func(g Group) bool { return g.Value != math.Trunc(g.Value) })
	return fractional || c.open != meaning.Unknown && !c.Chosen
}

// HowToZero writes the calls that read the column's missing values as 0.
func (c *Column) HowToZero() string {
	t := c.Table
	if t.sheet == nil || t.layout.Age < 0 || t.layout.Indicator >= 0 {
		return "replace it by 0"
	}
	return fmt.Sprintf(`replace it by 0 in the file, or read t := demog.Must(%s) and then datasets.FromTable(t.Recode(%q, "", "0"))`,
		grid.Call(t.sheet, t.path, t.choice.Form), c.Header)
}

// call writes a choice of column, for this file or sheet alone if others are read with it.
func (t *Table) call(header, as string) string { return t.choiceCall("Column", header, as) }

// choiceCall writes a choice that has two arguments, in Go and as a flag.
func (t *Table) choiceCall(name, of, as string) string {
	method := fmt.Sprintf(".%s(%q, %q)", name, of, as)
	flag := "--" + strings.ToLower(name) + " " + shellWord(of+"="+as)
	if in := t.address; in != "" {
		method = fmt.Sprintf(".In(%q)", in) + method
		flag = "--in " + shellWord(in) + " " + flag
	}
	if t.ByNames { // no command makes such a table
		return method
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
	sep := head.Separator()
	rows := head.Rows(sep)
	line, headerRows := grid.Start(head.Sheet)
	top := slices.IndexFunc(rows, func(r text.Row) bool { return r.Line == line })
	saidAge := slices.ContainsFunc(head.Renames, func(p layout.Pair) bool { return p.Value == "age" })
	if top >= 0 && top+headerRows < len(rows) && !saidAge {
		data := rows[top+headerRows:]
		for j := range data[0].Cells {
			name := fmt.Sprint("#", j+1)
			if own := rows[top].At(j); headerRows == 1 && own != "" && len(rows[top].Cells) == len(data[0].Cells) {
				name = own
			}
			numbersTheRows := strings.HasPrefix(name, "#") && data[0].At(j) == "1"
			if isAge(name) || numbersTheRows || !risingAges(data, j) {
				continue
			}
			advice := fmt.Sprintf("if %s holds the ages, add %s", field.Quote(name), t.call(name, "age"))
			if headerRows == 0 {
				return fmt.Errorf("%w. A table needs a header, or else each column named by its place; %s, and so on for the others", matrix.ErrNone, advice)
			}
			if headerRows > 1 {
				return fmt.Errorf("%w. No header names the ages; %s", matrix.ErrNone, advice)
			}
			t.layout = head.Over(sep, line, rows[top].Cells...)
			return fmt.Errorf("%w. Line %d has the columns %s, of which none is understood as age; %s", matrix.ErrNone, line, field.List(rows[top].Cells), advice)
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
	labels := text.Distinct(rows, column)
	spellings := field.AgesFromNumbers(labels)
	for i, cell := range labels {
		if age, ok := field.ParseAge(cmp.Or(spellings[cell], cell)); ok && age.Kind < field.Rest {
			ages = append(ages, age.From)
		} else if !ok && len(ages) < 3 && cell != "" && i > 0 {
			return false
		}
	}
	return len(ages) >= 3 && ages[0] <= 20 && slices.IsSorted(ages[:min(len(ages), 8)]) && !slices.ContainsFunc(ages, func(age float64) bool { return age != float64(int(age)) })
}
