package display

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// A Row is one row of a table.
type Row struct {
	column func(name string) Column
	i      int
}

// Number returns the row's number in the named column. A missing one is NaN.
func (r Row) Number(name string) float64 {
	c := r.column(name)
	if c.Values == nil {
		refuse("column %q holds text, not numbers; use Text", name)
	}
	return c.Values[r.i]
}

// Text returns the row's cell in the named column, as text.
func (r Row) Text(name string) string { return r.column(name).pick([]int{r.i}).Strings()[0] }

func (t *Table) rows() []Row {
	found := map[string]Column{}
	column := func(name string) Column {
		if _, ok := found[name]; !ok {
			found[name] = t.data.column(name)
		}
		return found[name]
	}
	rows := make([]Row, t.Len())
	for i := range rows {
		rows[i] = Row{column, i}
	}
	return rows
}

// Head keeps the first n rows.
func (t *Table) Head(n int) *Table { return t.keep(n, func(i int) bool { return i < n }) }

// Tail keeps the last n rows.
func (t *Table) Tail(n int) *Table { return t.keep(n, func(i int) bool { return i >= t.Len()-n }) }

// Every keeps the first row and every nth after it.
func (t *Table) Every(n int) *Table { return t.keep(n, func(i int) bool { return i%n == 0 }) }

// Between keeps the rows whose index (year, step or age) is from low to high, both included.
func (t *Table) Between(low, high float64) *Table {
	x := t.data.axis().index
	if x == nil {
		refuse("Between needs rows that are numbers, such as years; use Head or Tail")
	}
	kept := t.keep(1, func(i int) bool { return low <= x[i] && x[i] <= high })
	if kept.Len() == 0 {
		refuse("the table has no row from %v to %v", low, high)
	}
	return kept
}

// Sort orders the rows by a column, and ties by the next. A minus sign, as in "-momentum",
// puts the largest first. Missing values come last either way.
func (t *Table) Sort(names ...string) *Table {
	if len(names) == 0 {
		refuse("Sort needs the name of a column")
	}
	order := seq.Indices(t.Len())
	for _, name := range slices.Backward(names) {
		falling := strings.HasPrefix(name, "-") && !slices.Contains(t.Names(), name)
		if falling {
			name = name[1:]
		}
		t.sortable(name).sort(order, falling)
	}
	return t.pick(order)
}

// sortable finds a column. Rows that have both labels and numbers, as age groups do, go by their numbers.
func (t *Table) sortable(name string) Column {
	if d := t.data; d.find(name) == len(d.Columns) && d.positions != nil {
		return Column{Name: name, Values: d.positions}
	}
	return t.data.column(name)
}

func (c Column) lacks(i int) bool {
	if c.Values == nil {
		return c.Text[i] == ""
	}
	return math.IsNaN(c.Values[i])
}

// sort orders some rows by this column, and leaves ties as they are.
func (c Column) sort(rows []int, falling bool) {
	slices.SortStableFunc(rows, func(a, b int) int {
		switch {
		case c.lacks(a) && c.lacks(b):
			return 0
		case c.lacks(a):
			return 1
		case c.lacks(b):
			return -1
		case falling:
			a, b = b, a
		}
		if c.Values == nil {
			return strings.Compare(strings.ToLower(c.Text[a]), strings.ToLower(c.Text[b]))
		}
		return cmp.Compare(c.Values[a], c.Values[b])
	})
}

// Top keeps the n rows with the largest numbers in a column, the largest first.
func (t *Table) Top(n int, name string) *Table { return t.extreme(n, name, true) }

// Bottom keeps the n rows with the smallest numbers in a column, the smallest first.
func (t *Table) Bottom(n int, name string) *Table { return t.extreme(n, name, false) }

func (t *Table) extreme(n int, name string, largest bool) *Table {
	c := t.numbers(name)
	order := t.where(func(i int) bool { return !c.lacks(i) })
	c.sort(order, largest)
	kept := t.pick(order).Head(n)
	if n < len(order) && c.Values[order[n]] == c.Values[order[n-1]] {
		return kept.Note("The last row ties with one that is left out.")
	}
	return kept
}

