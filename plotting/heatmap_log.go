package plotting

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// logColours returns a log scale for positive values that lie around 1, as ratios do, or that an even scale would leave nearly all of one colour.
// Otherwise it returns nil.
func (h heatStyle) logColours(label string, values []float64) *scene.Scale {
	sorted := slices.Sorted(slices.Values(values))
	if len(sorted) < 20 || sorted[0] < tiny || h.centred && h.centre <= 0 {
		return nil
	}
	quantile := func(p float64) float64 { return sorted[int(p*float64(len(sorted)-1))] }
	lowest, median, highest := quantile(0), quantile(0.5), quantile(1)
	const faint = 0.2 // of the full colour, which nine cells in ten would not pass
	washedOut := quantile(0.9)-h.centre <= faint*(highest-h.centre)
	nearOne := math.Abs(median-1) < 0.1 || washedOut && median > 0.5 && median < 2 // far-flung ratios have a median further from 1
	aroundOne := quantile(0.1) < 1 && quantile(0.9) > 1 && nearOne
	centre := h.centre
	switch {
	case aroundOne && !h.centred:
		centre = 1
	case !washedOut:
		return nil
	}
	if centre == 0 {
		return scene.LogScale(strings.TrimSpace(label+" (log scale)"), 1/scene.RoundUp(1/lowest), scene.RoundUp(highest))
	}
	// The furthest cells are left beyond the ends, and a note counts them.
	factor := scene.RoundUp(max(quantile(0.95)/centre, centre/quantile(0.05), 1.01))
	return scene.RatioScale(strings.TrimSpace(label+" (log scale; white is "+exact(centre)+")"), centre, factor)
}
