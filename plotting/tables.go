package plotting

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// A table is a display table's data, and which of its columns the chart draws.
type table struct {
	display.Data
	drawn []drawnColumn
}

type drawnColumn struct {
	column int    // its place in Columns
	name   string // in place of its own heading, or ""
}

// series returns the columns to draw.
func (t table) series() []display.Column {
	return seq.Map(t.drawn, func(d drawnColumn) display.Column {
		c := t.Columns[d.column]
		if d.name != "" {
			return display.Column{Name: d.name, Values: c.Values}
		}
		return c
	})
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
	c, err := t.Find(name)
	if err != nil {
		fail("%s: %v", function, err)
	}
	return c
}

// rows returns the table of some rows, which keep their names.
func (t table) rows(rows []int) table { return table{t.Pick(rows), t.drawn} }

func (t table) size() int { return len(t.Columns[t.drawn[0].column].Values) }

func read(function string, data ...display.Tabular) tables {
	if len(data) == 0 {
		fail("%s needs a table to draw", function)
	}
	var all tables
	for _, item := range data {
		if v := reflect.ValueOf(item); item == nil || v.Kind() == reflect.Pointer && v.IsNil() {
			fail("%s was given nil instead of a table", function)
		}
		t := table{Data: item.Table().Data()}
		for j, c := range t.Columns {
			if len(c.Values) > 0 {
				t.drawn = append(t.drawn, drawnColumn{column: j})
			}
		}
		if t.drawn == nil {
			fail("%s finds no numbers in the table %q", function, t.Title)
		}
		all = append(all, t)
	}
	return all
}

// index returns each row's number, or else its position from 1.
func (t table) index() []float64 {
	if t.Index != nil {
		return t.Index
	}
	return seq.Spaced(1, 1, t.size())
}

// labels returns each row's label, or else its number.
func (t table) labels() []string {
	if t.Labels != nil {
		return t.Labels
	}
	return seq.Map(t.index(), exact)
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
	return seq.Map(t, func(one table) display.Data { return one.Data })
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
	name := t[0].series()[0].Heading()
	for _, d := range t {
		if len(d.drawn) > 1 || d.series()[0].Heading() != name {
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
		for _, c := range d.series() {
			count[c.Heading()]++
		}
	}
	_, titles := t.titles()
	var marks []scene.Mark
	var names []string
	for i, d := range t {
		for _, c := range d.series() {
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
	out := make([]string, len(names))
	seen := map[string]bool{}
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
