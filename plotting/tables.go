package plotting

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// A table is the contents of a chart's data. Only its columns of numbers are to be drawn.
type table struct {
	display.Data
	whole display.Data // with the columns of text too
}

type tables []table

// numbers finds a column to draw.
func (t table) numbers(function, name string) display.Column {
	c := t.column(function, name)
	if c.Values == nil {
		fail("%s finds no column of numbers named %q: that one holds text", function, name)
	}
	return c
}

func (t table) column(function, name string) display.Column {
	c, err := t.whole.Find(name)
	if err != nil {
		fail("%s: %v", function, err)
	}
	return c
}

// rows returns the table of some rows, which keep their names.
func (t table) rows(rows []int) table {
	for _, d := range []*display.Data{&t.Data, &t.whole} {
		d.Index, d.Labels = rowset.Pick(d.Index, rows), rowset.Pick(d.Labels, rows)
		for _, columns := range []*[]display.Column{&d.Columns, &d.About} {
			*columns = slices.Clone(*columns)
			for j, c := range *columns {
				(*columns)[j].Values, (*columns)[j].Text = rowset.Pick(c.Values, rows), rowset.Pick(c.Text, rows)
			}
		}
	}
	return t
}

func (t table) size() int { return len(t.Columns[0].Values) }

func read(function string, data ...display.Tabular) tables {
	if len(data) == 0 {
		fail("%s needs a table to draw", function)
	}
	var all tables
	for _, item := range data {
		if v := reflect.ValueOf(item); item == nil || v.Kind() == reflect.Pointer && v.IsNil() {
			fail("%s was given nil instead of a table", function)
		}
		whole := item.Table().Data()
		d := whole
		d.Columns = slices.DeleteFunc(slices.Clone(d.Columns), func(c display.Column) bool { return len(c.Values) == 0 })
		if len(d.Columns) == 0 {
			fail("%s finds no numbers in the table %q", function, d.Title)
		}
		all = append(all, table{d, whole})
	}
	return all
}

// index returns each row's number, or else its position from 1.
func index(d display.Data) []float64 {
	if d.Index != nil {
		return d.Index
	}
	return seq.Spaced(1, 1, len(d.Columns[0].Values))
}

// labels returns each row's label, or else its number.
func labels(d display.Data) []string {
	if d.Labels != nil {
		return d.Labels
	}
	var out []string
	for _, v := range index(d) {
		out = append(out, exact(v))
	}
	return out
}

// exact writes a number that a user chose, such as a year, without rounding noise.
func exact(v float64) string {
	if !finite(v) {
		return fmt.Sprint(v)
	}
	return scene.Format(v, 12)
}

// distinct returns the different non-empty values of a field.
func (t tables) distinct(field func(display.Data) string) []string {
	var out []string
	for _, d := range t {
		if s := field(d.Data); s != "" && !slices.Contains(out, s) {
			out = append(out, s)
		}
	}
	return out
}

func (t tables) data() []display.Data {
	var all []display.Data
	for _, d := range t {
		all = append(all, d.Data)
	}
	return all
}

// chart starts a chart that has the tables' title and axis labels.
func (t tables) chart(kind string) *Chart {
	title, _ := t.titles()
	c := newChart(kind, title, scene.AtX, t.data()...)
	c.panel.X.Label = strings.Join(t.distinct(func(d display.Data) string { return d.Header }), "; ")
	c.panel.Y.Label = strings.Join(t.distinct(func(d display.Data) string { return d.Unit }), "; ")
	if name := t.onlyName(); c.panel.Y.Label == "" {
		c.panel.Y.Label = name
	}
	c.panel.Y.Grid = true
	return c
}

