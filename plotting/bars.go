package plotting

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Bars draws a group of bars for each row, with a bar for each column of
// numbers. The rows of several tables are matched by their labels.
func Bars(data ...display.Tabular) *Chart {
	return recipe{function: "Bars", data: read("Bars", data...)}.chart()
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
	if p.Overlaid {
		inEachRow = 1
	}
	c.panelHeight = min(max(float64(len(p.Y.Categories)*(13+11*inEachRow))+60, 160), 3800)
}
