package demog

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Dependence is Arthur's graph of which cohort draws on which.
type Dependence struct {
	Title string
	Times []int    // the cohorts; the first values are negative
	Edges [][2]int // from, to: the cohort at time `to` draws directly on the one at time `from`
	Reach []int    // for each cohort, on how many first values it draws, directly or not
	Class []int    // for each cohort, its time modulo the period; classes never meet

	from provenance
}

// Dependence returns the graph up to time steps.
func (s *Smoothing) Dependence(steps int) Dependence {
	checkSteps(steps, len(s.f))
	lags, period := s.lags(), s.model.Period()
	g := Dependence{Title: "Births at ages", from: s.from}
	for i, lag := range lags {
		if i > 0 {
			g.Title += ","
		}
		g.Title += " " + strconv.Itoa(lag)
	}
	s.ancestors(func(t int, set *big.Int) bool {
		reach := 0
		for _, word := range set.Bits() {
			reach += bits.OnesCount(uint(word))
		}
		g.Times = append(g.Times, t)
		g.Reach = append(g.Reach, reach)
		g.Class = append(g.Class, modulo(t, period))
		for _, lag := range lags {
			if t >= 0 {
				g.Edges = append(g.Edges, [2]int{t - lag, t})
			}
		}
		return t < steps
	})
	return g
}

// lags returns the fertile ages.
func (s *Smoothing) lags() []int {
	var lags []int
	for j, b := range s.model.rates.Births[:s.model.rates.LastFertile()] {
		if b > 0 {
			lags = append(lags, j+1)
		}
	}
	return lags
}

// ancestors calls visit with each time from −M on and the set of first values behind it, until visit returns false.
func (s *Smoothing) ancestors(visit func(t int, set *big.Int) bool) {
	size, lags := len(s.f), s.lags()
	latest := make([]*big.Int, size)
	for i := 0; ; i++ {
		set := new(big.Int)
		if i < size {
			set.SetBit(set, i, 1)
		} else {
			for _, lag := range lags {
				set.Or(set, latest[(i-lag)%size])
			}
		}
		latest[i%size] = set
		if !visit(i-size, set) {
			return
		}
	}
}

// Table returns how many first values each new cohort draws on.
func (g Dependence) Table() *display.Table {
	start := max(0, slices.Index(g.Times, 0))
	column := func(x []int) []float64 {
		return seq.Of(len(x)-start, func(i int) float64 { return float64(x[start+i]) })
	}
	return g.from.table("").Title(g.Title).Index("Time (steps)", column(g.Times)).Column("Reach", column(g.Reach)).Unit("First values drawn on")
}

// Show shows how many first values each new cohort draws on.
func (g Dependence) Show() { g.Table().Show() }

// String returns the table as aligned text.
func (g Dependence) String() string { return g.Table().String() }

// Notes returns the assumptions behind the population, and warnings about it.
func (g Dependence) Notes() []string { return g.from.notes().Strings() }

// FirstFullTime returns the first t at which B̂ₜ draws on every first value. There is one only if the period is 1.
func (s *Smoothing) FirstFullTime() int {
	if period := s.model.Period(); period > 1 {
		refuse("no cohort draws on all the first values, because the fertile ages share the divisor %d", period)
	}
	if s.model.rates.LastFertile() < len(s.f) {
		refuse("no cohort draws on the oldest first value, because the last weight is 0")
	}
	found := 0
	s.ancestors(func(t int, set *big.Int) bool {
		found = t
		return t < 0 || !pattern.AllSet(set, len(s.f))
	})
	return found
}
