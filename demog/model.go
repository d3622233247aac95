package demog

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/notes"
)

// Model is a projection matrix: a non-negative square matrix that takes one
// census to the next.
type Model struct {
	desc   *description
	n      int
	rates  *leslie.Rates // nil unless it is a Leslie matrix
	solver solver

	origin         *origin // the vital rates behind a Leslie matrix, or nil
	narrow         *Model  // the one that Regroup widened to make this, or nil
	declaredBirths bool    // the user said which entries are births

	lambda float64
	w, v   []float64
}

// Size returns the number of groups.
func (m *Model) Size() int { return m.n }

// Ages returns the groups.
func (m *Model) Ages() Ages { return m.desc.ages(m.n) }

// Name returns the name given by [WithName].
func (m *Model) Name() string { return m.desc.name }

// Source returns the source given by [WithSource].
func (m *Model) Source() string { return m.desc.source }

// Named returns the model under another name.
func (m *Model) Named(name string) *Model { return m.described(m.desc.named(name)) }

// described returns the same matrix with other things said of it.
func (m *Model) described(desc *description) *Model {
	c := *m
	c.desc = desc
	return &c
}

// withRates builds a Leslie model that has other rates, and all else that m knows.
func (m *Model) withRates(rates leslie.Rates, desc *description) *Model {
	derived := Must(newLeslie(rates, desc))
	derived.origin, derived.declaredBirths = m.origin, m.declaredBirths
	return derived
}

// withEntries builds a model of the same kind and size as m that has other entries. births is nil if they are not known.
func (m *Model) withEntries(entries, births []float64, desc *description) *Model {
	if m.IsLeslie() {
		rates, _ := leslie.Recognise(entries, m.n, m.n, 1)
		derived := m.withRates(rates, desc)
		derived.origin = nil
		return derived
	}
	derived := Must(newStages(entries, births, m.n, desc, nil))
	derived.declaredBirths = m.declaredBirths
	return derived
}

// IsLeslie reports whether the model is births and survival by age, with or without an open group.
func (m *Model) IsLeslie() bool { return m.rates != nil }

func (m *Model) needLeslie(what string) {
	if !m.IsLeslie() {
		refuse("%s needs a Leslie matrix, and this matrix is not one", what)
	}
}

// schedule returns the solver of a model in which childbearing has a last age, and refuses any other.
func (m *Model) schedule(what string) *ageSolver {
	m.needLeslie(what)
	s, ok := m.solver.(*ageSolver)
	if !ok {
		refuse("%s needs a last age of childbearing, but the open group gives birth", what)
	}
	return s
}

// Births returns the first row of a Leslie matrix.
func (m *Model) Births() Vector {
	m.needLeslie("a birth schedule")
	return m.vector("Births", "Daughters per woman per step", m.rates.Births).perStep()
}

// Survival returns the share of each group of a Leslie model that is alive a step
// later: the sub-diagonal and then the corner, which is 0 unless the last group is open.
func (m *Model) Survival() Vector {
	m.needLeslie("a survival schedule")
	return m.vector("Survival", "Share alive a step later", append(slices.Clone(m.rates.Survival), m.rates.Stay)).perStep()
}

// Matrix returns the projection matrix A.
func (m *Model) Matrix() Matrix {
	a := m.matrixOf("Projection matrix", m.Ages(), m.solver.dense())
	if m.IsLeslie() {
		a.births = m.rates.Births
	} else {
		a.births = m.solver.birthMatrix()
		a.ofStages = a.births != nil
	}
	return a
}

// matrixOf labels a matrix that comes from the model.
func (m *Model) matrixOf(title string, groups Ages, dense *mat.Dense) Matrix {
	from := m.provenance()
	return Matrix{name: from.title(title), from: from, ages: groups, dense: dense}
}

// matrixWith is matrixOf for entries that a function gives, over all the groups.
func (m *Model) matrixWith(title string, entry func(i, j int) float64) Matrix {
	return m.matrixOf(title, m.Ages(), denseWith(m.n, entry))
}

// vector labels values of the first groups. It keeps the slice.
func (m *Model) vector(name, unit string, values []float64) Vector {
	return newVector(name, unit, m.provenance(), m.Ages().first(len(values)), values)
}

// Notes returns the assumptions behind the model, and warnings about it.
func (m *Model) Notes() []string { return m.notes().Strings() }

func (m *Model) notes() notes.List {
	all := m.desc.statedNotes()
	if ages := m.Ages(); ages.partial {
		all = all.With(notes.Remarkf("This covers only %s. So do its totals and shares, Δ, D₁, D₂, the Hilbert distance and the time to converge.", ages.extent()))
	}
	if stay := m.solver.idleRoot(); m.HasStable() && stay > 0 && stay > m.lambda*m.secondRatio() {
		all = all.With(notes.Remarkf("The damping ratio is that of the reproductive ages. The open group, which loses %.3g%% of its members each step, settles more slowly.", 100*(1-stay)))
	}
	if m.solver.whyNoValue() == "" && m.Period() > 1 {
		all = all.With(notes.Remarkf("The period is %d, so the age structure cycles for ever, and the stable structure is only its average.", m.Period()))
	}
	return all.With(m.warnings()...).With(m.solver.remarks(m.Ages())...)
}

// warnings returns those that came with the data, and those that the matrix itself gives cause for.
func (m *Model) warnings() notes.List {
	warnings := m.desc.statedNotes().Only(notes.Warning)
	if why := m.solver.whyNoStable(); why != "" {
		warnings = warnings.With(notes.Warningf("%s.", why))
	}
	if !m.IsLeslie() && m.KnowsBirths() {
		if why := m.whyNotSurvival(m.survivalMatrix()); why != "" {
			warnings = warnings.With(notes.Warningf("%s.", why))
		}
	}
	return warnings.With(m.solver.warnings()...)
}

// About returns what [WithAbout] recorded under a key, or "".
func (m *Model) About(key string) string { return m.desc.fact(key) }

func (m *Model) provenance() provenance {
	return provenance{desc: m.desc, model: m, step: m.desc.width}
}

// needSame refuses two models with different rates.
func (m *Model) needSame(other *Model) {
	if m == other {
		return
	}
	m.Ages().match(other.Ages())
	if m.IsLeslie() && other.IsLeslie() && m.rates.Equal(other.rates) { // which saves building two large matrices
		return
	}
	if !mat.Equal(m.solver.dense(), other.solver.dense()) {
		refuse("the two populations have different rates, and this comparison needs the same ones; put one under the other's with Under")
	}
}

// inheritAges returns the model with what another knows of their groups, and it does not.
func (m *Model) inheritAges(other *Model) *Model {
	own, known := m.desc, other.desc
	learnsWidth := !own.hasWidth && known.hasWidth
	learnsLabels := own.labels == nil && known.labels != nil
	learnsPartial := !own.partial && known.partial
	if !learnsWidth && !learnsLabels && !learnsPartial {
		return m
	}
	return m.described(own.edited(func(d *description) {
		if learnsWidth {
			d.takeStepOf(known)
			d.spans = known.spans
		}
		if learnsLabels {
			d.labels = known.labels
		}
		if learnsPartial {
			d.partial = true
		}
	}))
}

// warningsBeyond returns the warnings that another model does not have.
func (m *Model) warningsBeyond(other *Model) notes.List {
	theirs := other.warnings()
	return slices.DeleteFunc(m.warnings(), func(warning notes.Note) bool { return slices.Contains(theirs, warning) })
}
