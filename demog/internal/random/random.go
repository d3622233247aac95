// Package random multiplies a census by matrices that are drawn at random, independently or by a Markov chain.
package random

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Process draws one of some matrices at each step.
type Process struct {
	n        int
	from, to []int32     // the entries that any of the matrices has, row by row
	rows     []int32     // where each row ends among those
	values   [][]float64 // of each matrix
	first    []uint64    // the cumulative chances of the first draw, out of 2⁶³
	next     [][]uint64  // and of the draw after each matrix
}

// New takes n × n matrices, row by row, the long-run chance of each, and the chances of what follows each.
func New(matrices [][]float64, n int, chances []float64, following [][]float64) *Process {
	p := &Process{n: n, values: make([][]float64, len(matrices)), first: cumulative(chances)}
	for k := range n * n {
		if slices.ContainsFunc(matrices, func(a []float64) bool { return a[k] > 0 }) {
			p.from, p.to = append(p.from, int32(k%n)), append(p.to, int32(k/n))
			for i, a := range matrices {
				p.values[i] = append(p.values[i], a[k])
			}
		}
		if k%n == n-1 {
			p.rows = append(p.rows, int32(len(p.from)))
		}
	}
	for i := range matrices {
		if p.next = append(p.next, p.first); following != nil {
			p.next[i] = cumulative(following[i])
		}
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
	for i, end := range p.rows {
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
		for j, shrink := 0, 1/size; j < len(now); j++ {
			now[j] *= shrink
		}
		if product *= size; product > 1e50 || product < 1e-50 {
			growth, product = growth+math.Log(product), 1
		}
	}
	copy(x, now)
	return growth + math.Log(product)
}

// Forget runs x beside a random census until their shares agree, and then a random while longer. It returns the steps
// that took, and whether they ever did agree. x is left summing to 1.
func (d *Draws) Forget(x []float64) (steps int, forgot bool) {
	const most = 20_000
	random, y, spare := rand.New(&d.source), make([]float64, d.n), make([]float64, d.n)
	for j := range x {
		x[j], y[j] = 1, random.Float64()+0.01
	}
	for extra := 1 + random.IntN(200); extra > 0; steps++ {
		a := d.draw()
		for _, census := range [][]float64{x, y} {
			d.apply(spare, census, a)
			floats.ScaleTo(census, 1/floats.Sum(spare), spare)
		}
		if forgot = forgot || floats.Distance(x, y, 1) < 1e-12; forgot || steps > most || math.IsNaN(x[0]) {
			extra--
		}
	}
	return steps, forgot
}

// Lead returns the sum, over some steps from x, of the logarithm by which the first Lyapunov exponent's
// stretching exceeds the second's. It is +Inf once every census has become alike.
func (d *Draws) Lead(x []float64, burnIn, steps int) (lead float64) {
	random, y, spare := rand.New(&d.source), make([]float64, d.n), make([]float64, d.n)
	for j := range y {
		y[j] = random.NormFloat64()
	}
	for t := -burnIn; t < steps; t++ { // Gram and Schmidt keep y at right angles to x
		a := d.draw()
		d.apply(spare, x, a)
		first := floats.Norm(spare, 2)
		floats.ScaleTo(x, 1/first, spare)
		d.apply(spare, y, a)
		before := floats.Norm(spare, 2)
		floats.AddScaled(spare, -floats.Dot(spare, x), x)
		second := floats.Norm(spare, 2)
		if !(second > 1e-13*before && second > 1e-15*first) {
			return math.Inf(1)
		}
		if floats.ScaleTo(y, 1/second, spare); t >= 0 {
			lead += math.Log(first / second)
		}
	}
	return lead
}

// Elasticities returns the sums, over some steps from x, of vᵢ(t+1)aᵢⱼ(t)xⱼ(t) / v(t+1)·A(t)x(t), row by row. Each v is found
// back from so many steps ahead. The steps are taken in windows, so that memory does not grow with them.
func (d *Draws) Elasticities(x []float64, ahead, steps int) []float64 {
	n, window := d.n, max(1024, 2*ahead)
	sums, terms := make([]float64, n*n), make([]float64, len(d.from))
	matrices, path := make([][]float64, window+ahead), make([]float64, (window+1)*n)
	v, back := make([]float64, n), make([]float64, n)
	copy(path, x)
	for drawn := 0; steps > 0; steps, drawn = steps-window, ahead {
		window = min(window, steps)
		for t := drawn; t < window+ahead; t++ {
			matrices[t] = d.draw()
		}
		for t := range window {
			next := path[(t+1)*n : (t+2)*n]
			d.apply(next, path[t*n:], matrices[t])
			floats.Scale(1/floats.Sum(next), next)
		}
		floats.AddConst(1, floats.ScaleTo(v, 0, x))
		for t := window + ahead - 1; t >= 0; t-- {
			clear(back)
			for k, a := range matrices[t] {
				terms[k] = v[d.to[k]] * a
				back[d.from[k]] += terms[k]
			}
			if t < window {
				whole := floats.Dot(back, path[t*n:(t+1)*n])
				for k, term := range terms {
					sums[int(d.to[k])*n+int(d.from[k])] += term * path[t*n+int(d.from[k])] / whole
				}
			}
			floats.ScaleTo(v, 1/floats.Sum(back), back)
		}
		copy(matrices, matrices[window:window+ahead])
		copy(path, path[window*n:(window+1)*n])
	}
	return sums
}
