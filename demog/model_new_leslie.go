package demog

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/linear"
)

// NewLeslie builds a Leslie model from its first row and its sub-diagonal.
// births[j] is the number of daughters in the first group a step later, for each
// woman in group j. survival[j] is the share of group j that reaches the next
// group, so there is one fewer of these. For a last group like 85+, add [WithOpenGroup].
func NewLeslie(births, survival []float64, options ...Option) (*Model, error) {
	rates := leslie.Rates{Births: births, Survival: survival}
	if len(options) == 0 { // the usual case in a loop over many models, which then share one description
		return newLeslie(rates, &undescribed)
	}
	s := applyOptions(&undescribed, options)
	s.takeGroups()
	declared := s.take(giveFirstRowBirths)
	rates.Stay = s.stay
	m, err := newLeslie(rates, s.finish("NewLeslie"))
	if err != nil {
		return nil, err
	}
	m.declaredBirths = declared
	return m, nil
}

// newLeslie checks the rates, copies them, and solves the model.
func newLeslie(rates leslie.Rates, desc *description) (*Model, error) {
	births, survival := rates.Births, rates.Survival
	if err := checkLeslie(rates, desc); err != nil {
		return nil, err
	}
	n := len(births)
	all := make([]float64, 4*n)
	s := new(ageSolver)
	s.Rates = leslie.Rates{Births: all[:n:n], Survival: all[n : 2*n-1 : 2*n-1], Stay: rates.Stay}
	copy(s.Births, births)
	copy(s.Survival, survival)
	if s.LastFertile() == 0 {
		return nil, barren(births, survival, desc.ages(n))
	}
	if rates.Stay > 0 && births[n-1] > 0 { // childbearing has no last age
		return newStages(s.Dense(), firstRow(births), n, desc, &s.Rates)
	}
	s.W, s.V = all[2*n:3*n:3*n], all[3*n:]
	if err := s.Solve(); err != nil {
		return nil, problem("%v", err)
	}
	return &Model{desc: desc, n: n, rates: &s.Rates, solver: s, lambda: s.Lambda, w: s.W, v: s.V}, nil
}

func checkLeslie(rates leslie.Rates, desc *description) error {
	births, survival := rates.Births, rates.Survival
	n := len(births)
	switch {
	case n == 0:
		return problem("there are no birth rates")
	case n > maxLeslieSize:
		return problem("%d age groups are too many: the limit is %d", n, maxLeslieSize)
	case len(survival) == n:
		return problem("%d birth rates need %d survival rates, not %d; if the last is that of an open group, give it with WithOpenGroup", n, n-1, n)
	case len(survival) != n-1:
		return problem("%d birth rates need %d survival rates, not %d", n, n-1, len(survival))
	}
	if err := desc.check(n); err != nil {
		return err
	}
	for j, b := range births {
		if !usable(b) {
			return problem("the birth rate %s (row 1, column %d) %s", desc.ages(n).place(j), j+1, fault(b))
		}
		s := rates.Stay
		if j < n-1 {
			s = survival[j]
		}
		if !(s >= 0 && s <= 1) {
			why := fmt.Sprintf("is above 1 (%v)", s)
			if !usable(s) {
				why = fault(s)
			}
			return problem("survival %s (row %d, column %d) %s", desc.ages(n).place(j), min(j+2, n), j+1, why)
		}
	}
	return nil
}

// barren explains why a Leslie model has no births.
func barren(births, survival []float64, ages Ages) error {
	first := slices.IndexFunc(births, func(b float64) bool { return b > 0 })
	if first < 0 {
		return problem("there is no fertile age: every birth rate is 0")
	}
	return problem("nobody lives to a fertile age: survival is 0 %s, and births begin %s",
		ages.place(slices.Index(survival, 0)), ages.place(first))
}

// ModelFromWeights builds the simplest model with a given stable net maternity f:
// nobody dies before the last age, and λ = 1. The weights must sum to 1.
func ModelFromWeights(weights []float64, options ...Option) (*Model, error) {
	m, err := NewLeslie(weights, linear.Ones(max(len(weights)-1, 0)), options...)
	if sum := floats.Sum(weights); err == nil && (sum < 1-1e-9 || sum > 1+1e-9) {
		return nil, problem("the weights must sum to 1, but sum to %v", sum)
	}
	return m, err
}
