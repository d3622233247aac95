package plotting

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

const maxBins = 1000

// Histogram counts the rows of a table by the values of one column. Each bin holds its lower limit, and not its upper one.
// The bins have a round width, near that of Freedman and Diaconis's rule, unless [Chart.BinWidth] sets another.
func Histogram(data display.Tabular, key string) *Chart {
	return recipe{function: "Histogram", data: read("Histogram", data), x: key}.chart()
}

// BinWidth sets the width of a histogram's bins, whose limits are multiples of it.
func (c *Chart) BinWidth(width float64) *Chart {
	if !finite(width) || width <= 0 {
		fail("BinWidth needs a positive number, not %g", width)
	}
	return c.remake("BinWidth", "Histogram", func(r *recipe) { r.binWidth = width })
}

// finiteValues returns the finite numbers of a column, and a note on any others.
func finiteValues(column display.Column) (values []float64, note []string) {
	var left omissions
	for _, v := range column.Values {
		if math.Abs(v) <= huge {
			values = append(values, v)
		} else {
			left.add("")
		}
	}
	return values, left.note("missing or infinite")
}

// quartiles returns the first quartile, the median and the third, as a table's Quantile does.
func quartiles(values []float64) (q [3]float64) {
	all := display.NewTable("").Column("x", values).GroupBy()
	for i := range q {
		q[i] = all.Quantile(float64(i+1) / 4).Values("x")[0]
	}
	return q
}

// usualBinWidth returns a round width for some values. It gives from about 5 to 50 bins.
func usualBinWidth(values []float64) float64 {
	span := slices.Max(values) - slices.Min(values)
	if span <= 1e-9*math.Abs(values[0]) {
		return scene.NiceStep(max(math.Abs(values[0])/10, 1e-3))
	}
	q := quartiles(values)
	width := 2 * (q[2] - q[0]) / math.Cbrt(float64(len(values)))
	width = scene.NiceStep(min(max(width, span/50), span/5) / 1.5) // so that it is rounded down about as often as up
	if !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }) {
		return max(width, 1)
	}
	return width
}

// histogram draws some of the rows, in the bins of them all.
func (r recipe) histogram(t table) *Chart {
	all, _ := finiteValues(r.data[0].numbers("Histogram", r.x))
	if all == nil {
		fail("Histogram finds no finite number in the column %q", r.x)
	}
	width := r.binWidth
	if width == 0 {
		width = usualBinWidth(all)
	}
	bin := func(v float64) float64 { return math.Floor(scene.Round(v/width, 13)) } // 0.3/0.1 is a hair under 3
	first, last := bin(slices.Min(all)), bin(slices.Max(all))
	if last-first >= maxBins {
		fail("a width of %g makes more than the limit of %d bins", width, maxBins)
	}

	column := t.numbers("Histogram", r.x)
	values, left := finiteValues(column)
	counts := make([]float64, int(last-first)+1)
	for _, v := range values {
		counts[int(bin(v)-first)]++
	}
	limits := seq.Of(len(counts)+1, func(i int) float64 { return scene.Round((first+float64(i))*width, 13) })

	c := newChart("Histogram", t.Title, scene.AtX, t.Data)
	c.panel.X = scene.Axis{Label: t.headingWithUnit(column)}
	c.panel.Y = scene.Axis{Label: "Count", Grid: true}
	c.x.linear = true
	c.y = axis{zero: true, linear: true}
	c.notes = left
	c.panel.Marks = binMarks(limits, counts)
	return c
}

// binMarks returns the bars' fill and outlines, and unseen points that give each a tooltip.
func binMarks(limits, counts []float64) []scene.Mark {
	blue := scene.Nth(0).Colour
	fill := scene.Mark{Kind: scene.Area, Guide: true, Style: scene.Style{Colour: blue, Opacity: 0.45}}
	tops := scene.Mark{Kind: scene.Dots, Name: "Count", Y: counts, Style: scene.Style{Colour: blue, Opacity: 1}}
	for i, count := range counts {
		from, to := limits[i], limits[i+1]
		fill.X = append(fill.X, from, from, to, to)
		fill.Y = append(fill.Y, 0, count, count, 0)
		tops.X = append(tops.X, (from+to)/2)
		tops.Labels = append(tops.Labels, exact(from)+" to under "+exact(to))
	}
	return []scene.Mark{fill, outlineOf(fill), tops}
}

// outlineOf returns a thin line around an area.
func outlineOf(area scene.Mark) scene.Mark {
	area.Kind = scene.Line
	area.Opacity = 1
	area.Width = 1
	return area
}

// headingWithUnit returns a column's heading, with the table's unit if the column has none of its own.
func (t table) headingWithUnit(c display.Column) string {
	if c.Unit == "" && t.Unit != c.Heading() {
		c.Unit = t.Unit
	}
	return c.Heading()
}
