package plotting

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// A drawing is a chart, ready for the renderers.
type drawing struct {
	frames []scene.Figure
	still  scene.Figure // the frame that a static picture shows
	alt    string
}

func (c *Chart) drawing() drawing {
	charts := c.with(noEdit{}).frames()
	start := 0
	stills := map[string][]int{}
	if c.controlled != nil {
		start = c.controlled.start()
		stills = c.controlled.still()
	}
	drafts := make([][]*draft, len(charts))
	for i, frame := range charts {
		var shared []*extent
		for _, part := range frame.parts() {
			d := newDraft(part)
			drafts[i] = append(drafts[i], d)
			shared = append(shared, d.values())
		}
		if frame.sharedScale {
			shareValues(drafts[i], shared)
		}
		if frame.recipe != nil && frame.recipe.panelsBy != "" { // panels of one table have one scale across too
			shareAcross(drafts[i])
		}
	}
	paintAll(charts, drafts)
	for _, frames := range stills {
		holdStill(drafts, frames)
	}
	var out drawing
	for i, frame := range charts {
		out.frames = append(out.frames, frame.figure(drafts[i]))
	}
	out.still = out.frames[start]
	if c.controlled != nil {
		caption := c.controlled.caption(start)
		out.still.Subtitle = strings.TrimPrefix(out.still.Subtitle+"\n"+caption, "\n")
	}
	out.alt = cmp.Or(charts[start].alt, charts[start].describe(out.still))
	return out
}

// paintAll applies the palette of each frame, or else that of each panel.
func paintAll(frames []*Chart, drafts [][]*draft) {
	var legend []colourGroup
	for i, frame := range frames {
		if frame.palette.isSet() && legend == nil {
			legend = legendOf(slices.Concat(drafts...))
		}
		for _, d := range drafts[i] {
			if frame.palette.isSet() {
				frame.palette.paint(d, legend)
			} else if d.chart.palette.isSet() {
				d.chart.palette.paint(d, legendOf([]*draft{d}))
			}
		}
	}
}

// holdStill gives each panel the same axes in some frames.
func holdStill(drafts [][]*draft, frames []int) {
	for j, first := range drafts[frames[0]] {
		var x, y, z []*extent
		for _, i := range frames {
			d := drafts[i][j]
			if !alike(d.panel.X, first.panel.X) || !alike(d.panel.Y, first.panel.Y) {
				fail("the frames of a Slider must have the same kind of axes: all linear, all logarithmic or all rows")
			}
			x = append(x, &d.x)
			y = append(y, &d.y)
			z = append(z, &d.z)
		}
		share(x)
		share(y)
		share(z)
	}
}

func alike(a, b scene.Axis) bool {
	return a.Log == b.Log && (a.Categories == nil) == (b.Categories == nil)
}

func shareAcross(drafts []*draft) {
	var x []*extent
	for _, d := range drafts {
		if !d.chart.valuesAcross {
			x = append(x, &d.x)
		}
	}
	share(x)
}

func shareValues(drafts []*draft, extents []*extent) {
	first := drafts[0]
	for _, d := range drafts {
		if d.panel.Y.Log != first.panel.Y.Log || (d.panel.Y.Categories == nil) != (first.panel.Y.Categories == nil) ||
			d.chart.valuesAcross && d.panel.X.Log != first.panel.X.Log {
			fail("a shared scale needs panels with the same kind of axis: all linear, all logarithmic or all rows")
		}
	}
	share(extents)
	// Bars start at 0, so the lines beside them must too.
	if slices.ContainsFunc(drafts, func(d *draft) bool { return d.chart.y.zero }) {
		for _, d := range drafts {
			d.chart = d.chart.with(reachZero{})
		}
	}
}

func (c *Chart) figure(drafts []*draft) scene.Figure {
	f := scene.Figure{Heading: c.panel.Heading, Columns: c.panelsInRow(), Height: c.height}
	f.Width = cmp.Or(c.width, 720)
	if c.panels == nil {
		f.PanelHeight = c.panelHeight
	} else {
		f.Width = max(cmp.Or(c.width, min(280+220*float64(f.Columns), 960)), 120*float64(f.Columns))
		if f.Columns == 1 {
			f.Width = cmp.Or(c.width, 720)
		}
		for _, p := range c.panels {
			f.PanelHeight = max(f.PanelHeight, math.Round(p.panelHeight*0.75))
		}
	}
	if c.width == 0 && c.panel.Equal {
		f.Width = 520
	}
	height := f.PanelHeight
	if c.height > 0 {
		height = (c.height - 80) / float64((len(drafts)+f.Columns-1)/f.Columns)
	}
	onData := c.notesOnData()
	f.Warnings = onData.Only(notes.Warning).Strings()
	f.Notes = onData.Only(notes.Caption).Strings()
	for _, d := range drafts {
		p := d.finish(f.Width/float64(f.Columns)-20, height)
		for _, note := range d.notes {
			if c.panels != nil && p.Title != "" {
				note = p.Title + ". " + note
			}
			if !slices.Contains(f.Notes, note) {
				f.Notes = append(f.Notes, note)
			}
		}
		f.Panels = append(f.Panels, p)
	}
	if c.panels == nil {
		f.Heading, f.Panels[0].Heading = f.Panels[0].Heading, scene.Heading{}
		return f
	}
	first := f.Panels[0]
	f.Notes = append(f.Notes, c.notes...)
	if !slices.ContainsFunc(f.Panels, func(p scene.Panel) bool {
		return !reflect.DeepEqual(p.Legend, first.Legend) || !reflect.DeepEqual(p.Scale, first.Scale)
	}) {
		f.Legend, f.Scale = first.Legend, first.Scale
		for i := range f.Panels {
			f.Panels[i].Legend, f.Panels[i].Scale = nil, nil
		}
	}
	return f
}

// notesOnData returns the warnings and the captions of all the panels. One that a single panel has names it.
func (c *Chart) notesOnData() notes.List {
	var all, seen notes.List
	for _, part := range c.parts() {
		for _, note := range part.dataNotes {
			if slices.Contains(seen, note) {
				continue
			}
			seen = append(seen, note)
			having := 0
			for _, other := range c.parts() {
				if slices.Contains(other.dataNotes, note) {
					having++
				}
			}
			if having == 1 && len(c.parts()) > 1 && note.Subject == "" {
				note.Subject = part.panel.Title
			}
			all = all.With(note)
		}
	}
	return all
}