// titles splits titles of the form "what: whose" into the parts that all the
// tables share, and what is left of each.
func (t tables) titles() (shared string, own []string) {
	const colon = ": "
	all := t.distinct(func(d display.Data) string { return d.Title })
	isShared := func(part string) bool {
		return !slices.ContainsFunc(all, func(title string) bool { return !slices.Contains(strings.Split(title, colon), part) })
	}
	for _, d := range t {
		own = append(own, strings.Join(slices.DeleteFunc(strings.Split(d.Title, colon), isShared), colon))
	}
	if all != nil {
		parts := slices.DeleteFunc(strings.Split(all[0], colon), func(part string) bool { return !isShared(part) })
		shared = strings.Join(parts, colon)
	}
	return shared, own
}

// onlyName returns the name that all the columns share, if they do.
func (t tables) onlyName() string {
	name := t[0].Columns[0].Heading()
	for _, d := range t {
		if len(d.Columns) > 1 || d.Columns[0].Heading() != name {
			return ""
		}
	}
	return name
}

// marks returns a mark for each column, given each table's x. Columns of one
// name are told apart by their tables' titles.
func (t tables) marks(kind scene.Kind, x [][]float64) []scene.Mark {
	count := map[string]int{}
	for _, d := range t {
		for _, c := range d.Columns {
			count[c.Heading()]++
		}
	}
	_, titles := t.titles()
	var marks []scene.Mark
	var names []string
	for i, d := range t {
		for _, c := range d.Columns {
			name := c.Heading()
			if titles[i] != "" && (count[name] > 1 || name == "") {
				name = titles[i]
				if t.onlyName() == "" && c.Name != "" {
					name += ": " + c.Heading()
				}
			}
			names = append(names, name)
			marks = append(marks, scene.Mark{Kind: kind, X: x[i], Y: c.Values, Style: scene.Nth(len(marks)), Keyed: true})
		}
	}
	for i, name := range unique(names, "Series") {
		marks[i].Name = name
		marks[i].Keyed = len(marks) > 1
	}
	return marks
}

// unique numbers the names that repeat or are empty.
func unique(names []string, unnamed string) []string {
	out, seen := make([]string, len(names)), map[string]bool{}
	for i, name := range names {
		if name == "" {
			name = unnamed + " " + strconv.Itoa(i+1)
		}
		out[i] = name
		for n := 2; seen[out[i]]; n++ {
			out[i] = name + " (" + strconv.Itoa(n) + ")"
		}
		seen[out[i]] = true
	}
	return out
}

// place sets up the x axis, and returns the place of each table's rows on it:
// their numbers where all have some, unless rows are wanted as categories.
func (t tables) place(c *Chart, categories bool) [][]float64 {
	x := make([][]float64, len(t))
	if categories || slices.ContainsFunc(t, func(d table) bool { return d.Index == nil && d.Labels != nil }) {
		return t.categorise(c)
	}
	for i, d := range t {
		x[i] = index(d.Data)
	}
	c.x.tight = true
	return x
}

// categorise lists the rows of all the tables on the x axis, matched by label.
func (t tables) categorise(c *Chart) [][]float64 {
	type row struct {
		label  string
		repeat int
	}
	var rows []row
	number, ofTable := map[row]float64{}, make([][]row, len(t))
	numbered := true
	for i, d := range t {
		numbered = numbered && (d.Index != nil || d.Labels == nil)
		seen, numbers := map[string]int{}, index(d.Data)
		for j, label := range labels(d.Data) {
			r := row{label, seen[label]}
			seen[label]++
			if _, ok := number[r]; !ok {
				rows, number[r] = append(rows, r), numbers[j]
			}
			ofTable[i] = append(ofTable[i], r)
		}
	}
	if numbered && len(t) > 1 {
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(number[a], number[b]) })
	}
	position := map[row]float64{}
	for i, r := range rows {
		position[r] = float64(i)
		c.panel.X.Categories = append(c.panel.X.Categories, r.label)
		if numbered {
			c.x.index = append(c.x.index, number[r])
		}
	}
	c.panel.X.Ordered = numbered
	x := make([][]float64, len(t))
	for i := range t {
		for _, r := range ofTable[i] {
			x[i] = append(x[i], position[r])
		}
	}
	return x
}
