package plotting

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// LifeCycle draws a model's stages in a column, with an arrow for each entry of its matrix. Those that lead
// back to an earlier stage are on the left, and births are dashed if the model knows them. It takes up to 20 stages, and reads well up to 12.
func LifeCycle(m *demog.Model) *Chart {
	return lifeCycle(m, "Life cycle", (*demog.Model).Matrix, false)
}

// LifeCycleElasticities is [LifeCycle] with the elasticity of λ on each arrow, which is as thick as that is large.
func LifeCycleElasticities(m *demog.Model) *Chart {
	return lifeCycle(m, "Elasticities of λ", (*demog.Model).Elasticities, true)
}

// A cycle is a life-cycle graph on its way to being drawn. Its coordinates are about pixels, with 0 in the middle of the first stage.
type cycle struct {
	halfWidth    float64   // of a stage's box
	reach        []float64 // of an arc, by the stages that it spans
	arrows, text []scene.Mark
}

const stageStep, stageHalfHeight = 58, 13

func lifeCycle(m *demog.Model, title string, numbers func(*demog.Model) demog.Matrix, thick bool) *Chart {
	if m == nil || m.Size() > 20 {
		fail("a life-cycle graph needs a model of at most 20 stages; for more, draw its matrix as a HeatMap")
	}
	n := m.Size()
	a := m.Matrix()
	values := numbers(m)
	names := m.Ages().Labels()
	g := &cycle{halfWidth: 22}
	stages := scene.Mark{Kind: scene.Dots, Name: "Stages", Style: scene.Style{Colour: scene.Ink, Opacity: 1}, Guide: true}
	for j, name := range names {
		name = typeset.Shorten(name, typeset.Regular(scene.TextSize), 150)
		g.halfWidth = max(g.halfWidth, typeset.Width(name, typeset.Regular(scene.TextSize))/2+10)
		stages.X = append(stages.X, 0)
		stages.Y = append(stages.Y, -stageStep*float64(j))
		stages.Text = append(stages.Text, name)
	}
	var spans []int
	for k := range n * n {
		if i, j := k/n, k%n; a.At(i, j) > 0 && i != j && i != j+1 {
			spans = append(spans, max(i-j, j-i))
		}
	}
	spans = slices.Compact(slices.Sorted(slices.Values(spans)))
	g.reach = make([]float64, n)
	for rank, span := range spans {
		g.reach[span] = 56 + float64(rank)*min(46, (236-g.halfWidth)/max(1, float64(len(spans)-1)))
	}
	c := newChart("Life-cycle graph", strings.TrimSuffix(title+": "+m.Name(), ": "), scene.AtMark, values.Table().Data())
	births := a.Scale(0)
	described := []string{}
	if m.KnowsBirths() {
		births = m.BirthMatrix()
	}
	kinds := []scene.Mark{{Kind: scene.Line, Name: "Survival and growth", Style: scene.Nth(0)}, {Kind: scene.Line, Name: "Births", Style: scene.Nth(1)}}
	for k := range n * n {
		j, i := k/n, k%n
		if a.At(i, j) == 0 {
			continue
		}
		kind := kinds[0]
		text := scene.Format(values.At(i, j), 3)
		if births.At(i, j) > 0 {
			kind = kinds[1]
		}
		if births.At(i, j) > 0 && births.At(i, j) < a.At(i, j)*(1-1e-9) {
			c.notes = []string{"An arrow of births may hold some survival too."}
		}
		kind.Width = 1.4
		if thick {
			kind.Width = 0.8 + min(18*values.At(i, j), 8)
			text = strconv.FormatFloat(values.At(i, j), 'f', 3, 64)
		}
		g.arrow(j, i, kind, text)
		described = append(described, names[j]+" to "+names[i]+", "+text)
	}
	g.makeRoom()
	for j := range n {
		x, y := g.halfWidth, -stageStep*float64(j)
		c.panel.Marks = append(c.panel.Marks, scene.Mark{Kind: scene.Area, Guide: true, Style: scene.Style{Colour: scene.Grey, Opacity: 0.2},
			X: []float64{-x, x, x, -x, -x}, Y: []float64{y - stageHalfHeight, y - stageHalfHeight, y + stageHalfHeight, y + stageHalfHeight, y - stageHalfHeight}})
	}
	for _, kind := range kinds {
		kind.Keyed = m.KnowsBirths()
		kind.Guide = true
		kind.X = []float64{}
		kind.Y = []float64{}
		c.panel.Marks = append(c.panel.Marks, kind)
	}
	c.panel.Marks = append(slices.Concat(c.panel.Marks, g.arrows, g.text), stages)
	low := -stageStep*float64(n-1) - 24
	c.panel.X = scene.Axis{Hidden: true, Min: -345, Max: 345}
	c.panel.Y = scene.Axis{Hidden: true, Min: low, Max: 24}
	c.x = axis{fixed: true, linear: true}
	c.y = axis{fixed: true, linear: true}
	c.panelHeight = 24 - low + 20
	c.alt = c.kind + ": " + c.panel.Title + ". " + strings.Join(described, "; ") + "."
	return c
}

