package scene

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// A Frame is a panel's axes, laid out for one size.
type Frame struct {
	X, Y                     []Tick
	Slanted                  bool
	XLabel, YLabel           string  // wrapped
	XDepth, YDepth           float64 // the room that tick labels take
	Left, Right, Top, Bottom float64 // the margins around the data
}

// Frames lays out the axes of all the panels, each in a box, so that their data are in line along every row and column.
func (f Figure) Frames(width, height float64) []Frame {
	own := seq.Map(f.Panels, func(p Panel) Frame { return p.Frame(width, height) })
	frames := slices.Clone(own)
	for i := range frames {
		frame := &frames[i]
		for j, other := range own {
			if i%f.Columns == j%f.Columns {
				frame.Left = max(frame.Left, other.Left)
				frame.Right = max(frame.Right, other.Right)
			}
			if i/f.Columns == j/f.Columns {
				frame.Bottom = max(frame.Bottom, other.Bottom)
			}
		}
	}
	return frames
}

// Frame lays out the panel's axes in a box.
func (p Panel) Frame(width, height float64) Frame {
	// A long name may take up to this share of the box, and is cut short only beyond that.
	const share = 0.45
	p.Y.Room = share * width
	p.X.Room = min(share*height/math.Sin(Slant*math.Pi/180), share*width)

	// A label is centred on the data, whose size depends on the labels. So the first layout guesses that size, and each later one knows it better.
	f := Frame{Left: 50, Right: 12, Top: 8, Bottom: 44}
	for range 3 {
		f = p.frameLike(f, width, height)
	}
	return f
}

// frameLike lays out the axes, with labels that would fit another frame.
func (p Panel) frameLike(before Frame, width, height float64) Frame {
	const line = LabelSize + 3
	label := func(text string, length float64) (string, float64) {
		for word := range strings.FieldsSeq(text) { // A word may overhang the data a little, so that it stays whole.
			length = max(length, min(typeset.Width(word, typeset.Regular(LabelSize)), length+30))
		}
		lines := typeset.Wrap(text, typeset.Regular(LabelSize), length)
		if len(lines) == 0 {
			return "", 0
		}
		return strings.Join(lines, "\n"), line*float64(len(lines)) + 6
	}
	f := Frame{Top: 8, Right: 12}
	var xRoom, yRoom float64
	f.YLabel, yRoom = label(p.Y.Label, max(height-before.Bottom+before.Top-12, 60))
	f.Y, _ = p.Y.Ticks(height-52, false)
	f.YDepth = math.Ceil(Widest(f.Y)) + 10
	f.Left = f.YDepth + yRoom + 2

	length := max(width-f.Left-f.Right, 40)
	if p.Equal {
		length = min(length, (height-52)*(p.X.Max-p.X.Min)/(p.Y.Max-p.Y.Min))
	}
	f.XLabel, xRoom = label(p.X.Label, max(min(length, width-before.Left-before.Right)+2*before.Right-8, 60))
	f.X, f.Slanted = p.X.Ticks(length, true)
	f.XDepth = 8
	for _, t := range f.X {
		w := Widest([]Tick{t})
		at := length * (t.Value - p.X.Min) / (p.X.Max - p.X.Min)
		if f.Slanted {
			reach := math.Ceil((w + TickSize) * math.Sin(Slant*math.Pi/180))
			f.XDepth = max(f.XDepth, reach+10)
			f.Left = max(f.Left, math.Ceil(reach-at))
			continue
		}
		f.XDepth = max(f.XDepth, 8+14*float64(strings.Count(t.Label, "\n")+1))
		if p.X.Categories == nil {
			f.Right = max(f.Right, math.Ceil(w/2)+2)
		}
	}
	f.Bottom = f.XDepth + xRoom + 2
	return f
}
