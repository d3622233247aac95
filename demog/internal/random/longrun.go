package random

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Forget runs x beside a random census until their shares agree, and then a random while longer. It returns the steps
// that took, and whether they ever did agree. x is left summing to 1.
func (d *Draws) Forget(x []float64) (steps int, forgot bool) {
	const most = 20_000
	random := rand.New(&d.source)
	y := make([]float64, d.n)
	spare := make([]float64, d.n)
	for j := range x {
		x[j], y[j] = 1, random.Float64()+0.01
	}
	for extra := 1 + random.IntN(200); extra > 0; steps++ {
		a := d.draw()
		for _, census := range [][]float64{x, y} {
			d.apply(spare, census, a)
			floats.ScaleTo(census, 1/floats.Sum(spare), spare)
		}
		forgot = forgot || floats.Distance(x, y, 1) < 1e-12
		if forgot || steps > most || math.IsNaN(x[0]) {
			extra--
		}
	}
	return steps, forgot
}

// Lead returns the first Lyapunov exponent less the second, times the number of steps. It is Benettin's method: a second
// vector moves beside x, and is kept at right angles to it. The result is +Inf once every census has become alike.
func (d *Draws) Lead(x []float64, burnIn, steps int) (lead float64) {
	random := rand.New(&d.source)
	y := make([]float64, d.n)
	spare := make([]float64, d.n)
	for j := range y {
		y[j] = random.NormFloat64()
	}
	for t := -burnIn; t < steps; t++ {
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
		floats.ScaleTo(y, 1/second, spare)
		if t >= 0 {
			lead += math.Log(first / second)
		}
	}
	return lead
}

// Elasticities returns the sums, over some steps from x, of vᵢ(t+1)aᵢⱼ(t)xⱼ(t) / v(t+1)·A(t)x(t), row by row. Each v is found
// back from so many steps ahead. The steps are taken in windows, so that memory does not grow with them.
func (d *Draws) Elasticities(x []float64, ahead, steps int) []float64 {
	n, window := d.n, max(1024, 2*ahead)
	sums := make([]float64, n*n)
	terms := make([]float64, len(d.from))
	matrices := make([][]float64, window+ahead)
	path := make([]float64, (window+1)*n)
	v := make([]float64, n)
	back := make([]float64, n)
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
		for j := range v {
			v[j] = 1
		}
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
