package demog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog/internal/leslie"
)

// Model is a projection matrix: a non-negative square matrix that takes one
// census to the next.
type Model struct {
	info   *info
	n      int
	rates  *leslie.Rates // nil unless it is a Leslie matrix
	solver solver

	lambda float64
	w, v   []float64
}

// Size returns the number of groups.
func (m *Model) Size() int { return m.n }

// Ages returns the groups.
func (m *Model) Ages() Ages { return m.info.ages(m.n) }

// Name returns the name given by [WithName].
func (m *Model) Name() string { return m.info.name }

// Source returns the source given by [WithSource].
func (m *Model) Source() string { return m.info.source }

// Named returns the model under another name.
func (m *Model) Named(name string) *Model { return m.described(WithName(name)) }

// described returns the same matrix with other things said of it.
func (m *Model) described(options ...Option) *Model {
	c := *m
	c.info = m.info.with(options...)
	return &c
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
	return m.vector("Births", "Daughters per woman per step", m.rates.Births)
}

// Survival returns the share of each group of a Leslie model that is alive a step
// later: the sub-diagonal and then the corner, which is 0 unless the last group is open.
func (m *Model) Survival() Vector {
	m.needLeslie("a survival schedule")
	return m.vector("Survival", "Share alive a step later", append(slices.Clone(m.rates.Survival), m.rates.Stay))
}

// Matrix returns the projection matrix A.
func (m *Model) Matrix() Matrix {
	return Matrix{titled("Projection matrix", m.info.name), m.Ages(), m.solver.dense()}
}

// vector labels values of the first groups. It keeps the slice.
func (m *Model) vector(name, unit string, values []float64) Vector {
	return Vector{name, unit, m.info, m.Ages().first(len(values)), values}
}

// Notes returns the assumptions behind the model, and warnings about it.
func (m *Model) Notes() []string {
	notes := slices.Clone(m.info.notes)
	if ages := m.Ages(); ages.partial {
		notes = append(notes, "This covers only "+ages.extent()+". So do its totals and shares, Δ, D₁, D₂, the Hilbert distance and the time to converge.")
	}
	if why := m.solver.whyNoStable(); why != "" {
		notes = append(notes, "Warning: "+why+".")
	} else if stay := m.solver.idleRoot(); stay > 0 && stay > m.lambda*m.secondRatio() {
		notes = append(notes, fmt.Sprintf("The damping ratio is that of the reproductive ages. The open group, which keeps %.4g of its members each step, settles more slowly.", stay))
	}
	if m.solver.whyNoValue() == "" && m.Period() > 1 {
		notes = append(notes, fmt.Sprintf("The period is %d, so the age structure cycles for ever, and the stable structure is only its average.", m.Period()))
	}
	if !m.IsLeslie() && m.KnowsBirths() {
		if why := m.whyNotSurvival(m.survivalMatrix()); why != "" {
			notes = append(notes, "Warning: "+why+".")
		}
	}
	return append(notes, m.solver.notes(m.Ages())...)
}

// warningsOf returns the warnings among the notes of several models, each with whose it is.
func warningsOf(models ...*Model) (warnings []string) {
	for k, m := range models {
		for _, note := range m.Notes() {
			if doubt, ok := strings.CutPrefix(note, "Warning: "); ok {
				warnings = append(warnings, fmt.Sprintf("Warning: for %s: %s", cmp.Or(m.info.name, fmt.Sprint("model ", k+1)), doubt))
			}
		}
	}
	if len(warnings) > 5 {
		return append(warnings[:4], fmt.Sprintf("Warning: there are %d more warnings; see each model's Notes().", len(warnings)-4))
	}
	return warnings
}
