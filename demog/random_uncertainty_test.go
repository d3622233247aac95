package demog

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

// Each study is simulated from a known truth, by other distributions than those that the intervals draw from.
func TestIntervalsCoverTheTruth(t *testing.T) {
	testenv.Slow(t)
	const studies = 300
	random := rand.New(rand.NewPCG(1979, 0))
	binomial := func(n, p float64) float64 { return distuv.Binomial{N: n, P: p, Src: random}.Rand() }
	poisson := func(mean float64) float64 { return distuv.Poisson{Lambda: mean, Src: random}.Rand() }
	stages := func(b, stay, grow, adult float64) *Model {
		return Must(NewModel(Rows{{stay, b}, {grow, adult}}, WithBirthMatrix(Rows{{0, b}, {0, 0}})))
	}
	human := func(mx, fertility []float64) *Model {
		return Must(Must(LifeTableFromRates(list(0, 20, 40, 60), mx)).Leslie(fertility, 1.05))
	}
	mx, fertility := list(0.004, 0.005, 0.012, 0.06), list(0.01, 0.09, 0.02, 0)
	observed := func(rates []float64) []float64 {
		return seq.Of(4, func(j int) float64 { return poisson(20000*rates[j]) / 20000 })
	}
	for name, c := range map[string]struct {
		truth *Model
		keys  []string
		study func() *Uncertainty
	}{
		"counts": {stages(1.5, 0.3, 0.2, 0.7), []string{"lambda", "nrr"}, func() *Uncertainty {
			stay := binomial(200, 0.3)
			return stages(poisson(150)/100, stay/200, binomial(200-stay, 0.2/0.7)/200, binomial(100, 0.7)/100).Uncertainty(FromCounts(200, 100))
		}},
		"errors": {stages(1.5, 0.3, 0.2, 0.7), []string{"lambda", "life_expectancy"}, func() *Uncertainty {
			noisy := func(x, se float64) float64 { return x + se*random.NormFloat64() }
			return stages(noisy(1.5, 0.1), noisy(0.3, 0.03), noisy(0.2, 0.02), noisy(0.7, 0.03)).Uncertainty(FromErrors(Rows{{0.03, 0.1}, {0.02, 0.03}}))
		}},
		"person-years": {human(mx, fertility), []string{"growth_rate", "tfr", "life_expectancy"}, func() *Uncertainty {
			return human(observed(mx), observed(fertility)).Uncertainty(FromCounts(20000, 20000, 20000, 20000))
		}},
	} {
		covered := make([]float64, len(c.keys))
		for study := range uint64(studies) {
			table := c.study().Draws(400).Seed(study).Intervals(c.keys...)
			for k, key := range c.keys {
				if truth := c.truth.Measure(key); table.Values("Low")[k] <= truth && truth <= table.Values("High")[k] {
					covered[k] += 1.0 / studies
				}
			}
		}
		t.Log(name, covered)
		nearAll(t, name, covered, slices.Repeat(list(0.95), len(covered)), 0.035) // 2.8 standard errors
	}
}

func TestUncertaintyRefuses(t *testing.T) {
	m := threeStages(1, 0.3)
	for want, call := range map[string]func(){
		"2 counts behind":           func() { m.Uncertainty(FromCounts(1, 2)) },
		"0 individuals":             func() { m.Uncertainty(FromCounts(9, 0, 9)) },
		"row 2, column 1 is 0.3":    func() { m.Uncertainty(FromErrors(Rows{{0, 0, 0}, {0.5, 0, 0}, {0, 0, 0}})) },
		"from 100 to 1000000 draws": func() { m.Uncertainty(FromCounts(9, 9, 9)).Draws(1e7) },
	} {
		mentions(t, attempt(call), want)
	}
}
