package plotting

import "slices"

// Panels sets charts in a grid, as small multiples. Each keeps its title, and a
// legend that all of them have is shown once. Pyramids of counts share one scale, unless you ask for [Chart.SeparateScales].
func Panels(charts ...*Chart) *Chart {
	if len(charts) == 0 || len(charts) > 64 {
		fail("Panels takes from 1 to 64 charts, not %d", len(charts))
	}
	c := newChart("Panels", "", "")
	for _, p := range charts {
		if p != nil && (p.controlled != nil || p.panels != nil) {
			fail("Panels takes single charts, and one has panels or controls already; to slide several, call Panels inside the Slider")
		}
		c.panels = append(c.panels, p.with(noEdit{}))
	}
	if !slices.ContainsFunc(c.panels, func(p *Chart) bool { return p.countUnit == "" }) {
		c.sharedScale = !slices.ContainsFunc(c.panels, func(p *Chart) bool { return p.countUnit != c.panels[0].countUnit })
		if !c.sharedScale {
			c.notes = []string{"The pyramids count in different units, so each has its own scale."}
		}
	}
	return c
}

// Columns sets how many [Panels] stand in a row: from 1 to 8. By default it is up to 3, and fewer in a narrow figure.
func (c *Chart) Columns(n int) *Chart {
	if n < 1 || n > 8 {
		fail("Columns takes a number from 1 to 8, not %d", n)
	}
	return c.with(setColumns(n))
}

// panelsInRow returns the number that the user chose, or else one that leaves each panel room to be read.
func (c *Chart) panelsInRow() int {
	const narrowest = 200
	if c.columns > 0 {
		return c.columns
	}
	n := min(len(c.parts()), 3)
	if len(c.parts()) == 4 {
		n = 2
	}
	if c.width > 0 {
		n = min(n, max(int(c.width/narrowest), 1))
	}
	return n
}

// SharedScale gives all the [Panels] one scale of values: the vertical axis, or the horizontal one in pyramids, or the colours in heat maps.
func (c *Chart) SharedScale() *Chart { return c.with(shareScale(true)) }

// SeparateScales gives each of the [Panels] its own scale of values, where they would share one.
func (c *Chart) SeparateScales() *Chart { return c.with(shareScale(false)) }

// parts returns the charts that have axes.
func (c *Chart) parts() []*Chart {
	if c.panels == nil {
		return []*Chart{c}
	}
	return c.panels
}