// Filter keeps the rows in which a column compares so with a value. The comparison is one of
// == != < <= > >=. With == and != there may be several values. A missing number passes none.
//
//	t.Filter("tfr", "<", 2.1).Filter("region", "==", "Europe", "Asia")
func (t *Table) Filter(name, comparison string, values ...any) *Table {
	passing, known := matchingOrders[comparison]
	equality := comparison == "==" || comparison == "!="
	switch {
	case !known:
		refuse("there is no comparison %q; there are == != < <= > >=", comparison)
	case len(values) == 0 || len(values) > 1 && !equality:
		refuse("the comparison %s needs one value, not %d", comparison, len(values))
	}
	c := t.data.column(name)
	if _, numeric := number(values[0]); numeric {
		c = t.sortable(name)
	}
	matched := make([]bool, t.Len())
	for _, value := range values {
		for i, order := range c.compare(value, equality) {
			matched[i] = matched[i] || slices.Contains(passing, order)
		}
	}
	wantsMatch := comparison != "!="
	kept := t.pick(t.where(func(i int) bool {
		missingNumber := c.Values != nil && c.lacks(i)
		return matched[i] == wantsMatch && !missingNumber
	}))
	if comparison == "==" && len(values) == 1 {
		kept.shared = slices.Concat(t.shared, t.decidedBy(c))
	}
	return kept
}

// matchingOrders holds the results of cmp.Compare that each comparison looks for. != then keeps the other rows.
var matchingOrders = map[string][]int{"==": {0}, "!=": {0}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

// compare returns −1, 0 or 1 for each cell against a value. Text that no cell has is taken for a misspelling.
func (c Column) compare(value any, equality bool) []int {
	x, numeric := number(value)
	text, isText := value.(string)
	switch {
	case c.Values != nil && (!numeric || math.IsNaN(x)):
		refuse("column %q holds numbers, and %#v is not one", c.Name, value)
	case c.Values == nil && (!isText || !equality):
		refuse("column %q holds text, so compare it with == or != and a text in quotation marks", c.Name)
	}
	orders := make([]int, c.size())
	for i := range orders {
		if numeric {
			orders[i] = cmp.Compare(c.Values[i], x)
		} else if !strings.EqualFold(c.Text[i], text) {
			orders[i] = 1
		}
	}
	if isText && len(orders) > 0 && !slices.Contains(orders, 0) {
		refuse("no row has %q in column %q; %s", text, c.Name, spelling.Choices(text, c.Text))
	}
	return orders
}

// FilterFunc keeps the rows for which a function is true.
func (t *Table) FilterFunc(keep func(Row) bool) *Table {
	rows := t.rows()
	return t.pick(t.where(func(i int) bool { return keep(rows[i]) }))
}

func (t *Table) keep(n int, wanted func(i int) bool) *Table {
	if n < 1 {
		refuse("the number of rows must be 1 or more, not %d", n)
	}
	return t.pick(t.where(wanted))
}

func (t *Table) where(wanted func(i int) bool) (rows []int) {
	for i := range t.Len() {
		if wanted(i) {
			rows = append(rows, i)
		}
	}
	return rows
}

// pick returns the table of some rows, in their order.
func (t *Table) pick(rows []int) *Table {
	picked := t.edit(func(d *content) {
		d.rowKeys = d.pick(rows)
		d.Columns = pickColumns(d.Columns, rows)
	})
	picked.rowNotes = rowset.Pick(t.rowNotes, rows)
	return picked
}

func pickColumns(columns []Column, rows []int) (picked []Column) {
	for _, c := range columns {
		picked = append(picked, c.pick(rows))
	}
	return picked
}

func (c Column) pick(rows []int) Column {
	c.Values = rowset.Pick(c.Values, rows)
	c.Text = rowset.Pick(c.Text, rows)
	return c
}
