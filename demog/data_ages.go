package demog

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Ages describes the groups of a model, vector or life table.
type Ages struct {
	n       int
	width   float64 // 0 if unknown or unequal
	time    timeUnit
	bounds  []float64 // a life table's n+1 limits, the last +Inf if open
	spans   []span    // those of a model whose groups do not simply follow from age 0
	open    bool
	partial bool // the population has other groups too
	stages  bool // they are those of a matrix that is not one of ages
	labels  []string
	header  string // for groups that are not ages or stages
}

// A span is the ages from one up to another.
type span struct{ from, to float64 }

// Len returns the number of groups.
func (a Ages) Len() int { return a.n }

// Width returns the width of a group, in years unless [WithTimeUnit] says otherwise. It is 1, for one step, if no
// width was given, and 0 for a life table whose groups are unequal.
func (a Ages) Width() float64 {
	if !a.timed() {
		return 1
	}
	return a.width
}

// Open reports whether the last group has no upper age.
func (a Ages) Open() bool { return a.open }

// closed returns the number of groups that have an upper age.
func (a Ages) closed() int {
	if a.open {
		return a.n - 1
	}
	return a.n
}

// find returns the group with a name as it is written, or else in any letter case and with either kind of dash.
func (a Ages) find(name string) int {
	labels := a.Labels()
	plain := func(label string) string { return strings.ToLower(strings.ReplaceAll(label, "–", "-")) }
	meant := spelling.Meant(name, labels, plain)
	switch {
	case meant == nil:
		refuse("there is no stage %q; %s", name, spelling.Choices(name, labels))
	case len(meant) > 1:
		refuse("the stage %q may be any of %q; write it as one of those", name, meant)
	}
	return slices.Index(labels, meant[0])
}

// timed reports whether the groups have a length in some unit of time.
func (a Ages) timed() bool { return a.width > 0 || a.bounds != nil }

// areYears reports groups whose length is known, and is in years, as all that is about people needs.
func (a Ages) areYears() bool { return a.timed() && a.time == inYears }

func (a Ages) start(j int) float64 { return a.span(j).from }
func (a Ages) end(j int) float64   { return a.span(j).to }

func (a Ages) span(j int) span {
	switch {
	case a.bounds != nil:
		return span{a.bounds[j], a.bounds[j+1]}
	case a.spans != nil:
		return a.spans[j]
	}
	return span{float64(j) * a.Width(), float64(j+1) * a.Width()}
}

// Starts returns the age at which each group begins.
func (a Ages) Starts() []float64 { return seq.Of(a.n, a.start) }

// Header says what the groups are: "Age (years)", "Age group" or "Stage".
func (a Ages) Header() string {
	switch {
	case a.header != "":
		return a.header
	case a.areStages(), a.stages && !a.timed():
		return "Stage"
	case a.timed():
		return "Age (" + a.time.plural() + ")"
	}
	return "Age group"
}

// areStages reports groups with names that are not ages, whatever the length of a step.
func (a Ages) areStages() bool { return slices.ContainsFunc(a.labels, notAnAge) }

func notAnAge(label string) bool { return label == "" || label[0] < '0' || label[0] > '9' }

// String says how many groups there are, and names the first and the last.
func (a Ages) String() string {
	if a.n == 0 {
		return "no groups"
	}
	labels := a.Labels()
	if a.n > 6 {
		labels = []string{labels[0], labels[1], "…", labels[a.n-1]}
	}
	return fmt.Sprintf("%s: %s (%d in all)", a.Header(), strings.Join(labels, ", "), a.n)
}

// Labels returns the groups' names, such as "0–4" and "85+".
func (a Ages) Labels() []string { return seq.Of(a.n, a.label) }

func (a Ages) label(j int) string {
	if a.labels != nil {
		return a.labels[j]
	}
	from, to := a.start(j), a.end(j)
	if !a.timed() {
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
	case a.stages && a.labels == nil:
		return fmt.Sprintf("in stage %d", j+1)
	case a.timed() && !a.areStages():
		return "at age " + a.label(j)
	case a.labels != nil:
		return fmt.Sprintf("in group %d (%s)", j+1, a.labels[j])
	}
	return fmt.Sprintf("in age group %d", j+1)
}

