// Package lifecycle follows one individual through the survival part U of a stage matrix, which is an absorbing Markov chain.
// A matrix is n × n, row by row, and its entry (i, j) is the chance of going from stage j to stage i.
package lifecycle

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
)

// immortal is the root of U from which a set of stages counts as one that nobody dies in. The gap from 1 is rounding error.
const immortal = 1 - 1e-9

var errTooLong = errors.New("some live so long that their lifetimes are beyond the digits of the matrix")

// Fundamental is N = I + U + U² + …, whose entry (i, j) is the steps that one now in stage j will spend in stage i.
type Fundamental struct {
	N *mat.Dense

	// Stay is the largest root of U among the stages that are left in the end. Near 1, N rests on the last digits of U.
	Stay float64
}

// NewFundamental returns N. That is (I − U)⁻¹ if everyone dies in the end. Otherwise an entry is +Inf
// if the way from stage j to stage i can pass through stages that are never left, and the others are finite.
func NewFundamental(u []float64, n int) (Fundamental, error) {
	var f Fundamental
	var lasting [][]int
	for _, class := range pattern.Classes(u, n) {
		own, err := perron.Solve(pattern.Block(u, n, class), len(class))
		switch {
		case errors.Is(err, perron.ErrDiesOut):
		case err != nil:
			return f, err
		case own.Lambda >= immortal:
			lasting = append(lasting, class)
		default:
			f.Stay = max(f.Stay, own.Lambda)
		}
	}

	// The finite entries are those of the chain that ends where a lasting class begins.
	ending := slices.Concat(lasting...)
	f.N = mat.NewDense(n, n, nil)
	for j := range n {
		if !slices.Contains(ending, j) {
			for i := range n {
				f.N.Set(i, j, -u[i*n+j])
			}
		}
		f.N.Set(j, j, 1+f.N.At(j, j))
	}
	if err := f.N.Inverse(f.N); err != nil || mat.Min(f.N) < -1e-6 {
		return f, errTooLong
	}
	if lasting != nil { // rounding error in place of a 0 would later be multiplied by +Inf
		clearUnreachable(f.N, u, n)
	}
	f.N.Apply(func(_, _ int, steps float64) float64 { return max(0, steps) }, f.N)

	for _, class := range lasting {
		before := reachable(class[0], n, func(from, to int) bool { return u[from*n+to] > 0 })
		after := reachable(class[0], n, func(from, to int) bool { return u[to*n+from] > 0 })
		for _, i := range after {
			for _, j := range before {
				f.N.Set(i, j, math.Inf(1))
			}
		}
	}
	return f, nil
}

// clearUnreachable sets to 0 each entry of N for a stage that cannot be reached.
func clearUnreachable(fundamental *mat.Dense, u []float64, n int) {
	for j := range n {
		column := make([]float64, n)
		for _, i := range reachable(j, n, func(from, to int) bool { return u[to*n+from] > 0 }) {
			column[i] = fundamental.At(i, j)
		}
		fundamental.SetCol(j, column)
	}
}

// reachable returns the stages that a breadth-first search finds from one, itself included.
func reachable(start, n int, linked func(from, to int) bool) []int {
	found, seen := []int{start}, make([]bool, n)
	seen[start] = true
	for k := 0; k < len(found); k++ {
		for to := range n {
			if !seen[to] && linked(found[k], to) {
				seen[to] = true
				found = append(found, to)
			}
		}
	}
	return found
}

// Weigh returns Σ weightⱼ·valueⱼ, in which a weight or a value of 0 makes its term 0, even if the other is infinite.
func Weigh(weights, values []float64) float64 {
	sum := 0.0
	for j, weight := range weights {
		if weight != 0 && values[j] != 0 {
			sum += weight * values[j]
		}
	}
	return sum
}

// Visits returns N·start: the steps spent in each stage by one who starts in each with these chances.
func (f Fundamental) Visits(start []float64) []float64 {
	visits := make([]float64, len(start))
	for i := range visits {
		visits[i] = Weigh(start, f.N.RawRowView(i))
	}
	return visits
}

// Moments returns the mean η and the mean square η(2N − I) of the steps left from each stage, the present one included.
func (f Fundamental) Moments() (mean, square []float64) {
	n, _ := f.N.Dims()
	mean = make([]float64, n)
	square = make([]float64, n)
	for j := range n {
		mean[j] = floats.Sum(mat.Col(nil, j, f.N))
	}
	for j := range n {
		square[j] = math.Inf(1)
		if !math.IsInf(mean[j], 1) {
			square[j] = 2*Weigh(mat.Col(nil, j, f.N), mean) - mean[j]
		}
	}
	return mean, square
}

// FirstPassage returns the chance of ever being in one of some stages, and the mean number of steps
// up to the end of the first step there, for those who are.
func FirstPassage(u []float64, start []float64, target []bool) (chance, steps float64, err error) {
	n := len(start)
	before := slices.Clone(u) // the chain that ends at the target
	for k := range before {
		if target[k%n] {
			before[k] = 0
		}
	}
	f, err := NewFundamental(before, n)
	if err != nil {
		return 0, 0, err
	}
	visits := f.Visits(start)
	weighted := f.Visits(visits) // Σ (t + 1)Uᵗ = N²
	for j := range n {
		if target[j] {
			chance += visits[j]
			steps += weighted[j]
		}
	}
	if math.IsInf(chance, 1) {
		return 0, 0, errors.New("survival before breeding adds up to more than 1, so that it gives no chances")
	}
	return chance, steps / chance, nil
}
