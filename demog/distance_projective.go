package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/divergence"
)

// ProjectiveDistance returns Hilbert's metric ln(max(x/y) / min(x/y)), over the
// entries where both are positive. It is +Inf if their zeros differ, and it depends
// only on the two structures, not on the totals.
func ProjectiveDistance(x, y []float64) float64 {
	if len(x) != len(y) {
		refuse("one vector has %d entries and the other %d", len(x), len(y))
	}
	for _, vector := range [][]float64{x, y} {
		check(checkByAge("the value", vector, Ages{n: len(x)}))
		if floats.Sum(vector) == 0 {
			refuse("the projective distance needs vectors with a positive entry")
		}
	}
	return divergence.Projective(x, y)
}

func hilbert(p *Population) float64 {
	p.model.needStable()
	x, star := p.x, p.equivalent()
	p.needPrecise(p.model.n)
	if first := p.model.solver.firstUnderflow(); first < len(x) {
		// Both have faded out of floating point there.
		x, star = x[:first], star[:first]
	}
	return divergence.Projective(x, star)
}

// ProjectiveDiameter returns the largest projective distance between two columns
// of a non-negative square matrix. No two censuses are further apart after a step.
func ProjectiveDiameter(a mat.Matrix) float64 {
	dense, n := checkedMatrix(a)
	var columns [][]float64
	diameter := 0.0
	for j := range n {
		column := mat.Col(nil, j, dense)
		if floats.Sum(column) == 0 {
			continue
		}
		for _, other := range columns {
			diameter = max(diameter, divergence.Projective(column, other))
			if math.IsInf(diameter, 1) {
				return diameter
			}
		}
		columns = append(columns, column)
	}
	return diameter
}

// Birkhoff returns the contraction coefficient τ = tanh(d/4), where d is the
// [ProjectiveDiameter]. The matrix multiplies every projective distance by τ or less. It is below 1 for a positive matrix.
func Birkhoff(a mat.Matrix) float64 { return math.Tanh(ProjectiveDiameter(a) / 4) }
