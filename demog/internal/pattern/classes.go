// Package pattern decides what depends only on where a non-negative matrix is zero. Powers
// of the matrix itself would underflow, and give wrong answers.
//
// A matrix is n × n, row by row. Group j feeds group i if entry (i, j) is positive.
package pattern

import "slices"

// Classes returns the strongly connected components of the matrix's graph: the largest sets of groups in which
// each leads to every other. Each is in rising order, and they are in the order of their first members.
//
// It is Tarjan's algorithm, a depth-first search that takes O(n²) on a dense matrix.
func Classes(a []float64, n int) [][]int {
	t := tarjan{a: a, n: n, nodes: make([]node, n), stack: make([]int, 0, n)}
	for i := range n {
		if t.nodes[i].index == 0 {
			t.visit(i)
		}
	}
	slices.SortFunc(t.classes, func(a, b []int) int { return a[0] - b[0] })
	return t.classes
}

type tarjan struct {
	a       []float64
	n       int
	nodes   []node
	visited int   // how many nodes have an index
	stack   []int // the visited nodes that are in no component yet
	classes [][]int
}

type node struct {
	index   int // its place in the order of visits, counting from 1; 0 before its visit
	lowLink int // the least index that it is known to reach among the nodes on the stack
	onStack bool
}

func (t *tarjan) visit(i int) {
	t.visited++
	own := &t.nodes[i]
	*own = node{index: t.visited, lowLink: t.visited, onStack: true}
	bottom := len(t.stack)
	t.stack = append(t.stack, i)

	for j, entry := range t.a[i*t.n : (i+1)*t.n] {
		if entry == 0 {
			continue
		}
		next := &t.nodes[j]
		if next.index == 0 {
			t.visit(j)
		}
		if next.onStack {
			own.lowLink = min(own.lowLink, next.lowLink)
		}
	}
	if own.lowLink < own.index {
		return
	}

	// This node is the root of a component, which is all that was stacked since.
	class := slices.Clone(t.stack[bottom:])
	t.stack = t.stack[:bottom]
	for _, j := range class {
		t.nodes[j].onStack = false
	}
	slices.Sort(class)
	t.classes = append(t.classes, class)
}

// Ancestors returns the first group and all that lead to it, in rising order.
func Ancestors(a []float64, n int) []int {
	found := []int{0}
	for next := 0; next < len(found); next++ {
		for j := range n {
			if a[found[next]*n+j] > 0 && !slices.Contains(found, j) {
				found = append(found, j)
			}
		}
	}
	slices.Sort(found)
	return found
}

// Block returns the rows and columns of some groups.
func Block(a []float64, n int, groups []int) []float64 {
	block := make([]float64, 0, len(groups)*len(groups))
	for _, i := range groups {
		for _, j := range groups {
			block = append(block, a[i*n+j])
		}
	}
	return block
}

// Cycle returns the period of a component, and each member's place in the cycle. By a breadth-first search,
// the period is the greatest common divisor, over the edges, of the depth at the tail + 1 − the depth at the head.
func Cycle(a []float64, n int, class []int) (period int, phases []int) {
	depth := slices.Repeat([]int{-1}, len(class))
	depth[0] = 0
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for to, i := range class {
			if a[i*n+class[from]] == 0 {
				continue
			}
			if depth[to] < 0 {
				depth[to] = depth[from] + 1
				queue = append(queue, to)
			}
			period = GCD(period, depth[from]+1-depth[to])
		}
	}
	for i := range depth {
		depth[i] %= period
	}
	return period, depth
}

// GCD returns the greatest common divisor.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
