package plotting

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/rowset"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

const maxBoxes = 100

// BoxPlot draws the values of the column key in a box for each value of the column by, or in one box if by is "".
//
// A box runs from the first quartile to the third, with a line at the median. The whiskers reach the furthest values within
// 1.5 times the box's length, and values beyond them are points. The quartiles are those of R's quantile and of ggplot2.
func BoxPlot(data display.Tabular, key, by string) *Chart {
	return recipe{function: "BoxPlot", data: read("BoxPlot", data), x: by, y: key}.chart()
}

// boxes are the marks of a box plot, as they are built.
type boxes struct {
	fills                       []scene.Mark
	lines, medians, tips, spots scene.Mark
}

func (r recipe) boxPlot(t table) *Chart {
	column := t.numbers("BoxPlot", r.y)
	c := newChart("Box plot", t.Title, scene.AtMark, t.Data)
	c.panel.X = scene.Axis{Categories: []string{""}}
	c.panel.Y = scene.Axis{Label: t.headingWithUnit(column), Grid: true}
	_, c.notes = finiteValues(column)
	groups := [][]int{seq.Indices(t.size())}
	if r.x != "" {
		by := r.classify("BoxPlot", r.x, maxBoxes)
		if len(by.names) > maxBoxes {
			fail("BoxPlot would draw %d boxes of %q, and the limit is %d; filter the table first", len(by.names), r.x, maxBoxes)
		}
		c.panel.X = scene.Axis{Label: by.heading, Categories: by.names, Ordered: by.ordered}
		groups = seq.Of(len(by.names), func(k int) []int { return by.rows(t, k) })
	}

	style := scene.Style{Colour: scene.Nth(0).Colour, Opacity: 1, Width: 1, Symbol: scene.Circle}
	b := boxes{
		lines:   scene.Mark{Kind: scene.Line, Guide: true, Style: style},
		medians: scene.Mark{Kind: scene.Line, Guide: true, Style: style},
		tips:    scene.Mark{Kind: scene.Dots, Name: "Median", Style: style},
		spots:   scene.Mark{Kind: scene.Dots, Name: "Beyond the whiskers", Style: style},
	}
	b.medians.Width = 2.5
	b.tips.Style = scene.Style{Colour: style.Colour, Opacity: 1} // unseen, and only for the tooltip
	b.spots.Size = 5
	for k, rows := range groups {
		rows = slices.DeleteFunc(rows, func(i int) bool { return !(math.Abs(column.Values[i]) <= huge) })
		if len(rows) > 0 {
			b.add(float64(k), rowset.Pick(column.Values, rows), rowset.Pick(t.labels(), rows))
		}
	}
	if b.fills == nil {
		fail("BoxPlot finds no finite number in the column %q", r.y)
	}
	c.panel.Marks = append(b.fills, b.lines, b.medians, b.tips)
	if b.spots.X != nil {
		c.panel.Marks = append(c.panel.Marks, b.spots)
	}
	if r.horizontal {
		c.layDown(2) // a box is as thick as two bars
	}
	return c
}

// add draws one box at a place, for some values and the names of their rows.
func (b *boxes) add(at float64, values []float64, names []string) {
	const halfWidth = 0.3
	q := quartiles(values)
	reach := 1.5 * (q[2] - q[0])
	low, high := q[0], q[2]
	for i, v := range values {
		if v < q[0]-reach || v > q[2]+reach {
			b.spots.X = append(b.spots.X, at)
			b.spots.Y = append(b.spots.Y, v)
			b.spots.Labels = append(b.spots.Labels, names[i])
		} else {
			low, high = min(low, v), max(high, v)
		}
	}

	left, right, gap := at-halfWidth, at+halfWidth, math.NaN()
	box := scene.Mark{Kind: scene.Area, Guide: true, Style: b.lines.Style,
		X: []float64{left, right, right, left, left},
		Y: []float64{q[0], q[0], q[2], q[2], q[0]}}
	box.Opacity = 0.25
	b.fills = append(b.fills, box)
	b.lines.X = slices.Concat(b.lines.X, box.X, []float64{gap, at, at, gap, at, at, gap})
	b.lines.Y = slices.Concat(b.lines.Y, box.Y, []float64{gap, low, q[0], gap, q[2], high, gap})
	b.medians.X = append(b.medians.X, left, right, gap)
	b.medians.Y = append(b.medians.Y, q[1], q[1], gap)
	b.tips.X = append(b.tips.X, at)
	b.tips.Y = append(b.tips.Y, q[1])
	b.tips.Labels = append(b.tips.Labels, fmt.Sprintf("Median of %s; quartiles %s and %s", count(len(values), "row"), scene.Format(q[0], 4), scene.Format(q[2], 4)))
}
