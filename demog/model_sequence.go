package demog

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Sequence is rates that change: one model for each step. [Population.ProjectThrough] runs a census through it.
type Sequence struct {
	models []*Model
}

// NewSequence returns the models in the order given. They must have the same groups.
func NewSequence(models ...*Model) (*Sequence, error) {
	if len(models) == 0 {
		return nil, problem("a sequence needs at least one model")
	}
	var known *Model // has all that the models know of their groups
	for i, m := range models {
		if m == nil {
			return nil, problem("model %d of the sequence is missing (nil)", i+1)
		}
		known = cmp.Or(known, m)
		if known.Ages().differ(m.Ages()) {
			return nil, problem("model %d of the sequence has the age groups %s, but those before it have %s", i+1, m.Ages().describe(), known.Ages().describe())
		}
		known = known.inheritAges(m)
	}
	return &Sequence{seq.Of(len(models), func(i int) *Model { return models[i].inheritAges(known) })}, nil
}

func sequenceOf(steps, n int, model func(t int) *Model) *Sequence {
	checkSteps(steps, 4*n)
	if steps == 0 {
		refuse("a sequence needs at least one step")
	}
	return &Sequence{seq.Of(steps, model)}
}

// Len returns the number of steps.
func (q *Sequence) Len() int { return len(q.models) }

// At returns the model of a step, counting from 0.
func (q *Sequence) At(step int) *Model {
	if step < 0 || step >= q.Len() {
		refuse("there is no step %d: this sequence has steps 0 to %d", step, q.Len()-1)
	}
	return q.models[step]
}

// Cycle goes round the models again and again, for a number of steps.
func (q *Sequence) Cycle(steps int) *Sequence {
	return sequenceOf(steps, 1, func(t int) *Model { return q.models[t%q.Len()] })
}

// Hold lengthens the sequence to a number of steps by keeping its last model.
func (q *Sequence) Hold(steps int) *Sequence {
	if steps < q.Len() {
		refuse("the sequence already has %d steps, which is more than %d", q.Len(), steps)
	}
	return sequenceOf(steps, 1, func(t int) *Model { return q.models[min(t, q.Len()-1)] })
}

// Toward moves every rate of a Leslie model in a straight line to that of
// another. The first step is m, and the last is the target.
func (m *Model) Toward(target *Model, steps int) *Sequence {
	m.needLeslie("a transition")
	target.needLeslie("a transition")
	m.Ages().match(target.Ages())
	m = m.inheritAges(target)
	between := m.desc.noting(target.desc.statedNotes().Only(notes.Warning)...)
	if steps < 2 {
		refuse("a transition needs at least 2 steps, not %d", steps)
	}
	return sequenceOf(steps, m.n, func(t int) *Model {
		switch t {
		case 0:
			return m
		case steps - 1:
			return target.inheritAges(m)
		}
		mix := func(a, b float64) float64 { return a + (b-a)*float64(t)/float64(steps-1) }
		b := seq.Of(m.n, func(j int) float64 { return mix(m.rates.Births[j], target.rates.Births[j]) })
		s := seq.Of(m.n-1, func(j int) float64 { return mix(m.rates.Survival[j], target.rates.Survival[j]) })
		return m.withRates(leslie.Rates{Births: b, Survival: s, Stay: mix(m.rates.Stay, target.rates.Stay)}, between)
	})
}

// Product returns the matrix that takes a census through the whole sequence: the last model's matrix stands on the left.
func (q *Sequence) Product() Matrix {
	product := q.models[0].Matrix()
	product.from = q.provenance()
	for _, m := range q.models[1:] {
		product = Matrix{from: product.from, ages: m.Ages(), dense: m.solver.dense()}.Times(product)
	}
	return product.Named("Product of the sequence")
}

func (q *Sequence) table(title string, rows int) *display.Table {
	return q.provenance().stepTable(title).Index("Step", seq.Spaced(0, 1, rows))
}

func (q *Sequence) provenance() provenance { return provenanceOfModels(q.models) }

// Notes returns the warnings about the models.
func (q *Sequence) Notes() []string { return q.provenance().notes().Strings() }

// String returns each step's λ and damping ratio as aligned text.
func (q *Sequence) String() string { return q.Table().String() }

// Potentials returns Ediev's potentials under changing rates: c(t)ᵀ = c(t+1)ᵀAₜ,
// back from the last model's reproductive value, scaled so that the first is 1. A
// population's total potential c(t)·x(t) is the same at every step.
func (q *Sequence) Potentials() *display.Table {
	rows, exponents := q.potentials()
	first := rows[0][slices.IndexFunc(rows[0], func(c float64) bool { return c > 0 })]
	for t, row := range rows {
		for j := range row {
			row[j] = math.Ldexp(row[j]/first, exponents[t]-exponents[0])
		}
	}
	return addByAge(q.table("Demographic potential of one person", len(rows)), q.models[0].Ages(), rows).Unit("Potential (first group at step 0 = 1)")
}

// potentials returns c(t) as rows[t]·2^exponents[t], for t from 0 to Len.
func (q *Sequence) potentials() (rows [][]float64, exponents []int) {
	end := q.Len()
	checkSteps(end, q.models[0].n)
	rows = make([][]float64, end+1)
	exponents = make([]int, end+1)
	q.models[end-1].overlap()
	rows[end] = slices.Clone(q.models[end-1].v)
	for t := end - 1; t >= 0; t-- {
		rows[t] = q.models[t].solver.StepBack(rows[t+1])
		if total := floats.Sum(rows[t]); total == 0 || !usable(total) {
			refuse("the potentials at step %d sum to %v, so they cannot weigh the ages", t, total)
		}
		exponents[t] = exponents[t+1] + wide.Rescale(rows[t])
	}
	return rows, exponents
}

// Table returns each step's λ and damping ratio.
func (q *Sequence) Table() *display.Table {
	return q.table("A sequence of rates", q.Len()).
		Column("λ", seq.Of(q.Len(), func(t int) float64 { return q.models[t].lambda })).
		Column("Damping ratio", seq.Of(q.Len(), func(t int) float64 { return q.models[t].DampingRatio() }))
}

// Show shows each step's λ and damping ratio.
func (q *Sequence) Show() { q.Table().Show() }
