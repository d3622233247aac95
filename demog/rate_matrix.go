package demog

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A matrixPart is a rate that lies within one column of a matrix.
type matrixPart struct {
	column int
	value  float64

	// What each row of the column gains for each unit of the rate. If the model's births are not known, all of it is in others.
	births, others []float64
}

// partOf finds an [Entry] or a [SurvivalIn] in a model.
func (r Rate) partOf(m *Model) matrixPart {
	j := m.Ages().find(r.from)
	if r.kind == entryRate {
		return m.entryPart(m.Ages().find(r.to), j)
	}
	fates := columnOf(m.survivalMatrix(), m.n, j)
	part := matrixPart{column: j, value: floats.Sum(fates), births: make([]float64, m.n)}
	switch {
	case part.value > 0:
		part.others = linear.Shares(fates)
	case m.IsLeslie() && j < m.n-1:
		part.others = fates
		part.others[j+1] = 1
	default:
		refuse("nobody survives %s, so it is not known where survivors would go; vary an Entry", m.Ages().place(j))
	}
	return part
}

func columnOf(entries []float64, n, j int) []float64 {
	return seq.Of(n, func(i int) float64 { return entries[i*n+j] })
}

func (m *Model) entryPart(i, j int) matrixPart {
	whole := m.solver.dense()
	part := matrixPart{column: j, value: whole.At(i, j), births: make([]float64, m.n), others: make([]float64, m.n)}
	if births := m.solver.birthMatrix(); births != nil && part.value > 0 {
		part.births[i] = min(1, births[i*m.n+j]/part.value)
	} else if births != nil && m.receivesOnlyBirths(i) {
		part.births[i] = 1
	}
	part.others[i] = 1 - part.births[i]
	return part
}

// receivesOnlyBirths reports a stage that nobody reaches from another stage, and that has newborns or is the first.
// An entry of 0 that leads to it would be births.
func (m *Model) receivesOnlyBirths(i int) bool {
	survival := m.survivalMatrix()[i*m.n : (i+1)*m.n]
	survival[i] = 0
	hasNewborns := floats.Sum(m.solver.birthMatrix()[i*m.n:(i+1)*m.n]) > 0
	return (hasNewborns || i == 0) && floats.Sum(survival) == 0
}

// onlyBirths returns the births of a part that has survival too.
func (p matrixPart) onlyBirths() matrixPart {
	share := floats.Sum(p.births)
	return matrixPart{column: p.column, value: share * p.value, births: linear.Shares(p.births), others: make([]float64, len(p.others))}
}

// greatest returns the value at which survival in its stage reaches 1, or the present value if it is above that already.
func (p matrixPart) greatest(m *Model) float64 {
	perUnit := floats.Sum(p.others)
	if perUnit == 0 || !m.KnowsBirths() {
		return math.Inf(1)
	}
	surviving := floats.Sum(columnOf(m.survivalMatrix(), m.n, p.column))
	return p.value + max(0, 1-surviving)/perUnit
}

// setIn returns the model with another value of this part.
func (p matrixPart) setIn(m *Model, value float64, desc *description) *Model {
	entries := slices.Clone(m.solver.dense().RawMatrix().Data)
	births := slices.Clone(m.solver.birthMatrix())
	change := value - p.value
	for i := range m.n {
		k := i*m.n + p.column
		entries[k] = changedBy(entries[k], change*(p.births[i]+p.others[i]))
		if births != nil {
			births[k] = min(entries[k], changedBy(births[k], change*p.births[i]))
		}
	}
	if !m.IsLeslie() {
		return m.withEntries(entries, births, desc)
	}

	rates, leslieShape := leslie.Recognise(entries, m.n, m.n, 1)
	if leslieShape {
		return m.withRates(rates, desc.edited(func(d *description) { d.open = d.open || rates.Stay > 0 }))
	}
	desc = desc.noting(notes.Remarkf("With this entry the matrix is no Leslie matrix, so its damping ratio counts the ages past childbearing too."))
	return Must(newStages(entries, births, m.n, desc.ofStages(), nil))
}

// changedBy returns x + change, but exactly 0 or 1 where only rounding would miss those.
func changedBy(x, change float64) float64 {
	switch sum := x + change; {
	case change == 0:
		return x
	case sum < 1e-15*x:
		return 0
	case math.Abs(sum-1) < 1e-15:
		return 1
	default:
		return sum
	}
}
