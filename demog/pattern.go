package demog

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// This file decides what depends only on where a matrix is zero. Powers of the
// matrix itself would underflow, and give wrong answers.

// Period returns the greatest common divisor of the lengths of the life cycle's
// loops: for a Leslie model, of the fertile ages that anyone reaches. The age
// structure of every population settles exactly when the period is 1.
func (m *Model) Period() int {
	if m.general != nil {
		m.needValue()
		return m.general.period
	}
	period := 0
	for j := 0; j < m.fertile && period != 1; j++ {
		if m.b[j] > 0 {
			period = gcd(period, j+1)
		}
	}
	return period
}

// IsPrimitive reports whether some power of the matrix has no zero. Ages past
// childbearing make this false, although their structure still settles: ask
// [Model.Reproductive] for the block that matters, or look at [Model.Period].
func (m *Model) IsPrimitive() bool { return len(m.core()) == m.n && m.Period() == 1 }

// FirstPositivePower returns the least t for which Aᵗ has no zero. The model must be primitive.
func (m *Model) FirstPositivePower() int {
	if !m.IsPrimitive() {
		refuse("no power of this matrix is positive, because it is not primitive; if ages past childbearing are the cause, drop them with Reproductive")
	}
	a := m.Matrix().dense
	powers := []zeros{fill(m.n, func(i int) *big.Int {
		row := new(big.Int)
		for j, x := range a.RawRowView(i) {
			if x > 0 {
				row.SetBit(row, j, 1)
			}
		}
		return row
	})}
	if powers[0].positive() {
		return 1
	}
	// Square until positive, then find the last power that is not, bit by bit.
	for last := powers[0]; !last.positive(); powers = append(powers, last) {
		last = last.times(last)
	}
	top := len(powers) - 2
	t, current := 1<<top, powers[top]
	for k := top - 1; k >= 0; k-- {
		if next := current.times(powers[k]); !next.positive() {
			t, current = t+1<<k, next
		}
	}
	return t + 1
}

// core returns the groups that are both reached and reproductive.
func (m *Model) core() []int {
	if m.general != nil {
		return m.general.core
	}
	return fill(m.fertile, func(j int) int { return j })
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// zeros is the pattern of a matrix: a bit for each positive entry of each row.
type zeros []*big.Int

func (a zeros) times(b zeros) zeros {
	return fill(len(a), func(i int) *big.Int {
		row := new(big.Int)
		for j := range b {
			if a[i].Bit(j) == 1 {
				row.Or(row, b[j])
			}
		}
		return row
	})
}

func (a zeros) positive() bool {
	return !slices.ContainsFunc(a, func(row *big.Int) bool { return !allSet(row, len(a)) })
}

// allSet reports whether the n lowest bits are all 1.
func allSet(bits *big.Int, n int) bool {
	return int(new(big.Int).Add(bits, big.NewInt(1)).TrailingZeroBits()) == n
}

// graph lists, for each group, the groups that it feeds.
type graph [][]int

func newGraph(a mat.Matrix) graph {
	n, _ := a.Dims()
	g := make(graph, n)
	for j := range n {
		for i := range n {
			if a.At(i, j) > 0 {
				g[j] = append(g[j], i)
			}
		}
	}
	return g
}

// depths returns the fewest steps from start to each group, or -1 where it does not lead.
func (g graph) depths(start int) []int {
	depth := slices.Repeat([]int{-1}, len(g))
	depth[start] = 0
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g[queue[0]] {
			if depth[next] < 0 {
				depth[next] = depth[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return depth
}

// classes returns the sets of groups that lead to each other.
func classes(forward, backward graph) [][]int {
	var all [][]int
	placed := make([]bool, len(forward))
	for start := range forward {
		if placed[start] {
			continue
		}
		var class []int
		from := backward.depths(start)
		for i, depth := range forward.depths(start) {
			if depth >= 0 && from[i] >= 0 {
				class, placed[i] = append(class, i), true
			}
		}
		all = append(all, class)
	}
	return all
}

// cycle returns the period of a class, and each member's place in the cycle.
func (g graph) cycle(class []int) (period int, phase []int) {
	depth := g.depths(class[0])
	for _, from := range class {
		for _, to := range g[from] {
			if _, inside := slices.BinarySearch(class, to); inside {
				period = gcd(period, depth[from]+1-depth[to])
			}
		}
	}
	return period, fill(len(class), func(i int) int { return depth[class[i]] % period })
}
