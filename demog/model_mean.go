package demog

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/internal/seq"
)

// sameGroups returns the first model with all that the others know of their groups, or an error if those differ.
func sameGroups(models []*Model) (*Model, error) {
	var known *Model
	for i, m := range models {
		if m == nil {
			return nil, problem("model %d is missing (nil)", i+1)
		}
		known = cmp.Or(known, m)
		if known.Ages().differ(m.Ages()) {
			return nil, problem("the stages differ: model %d has %d groups, %s, but those before it have %d, %s", i+1, m.n, m.Ages().describe(), known.n, known.Ages().describe())
		}
		known = known.inheritAges(m)
	}
	return known, nil
}

func entriesOf(models []*Model) [][]float64 {
	return seq.Of(len(models), func(k int) []float64 { return models[k].solver.dense().RawMatrix().Data })
}

// meanEntries returns the weighted mean of some matrices.
func meanEntries(matrices [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(matrices[0]))
	for k, entries := range matrices {
		floats.AddScaled(sum, weights[k], entries)
	}
	return sum
}

const meanName = "Mean matrix"

// meanModel returns the weighted mean of some models with the same groups. It is of their kind, whatever
// its zeros suggest: a Leslie model only if all of them are, and one that knows its births if all of them do.
func meanModel(models []*Model, weights []float64) (*Model, error) {
	known, err := sameGroups(models)
	if err != nil {
		return nil, err
	}
	allLeslie := true
	allKnowBirths := true
	allDeclared := true
	anyOpen := false
	for _, m := range models {
		allLeslie = allLeslie && m.IsLeslie()
		allKnowBirths = allKnowBirths && m.KnowsBirths()
		allDeclared = allDeclared && m.declaredBirths
		anyOpen = anyOpen || m.desc.open
	}
	desc := provenanceOfModels(models).desc.edited(func(d *description) {
		d.name = meanName
		d.takeStepOf(known.desc)
		d.labels, d.spans = known.desc.labels, known.desc.spans
		d.open = anyOpen
		d.partial = known.desc.partial
		d.stages = !allLeslie
	})

	n := known.n
	entries := meanEntries(entriesOf(models), weights)
	var mean *Model
	switch {
	case allLeslie:
		rates, _ := leslie.Recognise(entries, n, n, 1)
		for j, s := range rates.Survival {
			rates.Survival[j] = min(s, 1) // the weights may add up to a rounding error more
		}
		rates.Stay = min(rates.Stay, 1)
		mean, err = newLeslie(rates, desc)
	case allKnowBirths:
		each := seq.Map(models, func(m *Model) []float64 { return m.solver.birthMatrix() })
		births := meanEntries(each, weights)
		mean, err = newStages(entries, births, n, desc, nil)
	default:
		mean, err = newStages(entries, nil, n, desc, nil)
	}
	if err != nil {
		return nil, err
	}
	mean.declaredBirths = allDeclared
	return mean, nil
}

// plainMean is the mean of models that count alike.
func plainMean(models ...*Model) *Model {
	return Must(meanModel(models, slices.Repeat([]float64{1 / float64(len(models))}, len(models))))
}

func provenanceOfModels(models []*Model) provenance {
	return provenanceOfAll(len(models), "model", func(i int) provenance { return models[i].provenance() })
}
