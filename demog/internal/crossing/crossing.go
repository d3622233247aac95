// Package crossing finds all the values at which a function meets a target.
package crossing

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/parallel"
)

// A Search is what was found.
type Search struct {
	Meets []float64 // where the function equals the target, in rising order
	Jumps []float64 // where it passes the target without meeting it

	From, To        float64 // the first and the last place where it is defined; NaN if there is none
	Least, Greatest float64 // of the values that were seen
}

type point struct{ x, y float64 } // y is the function less the target

// All searches between the first and the last of some rising places. f gives NaN where it is not defined, and is called from several goroutines.
//
// It looks at each place, at the edges of f's domain, and at each turn toward the target, and then bisects every change of sign.
// So it can miss only a spike that lies wholly between two places.
func All(f func(float64) float64, target float64, places []float64) Search {
	at := func(x float64) point { return point{x, f(x) - target} }
	points := make([]point, len(places))
	parallel.Each(len(places), func(i int) { points[i] = at(places[i]) })
	points = withEdges(at, points)
	points = withTurns(at, points)

	s := Search{From: math.NaN(), To: math.NaN(), Least: math.Inf(1), Greatest: math.Inf(-1)}
	exact := 1e-12 * math.Abs(target)
	for i, p := range points {
		if math.IsNaN(p.y) {
			continue
		}
		if math.IsNaN(s.From) {
			s.From = p.x
		}
		s.To = p.x
		s.Least = min(s.Least, p.y+target)
		s.Greatest = max(s.Greatest, p.y+target)
		switch before := points[max(i-1, 0)]; {
		case math.Abs(p.y) <= exact:
			s.Meets = append(s.Meets, p.x)
		case math.Abs(before.y) > exact && before.y*p.y < 0:
			s.bisect(at, before, p, target)
		}
	}
	s.Meets = slices.CompactFunc(s.Meets, func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*math.Abs(a) })
	return s
}

func (s *Search) bisect(at func(float64) point, low, high point, target float64) {
	size := cmp.Or(math.Abs(target), min(math.Abs(low.y), math.Abs(high.y)))
	lowIsBelow := low.y < 0
	low, high = narrow(at, low, high, func(p point) bool { return !math.IsNaN(p.y) && p.y < 0 == lowIsBelow })
	nearest := low
	if math.Abs(high.y) < math.Abs(low.y) {
		nearest = high
	}
	if math.Abs(nearest.y) <= 1e-7*size {
		s.Meets = append(s.Meets, nearest.x)
	} else {
		s.Jumps = append(s.Jumps, nearest.x)
	}
}

// narrow halves an interval around the place where a property of its low end stops holding.
func narrow(at func(float64) point, low, high point, likeLow func(point) bool) (point, point) {
	for range 60 {
		middle := at((low.x + high.x) / 2)
		if likeLow(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low, high
}

// withEdges adds the last defined point before each that is not defined, and the first after.
func withEdges(at func(float64) point, points []point) []point {
	all := slices.Clone(points[:1])
	for i, p := range points[1:] {
		before := points[i]
		if math.IsNaN(before.y) != math.IsNaN(p.y) {
			low, high := narrow(at, before, p, func(q point) bool { return math.IsNaN(q.y) == math.IsNaN(before.y) })
			all = append(all, low, high)
		}
		all = append(all, p)
	}
	return all
}

// withTurns adds the nearest approach wherever the function comes toward the target and turns away again.
func withTurns(at func(float64) point, points []point) []point {
	all := slices.Clone(points)
	for i := 1; i+1 < len(points); i++ {
		low, p, high := points[i-1], points[i], points[i+1]
		side := math.Copysign(1, p.y)
		noise := 1e-9 * math.Abs(p.y)
		if !(side*(low.y-p.y) > noise && side*(high.y-p.y) >= 0) {
			continue
		}
		for range 70 { // a search by thirds
			left, right := at((2*low.x+high.x)/3), at((low.x+2*high.x)/3)
			if side*left.y < side*right.y {
				high = right
			} else {
				low = left
			}
		}
		all = append(all, low)
	}
	slices.SortStableFunc(all, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	return all
}
