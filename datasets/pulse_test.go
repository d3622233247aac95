package datasets_test

import (
	"slices"
	"testing"

	"github.com/ergodic/ergodic/datasets"
)

// With l = 1, 0.5, 0.25 and m = 0, 2, 8, Euler's equation 1/λ + 2/λ² = 1 has the root 2.
func TestAnEcologistsTable(t *testing.T) {
	for name, text := range map[string]string{
		"mx":        "x,lx,mx\n0,1,0\n1,0.5,2\n2,0.25,8\n",
		"bx":        "age,l(x),b(x)\n0,1,0\n1,0.5,2\n2,0.25,8\n3,0,0\n",
		"a cohort":  "x,nx,lx,mx\n0,400,1,0\n1,200,0.5,2\n2,100,0.25,8\n",
		"thousands": "x,lx,fecundity\n0,1000,0\n1,500,2\n2,250,8\n",
	} {
		t.Run(name, func(t *testing.T) {
			s := datasets.Paste(text)
			for _, when := range []datasets.Breeding{datasets.PostBreeding, datasets.PreBreeding} {
				m := must(s.Breeding(when).Model())(t)
				wantNear(t, "λ and NRR", []float64{m.Lambda(), m.NRR()}, []float64{2, 3}, 1e-12)
				w := m.Stable().Values()
				wantWithin(t, "the second stable group over the first", w[1]/w[0], 0.5/2, 1e-12)
			}
			wantPhrases(t, notesOf(must(s.Model())(t)), "in a pulse", "just after breeding")
			wantWithin(t, "with sons", must(s.SRB(1).Model())(t).NRR(), 1.5, 1e-12)
		})
	}
}

// With unequal survival the two censuses have different matrices, and the same λ.
func TestTheCensusBeforeOrAfterBreeding(t *testing.T) {
	s := datasets.Paste("x,lx,mx\n0,1,0\n1,0.2,1\n2,0.1,10\n3,0.08,5\n")
	after, before := must(s.Model())(t), must(s.Breeding(datasets.PreBreeding).Model())(t)
	wantNear(t, "births after", after.Births().Values()[:3], []float64{0.2 * 1, 0.5 * 10, 0.8 * 5}, 1e-12)
	wantNear(t, "births before", before.Births().Values()[:3], []float64{0.2 * 1, 0.2 * 10, 0.2 * 5}, 1e-12)
	wantNear(t, "survival before", before.Survival().Values()[:2], []float64{0.5, 0.8}, 1e-12)
	for _, λ := range []float64{after.Lambda(), before.Lambda()} {
		wantWithin(t, "Euler's sum", 0.2/λ+1/(λ*λ)+0.4/(λ*λ*λ), 1, 1e-12)
	}
}

func TestAMatrixWithItsBirths(t *testing.T) {
	// A seed stays one with chance 0.5, so it gives 0.25/0.5 plants, each of which lives 1/0.2 steps and bears 4 a step.
	a := datasets.Paste(",seed,plant\nseed,0.5,4\nplant,0.25,0.8\n")
	for name, c := range map[string]struct {
		s   datasets.Source
		nrr float64
	}{
		"a birth matrix": {a.BirthMatrix(datasets.Paste("0 4\n0 0")), 10},
		"the first row":  {a.FirstRowIsBirths(), 0.5 + 0.25*5*4},
	} {
		m := must(c.s.Model())(t)
		wantWithin(t, name, m.NRR(), c.nrr, 1e-12)
		if labels := m.Ages().Labels(); !slices.Equal(labels, []string{"seed", "plant"}) {
			t.Errorf("%s: the stages are %v", name, labels)
		}
	}
	for says, births := range map[string]string{"has 3 rows": "0 1 1\n0 0 0\n0 0 0", "has the stages plant, seed": ",plant,seed\nplant,0,0\nseed,4,0", "one square matrix": clean} {
		_, err := a.BirthMatrix(datasets.Paste(births)).Model()
		wantError(t, err, says)
	}
}
