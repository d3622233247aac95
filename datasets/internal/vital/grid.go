package vital

import (
	"math"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
)

// A grid is equal age groups from 0 to top, and perhaps an open one from there.
type grid struct {
	width, top float64
	open       bool
}

func (g grid) groups() []table.Group {
	closed := int(math.Round(g.top / g.width))
	groups := make([]table.Group, 0, closed+1)
	for i := range closed {
		groups = append(groups, table.Group{From: float64(i) * g.width, To: float64(i+1) * g.width})
	}
	if g.open {
		groups = append(groups, table.Group{From: g.top, To: math.Inf(1)})
	}
	return groups
}

// top is the age at which a series ends, or its open group begins.
func top(series *table.Series) float64 {
	if last := series.Last(); !last.Open() {
		return last.To
	}
	return series.Last().From
}

// usualWidth is the width that most closed groups have, or 1 if none is closed.
func usualWidth(groups []table.Group) float64 {
	count := map[float64]int{}
	best := 1.0
	for _, g := range groups {
		if w := math.Round(g.Width()*1e9) / 1e9; !g.Open() {
			count[w]++
			if count[w] >= count[best] {
				best = w
			}
		}
	}
	return best
}

func multiple(a, of float64) bool { return table.Same(a/of, math.Round(a/of)) }

// commonWidth returns the width of groups that are equal and start at age 0. The
// abridged groups 0 and 1-4 count as one.
func commonWidth(series *table.Series) (float64, error) {
	groups := series.Groups
	if groups[0].From != 0 {
		return 0, series.Fault(groups[0], "the ages start here, but a projection matrix needs equal age groups from 0")
	}
	if groups[0].Open() {
		return 0, series.Fault(groups[0], "there is only one age group")
	}
	width := groups[0].Width()
	if len(groups) > 1 && groups[0].To == 1 && groups[1].To == 5 {
		width, groups = 5, groups[2:]
	}
	for _, g := range groups {
		if !g.Open() && !table.Same(g.Width(), width) {
			return 0, series.Fault(g, "this group is %s years wide and the first is %s, but a projection matrix needs equal age groups from 0", field.Plain(g.Width()), field.Plain(width))
		}
	}
	return width, nil
}

// commonGrid finds the narrowest groups that mortality, fertility and the counts,
// which may be nil, all fill.
func (s *Set) commonGrid(life, fertility, counts *table.Series) (grid, error) {
	whole := []*table.Series{life}
	if counts != nil {
		whole = append(whole, counts)
	}
	g := grid{top: math.Inf(1), open: true}
	widths := make([]float64, len(whole))
	for i, series := range whole {
		var err error
		widths[i], err = commonWidth(series)
		if err != nil {
			return g, err
		}
		g.width = max(g.width, widths[i])
		g.top = min(g.top, top(series))
		g.open = g.open && series.Last().Open()
	}
	if len(fertility.Groups) > 1 {
		g.width = max(g.width, usualWidth(fertility.Groups))
	}
	g.top = math.Floor(g.top/g.width+1e-9) * g.width
	for i, series := range whole {
		switch {
		case !multiple(g.width, widths[i]) || g.top == 0:
			return g, series.Errorf("its groups of %s years do not fill the groups of %s years that the other data has", field.Plain(widths[i]), field.Plain(g.width))
		case !table.Same(widths[i], g.width):
			s.note("%s: the groups of the %s are joined from a width of %s to %s years, to match the other data", series.Table.Name, series.Quantity, field.Plain(widths[i]), field.Plain(g.width))
		}
		switch {
		case g.open && top(series) > g.top+1e-9:
			s.note("%s: the oldest groups of the %s are joined as %s+, to match the other data", series.Table.Name, series.Quantity, field.Plain(g.top))
		case !g.open && series.Last().To > g.top+1e-9:
			s.note("%s: the %s from age %s on are left out, because the other data stops there", series.Table.Name, series.Quantity, field.Plain(g.top))
		}
	}
	return g, nil
}

// add sums narrow groups into those of a grid that they fill.
func add(narrow []table.Group, g grid) []table.Group {
	groups := g.groups()
	for _, n := range narrow {
		i := int(n.From/g.width + 1e-9)
		if g.open {
			i = min(i, len(groups)-1)
		}
		if i < len(groups) {
			groups[i].Value += n.Value
		}
	}
	return groups
}

// average gives each group of a grid the mean of the rates at its ages, which
// keeps the total fertility rate.
func (s *Set) average(f *table.Series, g grid) ([]float64, error) {
	groups := g.groups()
	rates := make([]float64, len(groups))
	for _, from := range f.Groups {
		if from.Value == 0 {
			continue
		}
		fills := multiple(from.From, g.width) && multiple(from.To, g.width)
		first := int(from.From/g.width + 1e-9)
		switch {
		case from.To > g.top+1e-9 && (!g.open || !table.Same(from.From, g.top) || from.To < f.Last().To):
			return nil, f.Fault(from, "there is fertility here, but the other data has no separate ages from %s on", field.Plain(g.top))
		case from.To > g.top+1e-9:
			rates[first] = from.Value
			continue
		case !fills && from.To > float64(first+1)*g.width+1e-9:
			return nil, f.Fault(from, "this group straddles the %s-year groups that start at age 0; write each age as the first of its group, or as a range", field.Plain(g.width))
		case from.Width() > g.width+1e-9:
			s.note("%s: the fertility rate at ages %s is used for each age group within them", f.Table.Name, from)
		case !fills:
			s.note("%s: fertility is averaged over groups of %s years, to match the other data", f.Table.Name, field.Plain(g.width))
		}
		for i := first; i < len(groups) && groups[i].From < from.To-1e-9; i++ {
			rates[i] += from.Value * min(1, from.Width()/g.width)
		}
	}
	return rates, nil
}

// labelled describes age groups that need not be equal or start at 0.
func (s *Set) labelled(groups []table.Group) []demog.Option {
	var labels []string
	equal := groups[0].From == 0 && !groups[0].Open()
	for _, g := range groups {
		labels = append(labels, g.Label())
		equal = equal && (g.Open() || table.Same(g.Width(), groups[0].Width()))
	}
	options := []demog.Option{demog.WithLabels(labels...)}
	if equal {
		options = append(options, s.withWidth(groups[0].Width())...)
	}
	return options
}
