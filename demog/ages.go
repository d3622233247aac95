package demog

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/display"
)

// Ages describes the groups of a model, vector or life table.
type Ages struct {
	n      int
	width  float64   // years; 0 if unknown or unequal
	bounds []float64 // a life table's n+1 limits, the last +Inf if open
	open   bool
	labels []string
	header string // for groups that are not ages or stages
}

// Len returns the number of groups.
func (a Ages) Len() int { return a.n }

// Width returns the width of a group in years. It is 1, for one step, if no
// width was given, and 0 for a life table whose groups are unequal.
func (a Ages) Width() float64 {
	if !a.inYears() {
		return 1
	}
	return a.width
}

// Open reports whether the last group has no upper age.
func (a Ages) Open() bool { return a.open }

func (a Ages) inYears() bool { return a.width > 0 || a.bounds != nil }

func (a Ages) start(j int) float64 {
	if a.bounds != nil {
		return a.bounds[j]
	}
	return float64(j) * a.Width()
}

// Starts returns the age at which each group begins.
func (a Ages) Starts() []float64 { return fill(a.n, a.start) }

// Header says what the groups are: "Age (years)", "Age group" or "Stage".
func (a Ages) Header() string {
	switch {
	case a.header != "":
		return a.header
	case a.inYears():
		return "Age (years)"
	case slices.ContainsFunc(a.labels, func(label string) bool { return label == "" || label[0] < '0' || label[0] > '9' }):
		return "Stage"
	}
	return "Age group"
}

// Labels returns the groups' names, such as "0–4" and "85+".
func (a Ages) Labels() []string { return fill(a.n, a.label) }

func (a Ages) label(j int) string {
	if a.labels != nil {
		return a.labels[j]
	}
	from, to := a.start(j), a.start(j+1)
	if !a.inYears() {
		from, to = from+1, to+1
	}
	name := strconv.FormatFloat(math.Round(from*1000)/1000, 'f', -1, 64)
	switch {
	case a.open && j == a.n-1:
		return name + "+"
	case to-from > 1 && from == math.Trunc(from) && to == math.Trunc(to):
		return fmt.Sprintf("%s–%.0f", name, to-1)
	}
	return name
}

// place names group j in a message.
func (a Ages) place(j int) string {
	switch {
	case a.inYears():
		return "at age " + a.label(j)
	case a.labels != nil:
		return fmt.Sprintf("in group %d (%s)", j+1, a.labels[j])
	}
	return fmt.Sprintf("in age group %d", j+1)
}

// timeUnit is the unit of durations.
func (a Ages) timeUnit() string {
	if a.inYears() {
		return "years"
	}
	return "steps"
}

// first returns the first n groups.
func (a Ages) first(n int) Ages {
	if n < a.n {
		a.n, a.open = n, false
		if a.labels != nil {
			a.labels = a.labels[:n]
		}
	}
	return a
}

// pick returns some of the groups, given in rising order.
func (a Ages) pick(groups []int) Ages {
	if groups[len(groups)-1] == len(groups)-1 {
		return a.first(len(groups))
	}
	return Ages{n: len(groups), labels: fill(len(groups), func(i int) string { return a.label(groups[i]) })}
}

// countBelow returns the number of groups under an age, which must be a limit between groups.
func (a Ages) countBelow(age float64) int {
	if math.IsInf(age, 1) {
		return a.n
	}
	for j := 0; j <= a.n; j++ {
		if math.Abs(a.start(j)-age) < 1e-9 && (j < a.n || !a.open) {
			return j
		}
	}
	refuse("no age group begins or ends at age %v: the groups are %s", age, a.describe())
	return 0
}

func (a Ages) describe() string {
	if a.n <= 4 {
		return fmt.Sprint(a.Labels())
	}
	return fmt.Sprintf("[%s %s … %s]", a.label(0), a.label(1), a.label(a.n-1))
}

// differ reports whether two sets of groups are known to be different.
func (a Ages) differ(b Ages) bool {
	return a.n != b.n ||
		(a.inYears() && b.inYears() && !slices.Equal(a.Starts(), b.Starts())) ||
		(a.labels != nil && b.labels != nil && !slices.Equal(a.labels, b.labels))
}

func (a Ages) match(b Ages) {
	if a.differ(b) {
		refuse("the age groups differ: one has %d groups, %s, and the other %d, %s", a.n, a.describe(), b.n, b.describe())
	}
}

// table starts a table with a row for each group.
func (a Ages) table(title string) *display.Table {
	t := display.NewTable(title).Rows(a.Header(), a.Labels()...)
	switch {
	case a.inYears():
		return t.Index(a.Header(), a.Starts())
	case a.labels == nil:
		return t.Index(a.Header(), counting(1, a.n))
	}
	return t
}

// fill returns f(0), …, f(n-1).
func fill[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// counting returns n consecutive whole numbers.
func counting(from, n int) []float64 {
	return fill(n, func(i int) float64 { return float64(from + i) })
}

// titled puts the name of a model or population after a title.
func titled(title, name string) string {
	if name == "" {
		return title
	}
	return title + ": " + name
}

// addByAge adds to t one column for each age group, from rows that each hold all ages.
func addByAge(t *display.Table, ages Ages, rows [][]float64) *display.Table {
	for j, label := range ages.Labels() {
		t = t.Column(label, fill(len(rows), func(i int) float64 { return rows[i][j] }))
	}
	return t
}
