package perron

import "gonum.org/v1/gonum/floats"

// An elimination is Gauss's on σI − A, with one group, the pin, moved to the end.
// While the pivots are positive that is an M-matrix: it needs no exchange of rows, and
// nothing cancels off the diagonal. Zeros are skipped, which makes a life cycle cheap.
type elimination struct {
	n, pin int
	t      []float64 // the sizes of the multipliers below the diagonal, and of the eliminated rows from it on
	pivots []float64
	x, y   []float64 // the right and left vectors, in the order of elimination
}

// newElimination has room for n groups or fewer.
func newElimination(n int) *elimination {
	room := make([]float64, n*n+3*n)
	return &elimination{pivots: room[:n], x: room[n : 2*n], y: room[2*n : 3*n], t: room[3*n:]}
}

func (e *elimination) row(i int) []float64 { return e.t[i*e.n : (i+1)*e.n] }

// group returns the group that is eliminated kth.
func (e *elimination) group(k int) int {
	switch {
	case k == e.n-1:
		return e.pin
	case k >= e.pin:
		return k + 1
	}
	return k
}

// unpin puts a vector back in the order of the groups.
func (e *elimination) unpin(into, x []float64) []float64 {
	for k := range into {
		into[e.group(k)] = x[k]
	}
	return into
}

// factor eliminates until a pivot is not positive, and returns how many steps that took.
// All n − 1 succeed exactly when σ is above the root of the matrix without the pin.
func (e *elimination) factor(a []float64, n, pin int, sigma float64) (steps int) {
	e.n, e.pin = n, pin
	for k := range n {
		from, to := a[e.group(k)*n:][:n], e.row(k)
		copy(to, from[:pin])
		copy(to[pin:], from[pin+1:])
		to[n-1] = from[pin]
	}
	for k := range n {
		row := e.row(k)
		pivot := sigma - row[k]
		e.pivots[k] = pivot
		if !(pivot > 0) {
			return k
		}
		for below := (k+1)*n + k; below < n*n; below += n {
			if e.t[below] != 0 {
				e.t[below] /= pivot
				addScaled(e.t[below+1:], e.t[below], row[k+1:])
			}
		}
	}
	return n - 1
}

// vectors solves Ax = σx and yA = σy in all but the pin's equation, with 1 at the pin.
func (e *elimination) vectors() {
	last := e.n - 1
	clear(e.x)
	clear(e.y)
	e.x[last], e.y[last] = 1, 1
	e.backSubstitute(e.x[:e.n])
	for i := last; i > 0; i-- {
		addScaled(e.y, e.y[i], e.row(i)[:i])
	}
}

// solve replaces b by (σI − A)⁻¹b. The pin must be the last group, and σ above λ.
func (e *elimination) solve(b []float64) {
	for i := range b {
		b[i] += floats.Dot(e.row(i)[:i], b[:i])
	}
	b[e.n-1] /= e.pivots[e.n-1]
	e.backSubstitute(b)
}

func (e *elimination) backSubstitute(x []float64) {
	for k := e.n - 2; k >= 0; k-- {
		x[k] = (x[k] + floats.Dot(e.row(k)[k+1:], x[k+1:])) / e.pivots[k]
	}
}

// addScaled adds factor·x to the start of sum.
func addScaled(sum []float64, factor float64, x []float64) { floats.AddScaled(sum[:len(x)], factor, x) }
