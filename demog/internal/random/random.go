// Package random multiplies a census by matrices that are drawn at random, independently or by a Markov chain.
package random

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/internal/seq"
)

// A Process draws one of some matrices at each step. It keeps only the entries that any of
// them has, in compressed sparse rows, since the matrices of a life cycle are mostly 0.
type Process struct {
	n        int
	from, to []int32     // the column and the row of each entry
	rowEnds  []int32     // where each row ends among the entries
	values   [][]float64 // the entries of each matrix
	first    []uint64    // the cumulative chances of the first draw, out of 2⁶³
	next     [][]uint64  // the same for the draw after each matrix
}

// New takes n × n matrices, row by row, and the long-run chance of each. following has the
// chances of what follows each matrix, or is nil if the draws are independent.
func New(matrices [][]float64, n int, chances []float64, following [][]float64) *Process {
	p := &Process{n: n, values: make([][]float64, len(matrices)), first: cumulative(chances)}
	for i := range n {
		for j := range n {
			if !slices.ContainsFunc(matrices, func(a []float64) bool { return a[i*n+j] > 0 }) {
				continue
			}
			p.from = append(p.from, int32(j))
			p.to = append(p.to, int32(i))
			for k, a := range matrices {
				p.values[k] = append(p.values[k], a[i*n+j])
			}
		}
		p.rowEnds = append(p.rowEnds, int32(len(p.from)))
	}
	if following == nil {
		p.next = slices.Repeat([][]uint64{p.first}, len(matrices))
	} else {
		p.next = seq.Map(following, cumulative)
	}
	return p
}

// Entries returns the multiplications in a step.
func (p *Process) Entries() int { return len(p.from) }

func cumulative(chances []float64) (limits []uint64) {
	sums := floats.CumSum(make([]float64, len(chances)), chances)
	for _, sum := range sums[:len(sums)-1] {
		limits = append(limits, uint64(sum/sums[len(sums)-1]*(1<<63)))
	}
	return limits
}

// A Draws is one sequence of matrices. Its seed and number decide all of it.
type Draws struct {
	*Process
	source rand.PCG
	limits []uint64
}

// Draws starts one of the sequences of a seed.
func (p *Process) Draws(seed uint64, number int) Draws {
	return Draws{p, Source(seed, number), p.first}
}

// Source returns one of the unrelated streams of a seed.
func Source(seed uint64, number int) rand.PCG {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(number))
	mixer := rand.NewChaCha8(key)
	return *rand.NewPCG(mixer.Uint64(), mixer.Uint64())
}

// draw returns the next matrix's entries.
func (d *Draws) draw() []float64 {
	u, k := d.source.Uint64()>>1, 0
	if len(d.limits) > 16 {
		k, _ = slices.BinarySearch(d.limits, u+1)
	} else {
		for _, limit := range d.limits {
			k += int((limit - u - 1) >> 63) // 1 if u ≥ limit, with no branch to guess wrong
		}
	}
	d.limits = d.next[k]
	return d.values[k]
}

// apply sets next to A·x.
func (p *Process) apply(next, x, a []float64) {
	from, k := p.from[:len(a)], 0
	for i, end := range p.rowEnds {
		sum := 0.0
		for ; k < int(end); k++ {
			sum += a[k] * x[from[k]]
		}
		next[i] = sum
	}
}

// Advance moves x on by some steps, and scales it so that weights·x = 1. It returns the logarithm of that
// scale, which is not finite if the population has died out. spare is room of the same size.
func (d *Draws) Advance(x, spare, weights []float64, steps int) (growth float64) {
	const block = 8 // steps between scalings
	now, product := x, 1.0
	for steps > 0 {
		for range min(block, steps) {
			d.apply(spare, now, d.draw())
			now, spare = spare, now
		}
		steps -= block
		size := 0.0
		for j, w := range weights {
			size += w * now[j]
		}
		if !(size > 0) {
			return math.Inf(-1)
		}
		shrink := 1 / size
		for j := range now {
			now[j] *= shrink
		}
		product *= size
		if product > 1e50 || product < 1e-50 { // a logarithm is slow, so take one only before the product would overflow
			growth += math.Log(product)
			product = 1
		}
	}
	copy(x, now)
	return growth + math.Log(product)
}

// Wilson returns Wilson's 95% score interval for a chance, from the successes in some trials.
func Wilson(successes, trials int) (low, high float64) {
	const z = 1.959964
	k, n := float64(successes), float64(trials)
	centre := (k + z*z/2) / (n + z*z)
	halfWidth := z * math.Sqrt(k*(n-k)/n+z*z/4) / (n + z*z)
	return max(0, centre-halfWidth), min(1, centre+halfWidth)
}
