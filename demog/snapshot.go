package demog

import (
	"github.com/ergodic/ergodic/demog/internal/divergence"
	"github.com/ergodic/ergodic/internal/snapshot"
)

// A plain cell keeps its variables as snapshots. So a result holds no closure of the library's, and
// each private type or function that it may hold is listed here.
func init() {
	snapshot.Register(
		(*Model)(nil), (*ageSolver)(nil), (*stageSolver)(nil),
		divergence.Information, backward, symmetric, absolute, relative, bounded, exponential,
		hilbert, keyfitzDelta, dissimilarity, cohenD1, cohenD2,
		ofPair{}, power(0), differenceOf{}, ofRatio{},
	)
	snapshot.RegisterSingleton("demog.undescribed", &undescribed)
}
