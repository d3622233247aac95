package plotting

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// widenHidden turns a line that a later one would cover into a broad, pale band. Two thin lines in one
// place would fuse into a colour that is in no legend.
func widenHidden(p scene.Panel, height float64) {
	if len(p.Marks) > scene.Styles {
		return
	}
	for i, under := range p.Marks {
		covers := func(over scene.Mark) bool { return isDataLine(over) && coincide(under, over, p.Y, height) }
		if isDataLine(under) && under.Size == 0 && slices.ContainsFunc(p.Marks[i+1:], covers) {
			p.Marks[i].Width = 7
			p.Marks[i].Opacity = 0.3
			p.Marks[i].Dash = nil
		}
	}
}

// coincide reports whether two lines are within two pixels of each other all along.
func coincide(a, b scene.Mark, y scene.Axis, height float64) bool {
	near := func(u, v float64) bool { return math.Abs(y.Share(u)-y.Share(v))*height < 2 }
	return len(a.X) > 1 && slices.Equal(a.X, b.X) && slices.EqualFunc(a.Y, b.Y, near)
}
