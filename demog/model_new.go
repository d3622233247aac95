package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/notes"
)

// NewModel builds a model from any non-negative square matrix, as [Rows] or from gonum, whose entry (i, j)
// is what one member of group j adds to group i a step later. A Leslie matrix is
// recognised, and then behaves exactly as one from [NewLeslie].
//
// A [Matrix] keeps its source, its warnings and the names of its stages, but not the width of a step, which its powers and
// products do not share. The matrices of models, and their sums, differences and multiples, also keep which entries are births.
func NewModel(a mat.Matrix, options ...Option) (*Model, error) {
	entries, n, err := checkedCopy("the matrix", a)
	if err != nil {
		return nil, err
	}
	own, isOurs := asMatrix(a)
	if len(options) == 0 && !isOurs { // the usual case in a loop over many models, which then share one description
		return recognise(entries, nil, n, &undescribed)
	}

	known := own.from.description()
	kept := &description{labels: own.ages.labels, source: known.source, whom: known.whom, time: known.time, notes: own.from.warnings()}
	s := applyOptions(kept, options)
	s.takeGroups()
	if err := s.check(n); err != nil {
		return nil, err
	}
	if corner := entries[n*n-1]; math.Abs(s.stay-corner) > 1e-12 {
		s.ignore(giveOpenGroup, fmt.Sprintf("the corner of the matrix, %.4g, is the share that stays in the last group", corner))
	}
	births, err := s.takeBirths(entries, n)
	if err != nil {
		return nil, err
	}
	declared := births != nil
	if !declared {
		births = birthsWithin(own.birthEntries(), entries)
	}
	desc := s.finish("NewModel")
	if own.ofStages && births == nil { // its zeros must not make it a Leslie matrix, with other births than it had
		return newStages(entries, nil, n, desc.ofStages(), nil)
	}
	m, err := recognise(entries, births, n, desc)
	if err != nil {
		return nil, err
	}
	m.declaredBirths = declared
	return m, nil
}

// birthsWithin returns the births that arithmetic has left, if each still lies between 0 and its entry. Otherwise it returns nil.
func birthsWithin(births, entries []float64) []float64 {
	for k, b := range births {
		rounding := 1e-12 * max(1, entries[k])
		if b < -rounding || b > entries[k]+rounding {
			return nil
		}
		births[k] = min(max(b, 0), entries[k])
	}
	return births
}

// takeBirths returns the part of a matrix that the options declare to be births, or nil.
func (s *settings) takeBirths(entries []float64, n int) ([]float64, error) {
	inFirstRow := s.take(giveFirstRowBirths)
	asMatrix := s.take(giveBirthMatrix)
	switch {
	case inFirstRow && asMatrix:
		return nil, problem("give either WithBirthMatrix or WithFirstRowBirths, and not both")
	case inFirstRow:
		return firstRow(entries[:n]), nil
	case asMatrix:
		return checkedBirths(entries, n, s.births)
	}
	return nil, nil
}

// recognise decides what kind of model a matrix is, and builds it. births is nil if they are not known.
// Only a matrix from outside comes here: a model that is derived from others keeps their kind.
func recognise(entries, births []float64, n int, desc *description) (*Model, error) {
	rates, leslieShape := leslie.Recognise(entries, n, n, 1)
	if !leslieShape {
		if looksTransposed(entries, n) {
			desc = desc.noting(notes.Warningf("this looks like a transposed Leslie matrix, with births in the first column instead of the first row. It was analysed as given."))
		}
		return newStages(entries, births, n, desc.ofStages(), nil)
	}

	survivalAboveOne := rates.Stay > 1 || n > 1 && floats.Max(rates.Survival) > 1
	if survivalAboveOne && n > 2 {
		desc = desc.noting(notes.Warningf("the matrix has the shape of a Leslie matrix, but a survival rate above 1. It was analysed as a general matrix."))
	}
	otherBirths := births != nil && !slices.Equal(births, firstRow(rates.Births))
	if survivalAboveOne || otherBirths {
		return newStages(entries, births, n, desc.ofStages(), nil)
	}

	if births == nil && rates.Births[0] > 0 {
		desc = desc.noting(firstRowNote)
	}
	if rates.Stay > 0 && rates.LastFertile() == 0 { // no newborn gives birth, and the last stage sets λ
		return newStages(entries, firstRow(rates.Births), n, desc.ofStages(), nil)
	}
	if rates.Stay > 0 {
		desc = desc.edited(func(d *description) { d.open = true })
	}
	return newLeslie(rates, desc)
}

// looksTransposed reports whether the transpose is a Leslie matrix in which some survive.
func looksTransposed(entries []float64, n int) bool {
	rates, leslieShape := leslie.Recognise(entries, n, 1, n)
	return leslieShape && floats.Max(rates.Survival) > 0
}

// undescribedStages saves a copy of the description for each of many bare matrices.
var undescribedStages = description{stages: true}

// ofStages returns the description for a matrix that is not one of ages.
func (d *description) ofStages() *description {
	if d == &undescribed {
		return &undescribedStages
	}
	return d.edited(func(d *description) { d.stages = true })
}

func checkedBirths(whole []float64, n int, given mat.Matrix) ([]float64, error) {
	births, size, err := checkedCopy("the birth matrix", given)
	if err != nil {
		return nil, err
	}
	if size != n {
		return nil, problem("the birth matrix has %d rows, but the matrix has %d", size, n)
	}
	for k, x := range births {
		if x > whole[k]*(1+1e-9) {
			return nil, problem("row %d, column %d of the birth matrix (%v) is more than the whole matrix has there (%v)", k/n+1, k%n+1, x, whole[k])
		}
	}
	return births, nil
}

var firstRowNote = notes.Remarkf("The whole first row is taken to be births. If its first entry is those who stay in the first stage, the NRR, generation times, lifetimes and momentum need a birth matrix.")
