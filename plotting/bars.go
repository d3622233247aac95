package plotting

import (
	"math"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// Bars draws a group of bars for each row, with a bar for each column of
// numbers. The rows of several tables are matched by their labels. See [Chart.Stacked] and [Chart.Horizontal].
func Bars(data ...display.Tabular) *Chart {
	return recipe{function: "Bars", data: read("Bars", data...)}.chart()
}

func (r recipe) bars(t tables, colours *classes) (c *Chart) {
	if colours != nil && (len(t) > 1 || len(t[0].drawn) > 1) {
		fail("ColourBy needs one column of numbers to draw as bars; choose it with Select")
	}
	for i := range t {
		if t[i].About != nil && t[i].Labels != nil { // the rows are names, whatever their years
			t[i].Index, t[i].Header = nil, ""
		}
	}
	if r.stacked && colours != nil {
		c = colours.stack(t[0])
	} else {
		c = t.bars()
		colours.paint(c, t[0])
	}
	if r.stacked {
		c.stack(t)
	}
	if r.horizontal {
		c.layDown(len(c.panel.Marks))
	} else {
		c.makeRoomForNames()
	}
	return c
}

// makeRoomForNames makes the chart taller by what long names, set at a slant under their bars, take from it.
func (c *Chart) makeRoomForNames() {
	const usual = 120 // pixels of a name that the usual height has room for
	widest := 0.0
	for _, name := range c.panel.X.Categories {
		widest = max(widest, typeset.Width(name, typeset.Regular(scene.TickSize)))
	}
	if len(c.panel.X.Categories) > 4 { // fewer are wrapped
		c.panelHeight += math.Round(min(max(widest-usual, 0), 200) * math.Sin(scene.Slant*math.Pi/180))
	}
}

func (t tables) bars() *Chart {
	c := t.chart("Bar chart")
	c.panel.Marks = t.marks(scene.Columns, t.place(c, true))
	c.y.zero = true
	for i := range c.panel.Marks {
		if i >= scene.Colours { // Bars have no dashes to tell them apart.
			c.panel.Marks[i].Opacity = 0.5
		}
	}
	return c
}

// layDown turns a chart on its side, with the first row at the top. Each row has some bars or boxes.
func (c *Chart) layDown(inEachRow int) {
	p := &c.panel
	p.X, p.Y = p.Y, p.X
	c.x, c.y = c.y, c.x
	c.valuesAcross = true
	p.Y.Reverse = true
	if p.Hover == scene.AtX {
		p.Hover = scene.AtY
	}
	for i := range p.Marks {
		m := &p.Marks[i]
		m.X, m.Y = m.Y, m.X
		if m.Kind == scene.Columns {
			m.Kind = scene.Rows
		}
	}
	if p.Overlaid || p.Stacked {
		inEachRow = 1
	}
	c.panelHeight = min(max(float64(len(p.Y.Categories)*(13+11*inEachRow))+60, 160), 3800)
}
