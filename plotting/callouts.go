package plotting

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/spelling"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// A callout is a name to be written beside a point.
type callout struct {
	x, y float64
	text string
}

// names returns all that each row answers to.
func (t table) names() [][]string {
	names := make([][]string, t.size())
	for i, label := range t.labels() {
		names[i] = []string{label}
	}
	for _, c := range slices.Concat(t.About, t.Columns) {
		for i, cell := range c.Text {
			names[i] = append(names[i], cell)
		}
	}
	return names
}

func (r recipe) wantsLabel(names []string) bool {
	return r.labelled && (r.labels == nil || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(r.labels, name) }))
}

// meantLabels returns the names to label as the data writes them. It refuses a name that nothing has.
func (r recipe) meantLabels() (labels []string) {
	if r.labels == nil {
		return nil
	}
	var known []string
	for _, t := range r.data {
		known = append(known, slices.Concat(t.names()...)...)
		for _, c := range t.series() {
			if r.function == "Lines" {
				known = append(known, c.Heading())
			}
		}
	}
	for _, label := range r.labels {
		meant := spelling.InAnyCase(label, known)
		if meant == nil {
			fail("Label finds no row named %q; %s", label, spelling.Choices(label, known))
		}
		labels = append(labels, meant...)
	}
	return labels
}

func (r recipe) calloutsAt(t table, points scene.Mark) (callouts []callout) {
	for i, names := range t.names() {
		if !r.wantsLabel(names) {
			continue
		}
		if t.Labels == nil && t.Index == nil && len(names) > 1 { // the row has only a number, but a column of text names it
			names = names[1:]
		}
		callouts = append(callouts, callout{points.X[i], points.Y[i], names[0]})
	}
	return callouts
}

func (r recipe) calloutAtEnd(t table, line scene.Mark) []callout {
	if !r.labelled || !r.wantsLabel(append(slices.Concat(t.names()...), line.Name)) {
		return nil
	}
	last := len(line.X) - 1
	for last > 0 && !finite(line.Y[last]) {
		last--
	}
	return []callout{{line.X[last], line.Y[last], line.Name}}
}

func widest(callouts []callout) (width float64) {
	for _, c := range callouts {
		width = max(width, typeset.Width(c.text, typeset.Regular(scene.TextSize)))
	}
	return width
}

// A box is a rectangle in a panel, in pixels from its lower left corner.
type box struct{ x, y, halfWidth, halfHeight float64 }

func (a box) meets(b box) bool {
	return math.Abs(a.x-b.x) < a.halfWidth+b.halfWidth && math.Abs(a.y-b.y) < a.halfHeight+b.halfHeight
}

// nearest returns the box's point that is closest to another box's middle.
func (a box) nearest(to box) (x, y float64) {
	return min(max(to.x, a.x-a.halfWidth), a.x+a.halfWidth), min(max(to.y, a.y-a.halfHeight), a.y+a.halfHeight)
}

// A labeller finds room for text among the marks of a panel.
type labeller struct {
	panel         scene.Panel
	width, height float64
	data, taken   []box // a label had better not cover the first, and never covers the second
}

func (l *labeller) at(x, y float64) (box, bool) {
	b := box{l.panel.X.Share(x) * l.width, l.panel.Y.Share(y) * l.height, 4, 4}
	return b, b.x > -1 && b.x < l.width+1 && b.y > -1 && b.y < l.height+1
}

