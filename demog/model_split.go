package demog

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/notes"
)

// splitting returns how many groups of a narrower width make one of the model's.
func (m *Model) splitting(width float64) int {
	h := m.Ages().Width()
	parts := math.Round(h / width)
	if math.Abs(parts*width-h) > 1e-9*h {
		refuse("groups of width %v cannot be split into groups of width %v: the new width must divide the old", h, width)
	}
	if parts*float64(m.n) > maxLeslieSize {
		refuse("a width of %v would make more than the limit of %d age groups", width, maxLeslieSize)
	}
	return int(parts)
}

// split returns the model with each closed group divided into k.
func (m *Model) split(k int) *Model {
	width := m.Ages().Width() / float64(k)
	if m.narrow != nil { // it was made from narrower groups, which are better than any estimate
		narrow := m.narrow.Regroup(width)
		return narrow.described(narrow.desc.withIdentityOf(m.desc))
	}
	life, fertility, srb := m.ratesToSplit()
	fine := life.split(k)
	desc := m.desc.edited(func(d *description) {
		d.width = width
		d.labels, d.spans = nil, nil
	})
	return fine.modelOf(life.splitFertility(fertility, fine, k), srb, m.Ages().splitInto(k), desc.noting(m.splitNote(width)).noting(m.splitDoubts()...))
}

// ratesToSplit returns the rates behind the matrix, and otherwise refuses with the reason.
func (m *Model) ratesToSplit() (life *LifeTable, fertility []float64, srb float64) {
	switch {
	case !m.IsLeslie():
		refuse("only age groups can be split, and this matrix is not a Leslie matrix")
	case m.origin == nil:
		refuse("the matrix has no life table and fertility rates to split. If births are spread over each age group, " +
			"its half-life is too short; if they come in a pulse, it needs no splitting")
	}
	return m.schedules("splitting the age groups")
}

func (m *Model) splitNote(width float64) notes.Note {
	time := m.desc.time
	narrow := "Groups of " + time.duration(width)
	if width == 1 {
		narrow = "Single " + time.plural()
	}
	return notes.Captionf("%s are estimated from groups of %s.", narrow, time.duration(m.desc.width))
}

// widestToSplit is the width, in years, up to which splitting has been shown to give the true half-life.
const widestToSplit = 5

// splitDoubts warns where split groups are a poorer estimate than those of ordinary five-year data.
func (m *Model) splitDoubts() (doubts notes.List) {
	m = m.narrowest()
	if !m.hasWideYears() || m.origin == nil {
		return nil
	}
	if m.desc.width > widestToSplit {
		doubts = doubts.With(notes.Warningf("groups of %v years are too wide to show the ages of childbearing. The half-life can be far out, even by single years; use narrower data.", m.desc.width))
	}
	if m.origin.blurred {
		doubts = doubts.With(notes.Warningf("fertility was shifted by a part of an age group before the groups were split, which can put the half-life out by a tenth; use Regroup(1) first."))
	}
	return doubts
}

// narrowest returns the model that this one was joined from, or else this one. It is the one that has any life table.
func (m *Model) narrowest() *Model {
	for m.narrow != nil {
		m = m.narrow
	}
	return m
}

// modelOf builds the Leslie model of the first n of a table's equal groups, with a description that is settled already.
func (t *LifeTable) modelOf(fertility []float64, srb float64, n int, desc *description) *Model {
	births, survival := t.leslieRates(fertility, srb)
	rates := leslie.Rates{Births: births[:n], Survival: survival[:n-1]}
	if n == t.ages.n {
		rates.Stay = survival[n-1]
	}
	m := Must(newLeslie(rates, desc))
	m.origin = &origin{table: t, fertility: slices.Clone(fertility), srb: srb, mortality: 1, survival: survival}
	return m
}

// hasWideYears reports a Leslie model whose groups are wider than a year, and so blur the ages of childbearing.
func (m *Model) hasWideYears() bool { return m.IsLeslie() && m.Ages().areYears() && m.desc.width > 1 }

// halfLifeBySingleYears returns the half-life that the model's rates give by single years of age.
func (m *Model) halfLifeBySingleYears() float64 {
	switch {
	case m.hasWideYears():
		return m.Regroup(1).HalfLife()
	case !m.IsLeslie() || !m.Ages().areYears() || m.desc.width < 1:
		refuse("it needs a Leslie matrix whose age groups are a year wide or more")
	}
	return m.HalfLife()
}
