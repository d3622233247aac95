package plotting

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Dependence draws Arthur's graph of which cohort draws on which: a node for
// each time, coloured by its class and numbered with its reach, and an arc for
// each edge. The first values are squares.
func Dependence(g demog.Dependence) *Chart {
	const most = 200
	switch n := len(g.Times); {
	case n == 0 || n > most || len(g.Edges) > 10*most:
		fail("Dependence draws from 1 to %d times and up to %d arcs, not %d and %d", most, 10*most, n, len(g.Edges))
	case len(g.Reach) != n || len(g.Class) != n:
		fail("Dependence needs a Reach and a Class for each of the %d times, not %d and %d", n, len(g.Reach), len(g.Class))
	}
	c := newChart("Graph of which cohort draws on which", g.Title, scene.AtMark, g.Table().Data())
	first := float64(slices.Min(g.Times))
	last := float64(slices.Max(g.Times))
	c.panel.X = scene.Axis{Label: "Time (steps)", Every: true, Min: first - 0.6, Max: last + 0.6}
	c.panel.Y = scene.Axis{Hidden: true}
	c.x = axis{fixed: true, linear: true}
	c.y = axis{linear: true}
	c.panelHeight = 220

	classes := slices.Compact(slices.Sorted(slices.Values(g.Class)))
	colour := func(time int) string {
		i := slices.Index(g.Times, time)
		if i < 0 {
			fail("Dependence has an arc at time %d, which is not among its Times", time)
		}
		return scene.Nth(slices.Index(classes, g.Class[i])).Colour
	}
	size := min(24, math.Floor(560/(last-first+1.2)))
	c.panel.Marks = append(arcs(g.Edges, colour), nodes(g, classes, max(size, 4))...)
	note := "Arcs run from a cohort to those that draw on it. Squares are first values."
	if size >= smallestNumberedNode {
		note += " Numbers count the first values drawn on."
	}
	c.notes = []string{note}
	return c
}

const smallestNumberedNode = 14

// arcs draws the edges of each length at one height, above and below the time
// line by turns, with an arrowhead at the top.
func arcs(edges [][2]int, colour func(time int) string) []scene.Mark {
	var lags []int
	for _, e := range edges {
		lags = append(lags, e[1]-e[0])
	}
	lags = slices.Compact(slices.Sorted(slices.Values(lags)))
	// An invisible mark keeps room for the nodes where arcs lie on one side only.
	marks := []scene.Mark{{Kind: scene.Dots, Guide: true, X: []float64{0, 0}, Y: []float64{-0.3, 0.3}, Style: scene.Nth(0)}}
	byColour := map[string]int{}
	for _, e := range edges {
		ink := colour(e[0])
		colour(e[1])
		i, ok := byColour[ink]
		if !ok {
			i, byColour[ink] = len(marks), len(marks)
			marks = append(marks,
				scene.Mark{Kind: scene.Line, Guide: true, Style: scene.Style{Colour: ink, Opacity: 0.6, Width: 1.2}},
				scene.Mark{Kind: scene.Dots, Guide: true, Style: scene.Style{Colour: ink, Opacity: 1, Symbol: scene.Arrow, Size: 7}})
		}
		lag := e[1] - e[0]
		height := scene.Round(float64(lag)/float64(max(lags[len(lags)-1], 1)), 3)
		if slices.Index(lags, lag)%2 == 1 {
			height = -height
		}
		middle := float64(e[0]+e[1]) / 2
		x, y := arc(middle, float64(lag)/2, height, math.Pi, 24)
		line, heads := &marks[i], &marks[i+1]
		line.X = append(append(line.X, x...), math.NaN())
		line.Y = append(append(line.Y, y...), math.NaN())
		heads.X = append(heads.X, middle)
		heads.Y = append(heads.Y, height)
	}
	return marks
}

func nodes(g demog.Dependence, classes []int, size float64) []scene.Mark {
	var marks []scene.Mark
	for k, class := range classes {
		for _, symbol := range []scene.Symbol{scene.Square, scene.Circle} {
			m := scene.Mark{Kind: scene.Dots, Name: "Class " + strconv.Itoa(class), Style: scene.Nth(k)}
			m.Symbol = symbol
			m.Size = size
			m.Keyed = len(classes) > 1 && symbol == scene.Circle
			for i, time := range g.Times {
				if g.Class[i] != class || (time < 0) != (symbol == scene.Square) {
					continue
				}
				label := fmt.Sprintf("Draws on %s", count(g.Reach[i], "first value"))
				if time < 0 {
					label = "A first value"
				}
				m.X = append(m.X, float64(time))
				m.Y = append(m.Y, 0)
				m.Labels = append(m.Labels, label)
				if size >= smallestNumberedNode {
					m.Text = append(m.Text, strconv.Itoa(g.Reach[i]))
				}
			}
			if m.X != nil {
				marks = append(marks, m)
			}
		}
	}
	return marks
}
