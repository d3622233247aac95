package settle

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
)

// SumAbsolute returns the sum over all steps of the size of each entry of a gap that fades.
// It uses up the gap.
func (m *Process) SumAbsolute(gap []float64) ([]float64, error) {
	sum := make([]float64, len(m.W))
	vw, step := m.Overlap, m.Stepper()
	if period := m.Period; period > 1 {
		step = m.withoutCycle(step)
	}
	fade := m.fade()
	// The tail is about the present gap times the steps it takes to fade. A gap in a
	// group of high value can still grow, so the gap is also measured by value.
	done := func(gap []float64, tolerance float64) bool {
		size := 0.0
		for j, x := range gap {
			size += math.Abs(x) * max(1, m.V[j]/vw)
		}
		return size*(float64(len(m.W))+fade) <= tolerance*floats.Sum(sum)
	}
	steps := plainBudget / m.Cost
	leap := len(m.W) <= leapSize && m.Period == 1 && 30*fade > min(steps, 2e7)
	if leap {
		steps = 20_000 // enough for the quick waves to die
	} else if 10*fade > steps {
		steps = float64(4 * len(m.W)) // only a gap with no slow wave in it can be summed
	}
	for t := 0; float64(t) < steps; t++ {
		if t%16 == 0 && done(gap, 1e-12) {
			return sum, nil
		}
		for j, x := range gap {
			sum[j] += math.Abs(x)
		}
		step(gap)
	}
	if !done(gap, 1e-6) && (!leap || fade > 1e10 || !m.sumByLeaps(sum, gap, done)) {
		return nil, fmt.Errorf("the gaps fade too slowly to be summed: they take about %.3g steps to halve", fade*math.Ln2)
	}
	return sum, nil
}

// sumByLeaps adds the rest of the sum for a gap that nearly repeats every few
// steps. Seen at that stride, each entry changes slowly, and while it keeps its
// sign its sizes sum to the size of its sum, which a matrix gives for 2ᵏ strides at once.
func (m *Process) sumByLeaps(sum, gap []float64, done func([]float64, float64) bool) bool {
	step := m.Stepper()
	stride, best := 0, math.Inf(1)
	later := slices.Clone(gap)
	for d := 1; d <= 2*len(m.W); d++ {
		step(later)
		if change := floats.Distance(later, gap, 1) / float64(d); change < best/2 {
			stride, best = d, change
		}
	}
	fading := m.Fading()
	powers, sums := []*mat.Dense{{}}, []*mat.Dense{{}}
	powers[0].Pow(fading, stride)
	sums[0].Pow(fading, 0)
	for k := range 40 {
		twice := product(powers[k], sums[k])
		twice.Add(sums[k], twice)
		powers = append(powers, product(powers[k], powers[k]))
		sums = append(sums, twice)
	}
	spent := 0.0
	times := func(a *mat.Dense, x []float64) []float64 {
		spent += float64(len(m.W)*len(m.W))/4 + 50
		return linear.Apply(a, x)
	}
	var add func(from, to []float64, k int)
	add = func(from, to []float64, k int) {
		crossing := 0.0
		for j := range from {
			if from[j]*to[j] < 0 {
				crossing += min(math.Abs(from[j]), math.Abs(to[j]))
			}
		}
		if k > 0 && math.Ldexp(crossing, k) > 1e-10*floats.Sum(sum) {
			middle := times(powers[k-1], from)
			add(from, middle, k-1)
			add(middle, to, k-1)
			return
		}
		for j, x := range times(sums[k], from) {
			sum[j] += math.Abs(x)
		}
	}
	for range stride {
		for x, k := slices.Clone(gap), 0; !done(x, 1e-9); {
			if spent > plainBudget {
				return false
			}
			// The leap doubles only while the gap changes by under 1% across it.
			next := times(powers[k], x)
			change := floats.Distance(next, x, 1) / floats.Norm(x, 1)
			if change > 0.01 && k > 0 {
				k--
				continue
			}
			add(x, next, k)
			x = next
			if change < 0.004 && k < len(powers)-1 {
				k++
			}
		}
		step(gap)
	}
	return true
}
