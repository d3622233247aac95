package main

import (
	"math"
	"math/rand/v2"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// rates is the raw input of a benchmark: a row for each model.
type rates struct {
	births, survival, counts [][]float64
}

func (r *rates) add(m *demog.Model, counts []float64) {
	r.births = append(r.births, m.Births().Values())
	r.survival = append(r.survival, m.Survival().Values()[:m.Size()-1])
	r.counts = append(r.counts, counts)
}

// tenGroups returns the populations of WPP 2019 if there is a folder, and otherwise as many model ones.
func tenGroups(folder string) (r rates, about string, err error) {
	if folder != "" {
		world, err := datasets.World(folder)
		for _, p := range world {
			r.add(p.Model(), p.Counts().Values())
		}
		return r, "the populations of WPP 2019", err
	}
	random := rand.New(rand.NewPCG(1, 0))
	for _, m := range datasets.ModelPopulations(2814, 1) {
		counts := m.Stable().Values()
		for j := range counts {
			counts[j] *= 0.5 + random.Float64()
		}
		r.add(m, counts)
	}
	return r, "model populations", nil
}

// singleYears returns models of ages 0 to 100: Siler mortality, and Brass fertility that ends between 47 and 53.
func singleYears(count int) rates {
	var r rates
	random := rand.New(rand.NewPCG(2, 0))
	for range count {
		ages, mx := make([]float64, 101), make([]float64, 101)
		level := math.Exp(3 * random.Float64())
		for x := range ages {
			ages[x] = float64(x)
			mx[x] = level*(0.005*math.Exp(-1.2*ages[x])+0.0003) + 2e-5*math.Exp(0.1*ages[x])
		}
		table := demog.Must(demog.LifeTableFromRates(ages, mx, demog.WithClosedEnd()))
		fertility := demog.BrassFertility(table.Ages(), 1.2+6*random.Float64(), 14+6*random.Float64(), 33)
		r.add(demog.Must(table.Leslie(fertility.Values(), 1.05)), nil)
	}
	return r
}