// arrow adds the arrow from one stage to another, with its number.
func (g *cycle) arrow(from, to int, style scene.Mark, text string) {
	y0 := -stageStep * float64(from)
	y1 := -stageStep * float64(to)
	side := 1.0
	line := scene.Mark{Kind: scene.Line, Guide: true, Group: style.Name, Style: style.Style}
	label := scene.Mark{Kind: scene.Dots, Guide: true, Group: style.Name, Text: []string{text}, Style: scene.Style{Colour: scene.Ink, Opacity: 1}}
	reach := g.reach[max(to-from, from-to)]
	switch {
	case to == from+1:
		line.X = []float64{0, 0}
		line.Y = []float64{y0 - stageHalfHeight, y1 + stageHalfHeight}
		label.X, label.Y = []float64{2}, []float64{(y0 + y1) / 2}
	case to == from:
		reach = 20
		y0 = y0 + 7
		y1 = y1 - 7
	case to < from:
		side = -1
		y0 = y0 + 5
		y1 = y1 - 5
	default:
		reach = reach + 28
		y0 = y0 - 11
		y1 = y1 + 11
	}
	if line.X == nil { // half an ellipse, from the side of one box to that of the other
		along, out := arc((y0+y1)/2, (y0-y1)/2, reach, math.Pi, 24+int(math.Abs(y0-y1)+reach)/5)
		for i := range along {
			line.X = append(line.X, scene.Round(side*(g.halfWidth+out[i]), 4))
			line.Y = append(line.Y, scene.Round(along[i], 4))
		}
		label.X = []float64{side * (g.halfWidth + reach)}
		label.Y = []float64{(y0 + y1) / 2}
	}
	if to == from || to == from+1 { // a longer arrow has its number in a gap of its own
		label.X[0], label.Align = label.X[0]+line.Width/2, [2]int{1, 0}
	}
	g.text = append(g.text, label)
	g.arrows = append(g.arrows, withHead(line)...)
}

// makeRoom breaks every arrow where it would run through a number.
func (g *cycle) makeRoom() {
	for _, label := range g.text {
		half := typeset.Width(label.Text[0], typeset.Regular(scene.TextSize))/2 + 2
		room := box{label.X[0] + float64(label.Align[0])*(half+1), label.Y[0], half, 7}
		for _, line := range g.arrows {
			for i := 0; line.Kind == scene.Line && i < len(line.X); i++ {
				if room.meets(box{line.X[i], line.Y[i], 0, 0}) {
					line.X[i] = math.NaN()
				}
			}
		}
	}
}

// withHead shortens a line, and ends it in an arrowhead.
func withHead(line scene.Mark) []scene.Mark {
	length, last := 7+line.Width, len(line.X)-1
	x := line.X[last]
	y := line.Y[last]
	keep := last - 1
	for keep > 0 && math.Hypot(line.X[keep]-x, line.Y[keep]-y) < length {
		keep--
	}
	dx, dy := line.X[keep]-x, line.Y[keep]-y
	dx, dy = dx*length/math.Hypot(dx, dy), dy*length/math.Hypot(dx, dy)
	line.X = append(line.X[:keep+1], x+dx)
	line.Y = append(line.Y[:keep+1], y+dy)
	head := scene.Mark{Kind: scene.Area, Guide: true, Group: line.Group, Style: scene.Style{Colour: line.Colour, Opacity: 1},
		X: []float64{x, x + dx - 0.45*dy, x + dx + 0.45*dy, x}, Y: []float64{y, y + dy + 0.45*dx, y + dy - 0.45*dx, y}}
	return []scene.Mark{line, head}
}