// timeUnit is the unit of durations.
func (a Ages) timeUnit() string {
	if a.timed() {
		return a.time.plural()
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

// pick returns some of the groups, given in rising order. Each keeps its ages and its name.
func (a Ages) pick(groups []int) Ages {
	last := groups[len(groups)-1]
	if last == len(groups)-1 {
		return a.first(len(groups))
	}
	picked := a
	picked.n = len(groups)
	picked.open = a.open && last == a.n-1
	picked.spans = seq.Of(len(groups), func(i int) span { return a.span(groups[i]) })
	if a.labels != nil {
		picked.labels = seq.Of(len(groups), func(i int) string { return a.labels[groups[i]] })
	}
	return picked
}

// extent says which groups these are, in a sentence.
func (a Ages) extent() string {
	if !a.timed() || a.spans != nil || a.n == 0 {
		return "the groups " + a.describe()
	}
	all := Ages{n: 1, bounds: []float64{a.start(0), a.end(a.n - 1)}}
	if label := all.label(0); strings.Contains(label, "–") {
		return "ages " + label
	}
	return fmt.Sprintf("the ages under %v", all.bounds[1])
}

// shareUnit names the total that shares of these groups are of.
func (a Ages) shareUnit() string {
	if a.partial {
		return "Share of " + a.extent()
	}
	return "Share of the total"
}

// covering notes, under a table of sums over the groups, that these are not all there are.
func (a Ages) covering(t *display.Table) *display.Table {
	if a.partial {
		return t.Note("Over " + a.extent() + " only.")
	}
	return t
}

// countBelow returns the number of groups under an age, which must be a limit between groups.
func (a Ages) countBelow(age float64) int {
	if math.IsInf(age, 1) {
		return a.n
	}
	before := 0.0
	for j := range a.n {
		beginsThere := math.Abs(a.start(j)-age) < 1e-9
		amongDropped := a.spans != nil && age > before-1e-9 && age < a.start(j)
		if beginsThere || amongDropped {
			return j
		}
		before = a.end(j)
	}
	if math.Abs(before-age) < 1e-9 && !a.open {
		return a.n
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
	if a.n != b.n || a.differInTime(b) {
		return true
	}
	bothHaveAges := a.timed() && b.timed() || a.spans != nil && b.spans != nil
	if bothHaveAges && !slices.Equal(a.Starts(), b.Starts()) {
		return true
	}
	return a.labels != nil && b.labels != nil && !slices.Equal(a.labels, b.labels)
}

func (a Ages) differInTime(b Ages) bool { return a.timed() && b.timed() && a.time != b.time }

func (a Ages) match(b Ages) {
	if a.differInTime(b) {
		refuse("the ages are in %s in one, and in %s in the other", a.timeUnit(), b.timeUnit())
	}
	if a.differ(b) {
		refuse("the age groups differ: one has %d groups, %s, and the other %d, %s", a.n, a.describe(), b.n, b.describe())
	}
}

// rows gives a table a row for each group, for numbers that are of the whole group.
func (a Ages) rows(t *display.Table) *display.Table {
	t = a.rowsAtStarts(t)
	if a.areStages() || !a.timed() {
		return t
	}
	ends := seq.Of(a.n, a.end)
	if last := a.n - 1; math.IsInf(ends[last], 1) { // an open group is drawn as wide as the one before it
		ends[last] = 2*a.start(last) - a.start(max(last-1, 0))
	}
	return t.UpTo(ends)
}

// rowsAtStarts is rows for numbers that are of the exact age at which each group begins, as lx is.
func (a Ages) rowsAtStarts(t *display.Table) *display.Table {
	t = t.Rows(a.Header(), a.Labels()...)
	switch {
	case a.areStages():
	case a.timed():
		return t.Index(a.Header(), a.Starts())
	case a.labels == nil:
		return t.Index(a.Header(), seq.Of(a.n, func(j int) float64 { return a.start(j) + 1 }))
	}
	return t
}

// addByAge adds to t one column for each age group, from rows that each hold all ages.
func addByAge(t *display.Table, ages Ages, rows [][]float64) *display.Table {
	for j, label := range ages.Labels() {
		t = t.Column(label, seq.Of(len(rows), func(i int) float64 { return rows[i][j] }))
	}
	return t
}

// between returns the groups from one age up to another.
func (a Ages) between(from, to float64) (low, high int) {
	low = a.countBelow(from)
	high = a.countBelow(to)
	if low >= high {
		refuse("there are no ages from %v up to %v", from, to)
	}
	return low, high
}

// checkByAge returns an error that names the first unusable value and its age group.
func checkByAge(what string, values []float64, ages Ages) error {
	for j, x := range values {
		if !usable(x) {
			return problem("%s %s %s", what, ages.place(j), fault(x))
		}
	}
	return nil
}

// boundedAges describes groups by their limits.
func boundedAges(bounds []float64, time timeUnit) Ages {
	n := len(bounds) - 1
	a := Ages{n: n, bounds: bounds, time: time, open: math.IsInf(bounds[n], 1)}
	for j := range n {
		switch width := bounds[j+1] - bounds[j]; {
		case math.IsInf(width, 1):
		case j == 0:
			a.width = width
		case math.Abs(width-a.width) > 1e-9:
			a.width = 0
			return a
		}
	}
	return a
}
