package publisher

import (
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// populationpyramid.net counts persons under the header Age,M,F, and has the place and
// the year in the file's name: Nigeria-2024.csv.

// Pyramid is the publisher's name.
const Pyramid = "populationpyramid.net"

var pyramidName = pattern(`^(\D+)-(\d{4})(?: \(\d+\))?$`)

func pyramid(h *layout.Head) (*layout.Layout, error) {
	l, name := h.Table(), pyramidName(h.Stem)
	if name == nil || !l.Has("age m f") || len(l.Headers) != 3 || meaning.OfFileName(h.Stem).Quantity.Named() {
		return nil, nil
	}
	// Anyone may name a file so, and the numbers must still look like a population.
	l.Publisher, l.Of = Pyramid, name[1:2]
	l.Says.Period, _ = field.ParsePeriod(name[2])
	return l, nil
}
