package scene

import (
	"math"
	"strings"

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

// Frame lays out the panel's axes in a box.
func (p Panel) Frame(width, height float64) Frame {
	const line = LabelSize + 3
	label := func(text string, length float64) (string, float64) {
		lines := typeset.Wrap(text, typeset.Regular(LabelSize), length)
		if len(lines) == 0 {
			return "", 0
		}
		return strings.Join(lines, "\n"), line*float64(len(lines)) + 6
	}
	f := Frame{Top: 8, Right: 12}
	var xRoom, yRoom float64
	f.YLabel, yRoom = label(p.Y.Label, height-56)
	f.Y, _ = p.Y.Ticks(height-52, false)
	f.YDepth = math.Ceil(Widest(f.Y)) + 10
	f.Left = f.YDepth + yRoom + 2

	length := max(width-f.Left-f.Right, 40)
	if p.Equal {
		length = min(length, (height-52)*(p.X.Max-p.X.Min)/(p.Y.Max-p.Y.Min))
	}
	f.XLabel, xRoom = label(p.X.Label, max(length, width/2))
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
