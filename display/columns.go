package display

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Values returns the numbers of the named column.
func (t *Table) Values(name string) []float64 {
	return slices.Clone(t.numbers(name).Values)
}

// Names returns the names of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.data.Columns))
	for j, c := range t.data.Columns {
		names[j] = c.Name
	}
	return names
}

// Strings returns the cells of the named column as text.
func (t *Table) Strings(name string) []string { return t.data.column(name).Strings() }

func (t *Table) numbers(name string) Column {
	c := t.data.column(name)
	if c.Values == nil {
		refuse("column %q holds text, not numbers", name)
	}
	return c
}

// Keys returns the columns that name the rows.
func (d Data) Keys() []Column {
	if d.About != nil {
		return d.About
	}
	return oneKey(d.Header, d.Index, d.Labels).keys
}

// Find finds a column, or the names of the rows by their header. It answers to its name, to its
// label, and to either as a key in plain letters: "cohen_d1" for "Cohen D₁".
func (d Data) Find(name string) (Column, error) {
	c := content{Columns: d.Columns, rowKeys: keysFrom(d.Keys())}
	j, err := c.search(name)
	if err != nil {
		return Column{}, err
	}
	return c.all()[j], nil
}

func (d content) column(name string) Column { return d.all()[d.find(name)] }

// all returns the columns, and then those that name the rows.
func (d content) all() []Column { return slices.Concat(d.Columns, d.keys) }

// at returns the column at a place in all, to be changed.
func (d *content) at(j int) *Column {
	if j < len(d.Columns) {
		return &d.Columns[j]
	}
	return &d.keys[j-len(d.Columns)]
}

// find returns a column's place in all.
func (d content) find(name string) int {
	j, err := d.search(name)
	if err != nil {
		refuse("%v", err)
	}
	return j
}

func (d content) search(name string) (int, error) {
	all := d.all()
	for _, answers := range []func(c Column) bool{
		func(c Column) bool { return c.Name == name },
		func(c Column) bool { return c.Label != "" && (c.Label == name || c.Heading() == name) },
		func(c Column) bool { return keyOf(c.Name) == name || c.Label != "" && keyOf(c.Label) == name },
	} {
		j := slices.IndexFunc(all, answers)
		if j >= 0 && j < len(d.Columns) && slices.ContainsFunc(d.Columns[j+1:], answers) {
			return 0, fmt.Errorf("the table has two columns named %q; tell them apart with Rename", name)
		}
		if j >= 0 {
			return j, nil
		}
	}
	keys := seq.Map(all, func(c Column) string { // as they are easiest to type
		if strings.ContainsFunc(c.Name, func(r rune) bool { return r > unicode.MaxASCII }) {
			return keyOf(c.Name)
		}
		return c.Name
	})
	return 0, fmt.Errorf("the table has no column %q; %s", name, spelling.Choices(name, keys))
}

var spellOut = sync.OnceValue(func() *strings.Replacer {
	pairs := strings.Fields("λ lambda μ mu σ sigma φ phi ψ psi ρ rho τ tau α alpha β beta δ delta ε epsilon η eta ₜ _t ₓ x ⱼ _j")
	for i, raised := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹") {
		digit := string(rune('0' + i))
		pairs = append(pairs, string(raised), digit, string(rune('₀'+i)), digit)
	}
	return strings.NewReplacer(pairs...)
})

// keyOf spells a name in lower-case letters, digits and underscores. A short symbol is its own key, since lx is not Lx.
func keyOf(name string) string {
	spelt := spellOut().Replace(strings.ToLower(name))
	words := strings.FieldsFunc(spelt, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if key := strings.Join(words, "_"); len(key) > 2 {
		return key
	}
	return name
}

// Label gives a column the heading that tables and charts show, and its own unit, which may be "".
// It still answers to its name, and a CSV still has that.
func (t *Table) Label(name, label, unit string) *Table {
	j := t.data.find(name)
	return t.edit(func(d *content) {
		switch n := len(d.Columns); {
		case j < n:
			d.Columns[j].Label, d.Columns[j].Unit = label, unit
		case d.byColumns:
			d.keys[j-n].Label, d.keys[j-n].Unit = label, unit
		default:
			d.keys[0].Name = Column{Label: label, Unit: unit}.Heading()
		}
	})
}

// Select keeps the named columns, in the order given, and whatever names the rows. It chooses a range with
// "1990:2020", and all columns but one with "-age".
//
// A column that only says more about each row, as a region does about a place, is no longer shown unless it is named.
// It still serves GroupBy and charts, and a CSV has it.
func (t *Table) Select(names ...string) *Table {
	var chosen []int
	if len(names) > 0 {
		chosen = t.choose(names)
	}
	var dropped []string
	for j, c := range t.data.Columns {
		if !slices.Contains(chosen, j) {
			dropped = append(dropped, c.Name)
		}
	}
	return t.withoutNotesOn(dropped).edit(func(d *content) {
		n := len(d.Columns)
		for k := range d.keys {
			d.keys[k].lore.unselected = !slices.Contains(chosen, n+k)
		}
		d.Columns = []Column{}
		for _, j := range chosen {
			if j < n {
				d.Columns = append(d.Columns, t.data.Columns[j])
			}
		}
	})
}

// Drop leaves out the named columns, which may be among those that name the rows.
func (t *Table) Drop(names ...string) *Table {
	for _, name := range names {
		j := t.data.find(name)
		t = t.withoutNotesOn([]string{t.data.all()[j].Name}).edit(func(d *content) {
			if n := len(d.Columns); j < n {
				d.Columns = slices.Delete(d.Columns, j, j+1)
			} else {
				d.rowKeys = keysFrom(slices.Delete(d.keys, j-n, j-n+1))
			}
		})
	}
	return t
}

// replaced returns the table with another column in the place of the named one.
func (t *Table) replaced(name string, c Column) *Table {
	j := t.data.find(name)
	return t.edit(func(d *content) { *d.at(j) = c })
}

// needOnce refuses a table in which a new column has the name of another.
func (t *Table) needOnce(names ...string) {
	for _, name := range names {
		others := slices.DeleteFunc(t.data.all(), func(c Column) bool { return c.Name != name })
		if len(others) > 1 && name != "" {
			refuse("the table has a column %q already; give the new one another name", name)
		}
	}
}

// choose returns the places in all of some columns. "1990:2020" is those two and all between. Names that
// start with a minus sign, if no others are given, choose all the columns of data but those.
func (t *Table) choose(names []string) []int {
	if len(names) == 0 {
		refuse("name at least one column")
	}
	var chosen, spared []int
	for _, name := range names {
		if _, err := t.data.search(name); err != nil && strings.HasPrefix(name, "-") {
			spared = append(spared, t.span(name[1:])...)
		} else {
			chosen = append(chosen, t.span(name)...)
		}
	}
	if chosen == nil {
		chosen = seq.Indices(len(t.data.Columns))
	}
	var places []int
	for _, j := range chosen {
		if !slices.Contains(spared, j) && !slices.Contains(places, j) {
			places = append(places, j)
		}
	}
	return places
}

// span returns the place of one column, or those of a range of them.
func (t *Table) span(name string) []int {
	from, to, isRange := strings.Cut(name, ":")
	if _, err := t.data.search(name); err == nil || !isRange {
		return []int{t.data.find(name)}
	}
	first, last := t.data.find(from), t.data.find(to)
	if last < first {
		refuse("in the range %q, the column %q comes before %q", name, to, from)
	}
	return seq.Of(last-first+1, func(i int) int { return first + i })
}
