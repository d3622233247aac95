package plotting

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// A draft is a panel on its way to being drawn: its gaps are known, but its
// axes may yet widen to match other panels or frames.
type draft struct {
	chart   *Chart
	panel   scene.Panel
	rules   []rule
	notes   []string
	palette palette
	x, y, z extent
}

func newDraft(c *Chart) *draft {
	d := &draft{chart: c, panel: c.panel, notes: slices.Clone(c.notes)}
	p := &d.panel
	p.Marks = slices.Clone(p.Marks)
	var notFinite, notPositive omissions
	for i := range p.Marks {
		m := &p.Marks[i]
		m.X = slices.Clone(m.X)
		m.Y = slices.Clone(m.Y)
		m.Z = slices.Clone(m.Z)
		for j := range m.X {
			broken := math.IsNaN(drawable(m.X[j], false) + drawable(m.Y[j], false))
			blamed := m.Name
			if c.kind == scatterKind && math.IsNaN(drawable(m.X[j], p.X.Log)) {
				blamed = p.X.Label
			}
			if m.Z != nil {
				m.Z[j] = drawable(m.Z[j], false)
				broken = broken || math.IsNaN(m.Z[j])
			}
			m.X[j], m.Y[j] = drawable(m.X[j], p.X.Log), drawable(m.Y[j], p.Y.Log)
			switch {
			case m.Guide:
			case broken:
				notFinite.add(blamed)
			case m.Gap(j):
				notPositive.add(blamed)
			}
			d.measure(*m, j)
		}
	}
	d.measureStacks()
	d.notes = append(d.notes, notFinite.note("missing or infinite")...)
	d.notes = append(d.notes, notPositive.note("zero or negative, on a log axis")...)
	if c.fitted {
		d.addFit()
	}
	for _, r := range c.rules {
		a := c.y
		on := p.Y
		e := &d.y
		if r.vertical {
			a = c.x
			on = p.X
			e = &d.x
		}
		at := a.position(on, r.at)
		if math.IsNaN(at) || a.fixed && (at < on.Min || at > on.Max) {
			d.notes = append(d.notes, fmt.Sprintf("Not drawn: the line at %s, which is off the axis.", strings.TrimSpace(exact(r.at)+" "+bracketed(r.label))))
			continue
		}
		e.add(at)
		d.rules = append(d.rules, rule{r.vertical, at, r.label})
	}
	return d
}

// measure adds a point to the extents. With an XRange, y fits what shows.
func (d *draft) measure(m scene.Mark, i int) {
	if m.Kind != scene.Dots || !m.Gap(i) {
		d.x.add(m.X[i])
	}
	if m.Gap(i) {
		return
	}
	inside := func(x float64) bool { return x >= d.panel.X.Min && x <= d.panel.X.Max }
	if !d.chart.x.fixed || d.panel.Equal || inside(m.X[i]) {
		d.y.add(m.Y[i])
	} else if m.Kind == scene.Line { // So does the far end of a line that enters the range.
		for _, j := range []int{max(i-1, 0), min(i+1, len(m.X)-1)} {
			if min(m.X[i], m.X[j]) < d.panel.X.Max && max(m.X[i], m.X[j]) > d.panel.X.Min {
				d.y.add(m.Y[i])
			}
		}
	}
	if m.Z != nil {
		d.z.add(m.Z[i])
		d.z.all = append(d.z.all, m.Z[i])
	}
}

// measureStacks adds the far end of each stacked bar to the extent of the values.
func (d *draft) measureStacks() {
	for k, bases := range d.panel.Bases() {
		m := d.panel.Marks[k]
		for i, base := range bases {
			if m.Kind == scene.Rows {
				d.x.add(base + m.X[i])
			} else {
				d.y.add(base + m.Y[i])
			}
		}
	}
}

func bracketed(s string) string {
	if s == "" {
		return ""
	}
	return "(" + s + ")"
}

// omissions counts the values that are not drawn, and names their series.
type omissions struct {
	count int
	names []string
}

func (o *omissions) add(name string) {
	o.count++
	if name != "" && !slices.Contains(o.names, name) {
		o.names = append(o.names, name)
	}
}

func (o omissions) note(reason string) []string {
	if o.count == 0 {
		return nil
	}
	what := count(o.count, "value")
	if len(o.names) > 4 {
		what += fmt.Sprintf(" in %d series", len(o.names))
	} else if o.names != nil {
		what += " of " + strings.Join(o.names, ", ")
	}
	return []string{fmt.Sprintf("Not drawn: %s (%s).", what, reason)}
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return exact(float64(n)) + " " + noun
}