// room returns the best place for a label beside a point: near it, and over little else.
func (l *labeller) room(point box, text string) (best box, found bool) {
	label := box{halfWidth: typeset.Width(text, typeset.Regular(scene.TextSize))/2 + 3, halfHeight: scene.TextSize/2 + 2.5}
	least := math.Inf(1)
	for gap := 5.0; gap < 140 && gap/6 < least; gap += 7 {
		for turn := range 16 {
			sin, cos := math.Sincos(float64(turn) * math.Pi / 8)
			reach := max(math.Abs(sin), math.Abs(cos)) // so that the label's edge is at the gap
			label.x = point.x + cos*gap + cos/reach*label.halfWidth
			label.y = point.y + sin*gap + sin/reach*label.halfHeight
			if label.x < label.halfWidth || label.x > l.width-label.halfWidth || label.y < label.halfHeight || label.y > l.height-label.halfHeight || slices.ContainsFunc(l.taken, label.meets) {
				continue
			}
			cost := gap / 6
			for _, b := range l.data {
				if label.meets(b) {
					cost += 4
				}
			}
			if slices.ContainsFunc(leader(point, label), func(b box) bool { return slices.ContainsFunc(l.taken, b.meets) }) {
				cost += 20
			}
			if cost < least {
				best = label
				found = true
				least = cost
			}
		}
	}
	return best, found
}

// leader returns specks along the line from a point to its label.
func leader(point, label box) (specks []box) {
	x, y := label.nearest(point)
	length := math.Hypot(x-point.x, y-point.y)
	for along := 7.0; along < length; along += 5 {
		specks = append(specks, box{point.x + (x-point.x)*along/length, point.y + (y-point.y)*along/length, 0.5, 0.5})
	}
	return specks
}

// placeCallouts returns the marks that write the names, and the names that it had no place for.
func placeCallouts(callouts []callout, p scene.Panel, width, height float64) (marks []scene.Mark, crowded []string) {
	if callouts == nil {
		return nil, nil
	}
	f := p.Frame(width, height)
	l := &labeller{panel: p, width: width - f.Left - f.Right, height: height - f.Top - f.Bottom}
	for _, m := range p.Marks {
		for i := range m.X {
			b, shown := l.at(m.X[i], m.Y[i])
			if shown {
				l.data = append(l.data, b)
			}
			if before, both := l.at(m.X[max(i-1, 0)], m.Y[max(i-1, 0)]); m.Kind == scene.Line && shown && both {
				l.data = append(l.data, leader(before, b)...)
			}
		}
	}
	l.data = thin(l.data, 5000)
	for _, c := range callouts {
		if b, shown := l.at(c.x, c.y); shown {
			l.taken = append(l.taken, b)
		}
	}
	ink := scene.Style{Colour: scene.Ink, Opacity: 1}
	leaders := scene.Mark{Kind: scene.Line, Guide: true, Style: ink}
	dots := scene.Mark{Kind: scene.Dots, Guide: true, Style: ink}
	text := scene.Mark{Kind: scene.Dots, Guide: true, Style: ink}
	leaders.Width = 0.7
	dots.Size = 3
	dots.Symbol = scene.Circle
	add := func(m *scene.Mark, x, y float64) {
		m.X = append(m.X, p.X.At(x/l.width))
		m.Y = append(m.Y, p.Y.At(y/l.height))
	}
	for _, c := range callouts {
		point, found := l.at(c.x, c.y)
		var label box
		found = found && len(text.X) < 300
		if found {
			label, found = l.room(point, c.text)
		}
		if !found {
			crowded = append(crowded, c.text)
			continue
		}
		l.taken = append(append(l.taken, label), leader(point, label)...)
		x, y := label.nearest(point)
		add(&leaders, point.x, point.y)
		add(&leaders, x, y)
		add(&leaders, math.NaN(), math.NaN())
		add(&text, label.x, label.y)
		dots.X = append(dots.X, c.x)
		dots.Y = append(dots.Y, c.y)
		text.Text = append(text.Text, c.text)
	}
	if len(crowded) > 6 {
		crowded = append(crowded[:4], fmt.Sprintf("and %d more", len(crowded)-4))
	}
	if text.X == nil {
		return nil, crowded
	}
	return []scene.Mark{leaders, dots, text}, crowded
}

// thin keeps about so many of the boxes, evenly.
func thin(all []box, most int) (kept []box) {
	for i := 0; i < len(all); i += 1 + len(all)/most {
		kept = append(kept, all[i])
	}
	return kept
}
