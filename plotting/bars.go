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

// layDown turns a bar chart on its side, with the first row at the top.
func (c *Chart) layDown() {
	p := &c.panel
	p.X, p.Y, c.x, c.y = p.Y, p.X, c.y, c.x
	p.Y.Reverse, p.Hover = true, scene.AtY
	bars := len(p.Marks)
	for i := range p.Marks {
		m := &p.Marks[i]
		m.Kind, m.X, m.Y = scene.Rows, m.Y, m.X
	}
	if p.Overlaid {
		bars = 1
	}
	c.panelHeight = min(max(float64(len(p.Y.Categories)*(13+11*bars))+60, 160), 3800)
}