// values returns the extent that SharedScale shares.
func (d *draft) values() *extent {
	switch {
	case d.z.some:
		return &d.z
	case d.chart.valuesAcross:
		return &d.x
	}
	return &d.y
}

// finish fixes the axes, and adds what depends on them or on the panel's size.
func (d *draft) finish(width, height float64) scene.Panel {
	p := d.panel
	x := d.chart.x
	// Markers at the very ends would lie on the frame.
	x.tight = x.tight && !slices.ContainsFunc(p.Marks, func(m scene.Mark) bool { return m.Size > 0 })
	x.fit(&p.X, d.x)
	d.chart.y.fit(&p.Y, d.y)
	if d.chart.x.tight && !x.fixed && d.chart.callouts != nil { // lines end at the edge, and their names go beyond
		p.X.Max = p.X.At(1 / (1 - min(widest(d.chart.callouts)+24, width/3)/(width-70)))
		if !d.chart.y.fixed && p.Y.Categories == nil { // room for the name of the highest line
			p.Y.Max = p.Y.At(1 + scene.TextSize/height)
		}
	}
	p.Marks = nil
	for i, m := range d.panel.Marks {
		switch m.Kind {
		case scene.Area:
			if m.X == nil { // it lies between the next two marks
				p.Marks = append(p.Marks, between(m, d.panel.Marks[i+1], d.panel.Marks[i+2])...)
				continue
			}
		case scene.Cells:
			p.Colours = d.colourScale(m)
			p.Scale = p.Colours
			if f := p.Frame(width, height); !d.chart.heat.hidesNumbers {
				m.Text = cellText(m, p.Colours, (width-f.Left-f.Right)/float64(len(p.X.Categories)), (height-f.Top-f.Bottom)/float64(len(p.Y.Categories)))
			}
		}
		p.Marks = append(append(p.Marks, m), lonePoints(m)...)
	}
	widenHidden(p, height)
	for _, r := range d.rules {
		p.Marks = append(p.Marks, r.marks(p)...)
	}
	labels, crowded := placeCallouts(d.chart.callouts, p, width, height)
	p.Marks = append(p.Marks, labels...)
	if crowded != nil {
		d.notes = append(d.notes, "Not labelled, for lack of room or of a point to label: "+strings.Join(crowded, ", ")+".")
	}
	for _, m := range p.Marks {
		if m.Keyed {
			p.Legend = append(p.Legend, scene.Key{Name: m.Entry(), Kind: m.Kind, Style: m.Style})
		}
	}
	if len(p.Legend) > scene.Styles {
		d.notes = append(d.notes, fmt.Sprintf("The %d series are too many for a legend.", len(p.Legend)))
		p.Legend = nil
	}
	return p
}

// lonePoints marks the values between two gaps, which a line cannot show.
func lonePoints(m scene.Mark) []scene.Mark {
	if m.Kind != scene.Line || m.Guide || m.Size > 0 {
		return nil
	}
	dots := scene.Mark{Kind: scene.Dots, Name: m.Name, Group: m.Group, Guide: true, Style: m.Style}
	dots.Size = 5
	for _, s := range m.Stretches() {
		if s[1]-s[0] == 1 {
			dots.X = append(dots.X, m.X[s[0]])
			dots.Y = append(dots.Y, m.Y[s[0]])
		}
	}
	if dots.X == nil {
		return nil
	}
	return []scene.Mark{dots}
}

// marks returns the line, and its label on the side that has room.
func (r rule) marks(p scene.Panel) []scene.Mark {
	line := scene.Mark{Kind: scene.Line, Guide: true, Style: scene.Style{Colour: scene.Grey, Opacity: 1, Width: 1.2, Dash: []float64{4, 3}}}
	label := scene.Mark{Kind: scene.Dots, Guide: true, Text: []string{r.label}, Style: scene.Style{Colour: scene.Grey, Opacity: 1}}
	if r.vertical {
		line.X, line.Y = []float64{r.at, r.at}, []float64{p.Y.Min, p.Y.Max}
		label.X = line.X[:1]
		label.Y = []float64{p.Y.At(0.995)}
		label.Align = [2]int{1, -1}
		if r.at > p.X.At(0.6) {
			label.Align[0] = -1
		}
	} else {
		line.X, line.Y = []float64{p.X.Min, p.X.Max}, []float64{r.at, r.at}
		label.X = []float64{p.X.At(0.995)}
		label.Y = line.Y[:1]
		label.Align = [2]int{-1, 1}
		if r.at > p.Y.At(0.93) != p.Y.Reverse {
			label.Align[1] = -1
		}
	}
	if r.label == "" {
		return []scene.Mark{line}
	}
	return []scene.Mark{line, label}
}
