package datasets_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

func TestPopdemosTortoise(t *testing.T) {
	of := func(counts ...float64) *demog.Transients {
		return must(datasets.Tortoise().With(counts))(t).Transients()
	}
	old, young := of(1, 1, 2, 3, 5, 8, 13, 21), of(21, 13, 8, 5, 3, 2, 1, 1)
	firstLow, firstHigh := old.ReactivityBounds()
	lastLow, lastHigh := old.InertiaBounds()
	row := func(first, last float64, e demog.Extreme) []float64 { return []float64{first, last, e.Value, e.Time} }
	wantNear(t, "old", row(old.Reactivity(), old.Inertia(), old.Amplification()), []float64{2.631922, 4.144233, 5.110659, 6}, 2e-7)
	wantNear(t, "young", row(young.Reactivity(), young.Inertia(), young.Attenuation()), []float64{0.9152956, 0.9122843, 0.8376878, 4}, 1e-7)
	wantNear(t, "upper", row(firstHigh, lastHigh, old.AmplificationBound()), []float64{3.580154, 5.123709, 6.829891, 5}, 2e-7)
	wantNear(t, "lower", row(firstLow, lastLow, old.AttenuationBound()), []float64{0.7473442, 0.1954968, 0.12284, 9}, 5e-7)
}

func TestRagesPlant(t *testing.T) { // its example mpm1, and what its README prints for that
	births := demog.Rows{{0, 0, 17.9, 45.6, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 0}, {0, 0, 0, 0, 0}}
	plant := must(demog.NewModel(demog.Rows{
		{0.1, 0, 17.9, 45.6, 0},
		{0.05, 0.12, 0.1, 0, 0},
		{0, 0.35, 0.12, 0.23, 0.12},
		{0, 0.03, 0.28, 0.52, 0.1},
		{0, 0, 0.16, 0.11, 0.17},
	}, demog.WithBirthMatrix(births), demog.WithLabels("seed", "small", "medium", "large", "dormant")))(t)
	small := plant.Lifetimes().From("small")
	wantNear(t, "a small plant", []float64{plant.Lambda(), plant.NRR(), small.Expectancy(), small.AgeAtFirstBirth(), small.ChanceOfBreeding()},
		[]float64{1.121037, 1.852091, 2.509116, 2.136364, 0.4318182}, 5e-7)
	// This is a direct sum over the deaths by age. The README has 14.5045, which comes out if N is squared entry by entry and summed whole.
	wantNear(t, "its variance", []float64{small.Variance()}, []float64{5.901059}, 5e-7)
}

func TestTheTurtleAndThePolarBear(t *testing.T) { // the values are of an independent computation
	turtle, bears := datasets.Loggerhead(), datasets.PolarBears()
	why := bears[3].Contributions(bears[0])
	wantNear(t, "exact", []float64{turtle.Lambda(), turtle.NRR(), turtle.Measure("life_expectancy"), turtle.Lifetimes().Variance(), why.Sum(), why.Actual()},
		[]float64{0.945031, 0.366058, 3.955401, 13.278918, -0.295908, -0.294114}, 2e-6)
	for bad, want := range map[float64][6]float64{0.4: {-0.07205, 0.00006, -0.071597, -0.061188, 0.4825, 0.0001}, 0.8: {-0.18924, 0.00005, -0.190050, -0.182173, 0.6624, 0.0001}} {
		good := (1 - bad) / 3
		e := must(demog.NewEnvironment(bears, good, good, good, bad/2, bad/2))(t)
		wantNear(t, "formulas", []float64{e.Tuljapurkar(), math.Log(e.Mean().Lambda())}, want[2:4], 1e-5)
		growth, forgetting := e.Simulate(demog.Random{Steps: 1_000_000, Seed: 1}).Growth(), e.Simulate(demog.Random{Steps: 300_000, Seed: 1}).Forgetting()
		if math.Abs(growth.Value-want[0]) > 3*math.Hypot(growth.Error, want[1]) || math.Abs(forgetting.Value-want[4]) > 3*math.Hypot(forgetting.Error, want[5]) {
			t.Errorf("with bad years at %v: %+v, %+v", bad, growth, forgetting)
		}
	}
}

// defined reports whether a measure gives an answer, and not one of demog's refusals.
func defined(f func()) bool { return demog.Try(f) == nil }

// Each result is held against plain repeated multiplication, or differences.
func TestStagesOnAllOfCOMADRE(t *testing.T) {
	done := map[string]int{}
	for _, m := range must(datasets.Open(testenv.Shared(t, "data", "comadre-3.0.1.csv.gz")).EachSpecies())(t).Models() {
		for name, check := range map[string]func(*testing.T, *demog.Model){"transients": checkTransients, "lifetimes": checkLifetimes, "damping": checkDamping, "random": checkOneMatrix} {
			if defined(func() { check(t, m) }) {
				done[name]++
			}
		}
	}
	t.Log(done)
	if done["transients"] < 2100 || done["lifetimes"] < 2000 || done["damping"] < 1700 || done["random"] < 2000 {
		t.Errorf("too many of the 2,168 were refused; these were not: %v", done)
	}
}

func checkTransients(t *testing.T, m *demog.Model) {
	n, a := m.Size(), m.Matrix().Scale(1/m.Lambda()).Dense()
	tr := demog.Must(m.With(slices.Repeat([]float64{1}, n))).Transients()
	all := []demog.Extreme{tr.Amplification(), tr.Attenuation(), tr.AmplificationBound(), tr.AttenuationBound()}
	c, next := mat.NewVecDense(n, slices.Repeat([]float64{1}, n)), mat.NewVecDense(n, nil)
	for step := 1.0; step <= 3000; step++ {
		next.MulVec(a.T(), c)
		c, next = next, c
		mean := mat.Sum(c) / float64(n)
		for k, value := range []float64{mean, mean, mat.Max(c), mat.Min(c)} {
			beyond := (value - all[k].Value) * float64(1-k%2*2) / (1e-8*value + 1e-12)
			if reached := step*m.Ages().Width() == all[k].Time || step == 3000 && math.IsInf(all[k].Time, 1) && !m.IsLeslie() && m.HasStable() && m.DampingRatio() > 1.02; beyond > 1 || reached && beyond < -1 {
				t.Errorf("%s: extreme %d is %v, but step %v has %v", m.Name(), k, all[k], step, value)
				return
			}
		}
	}
}

func checkLifetimes(t *testing.T, m *demog.Model) {
	l := m.Lifetimes().From(m.Ages().Labels()[0])
	u, x := m.Matrix().Minus(m.BirthMatrix()), m.Matrix().Power(0).Row(0)
	mean, square := 0.0, 0.0
	for step := 0.0; x.Sum() > 1e-16 && step < 1e4; step++ {
		mean, square, x = mean+x.Sum(), square+(2*step+1)*x.Sum(), u.Apply(x)
	}
	if x.Sum() <= 1e-16 {
		wantNear(t, m.Name(), []float64{l.Expectancy(), l.Variance() + l.Expectancy()*l.Expectancy()}, []float64{mean, square}, 1e-7)
	}
}

func checkDamping(t *testing.T, m *demog.Model) {
	slopes, a := m.DampingSensitivities().Dense().RawMatrix().Data, m.Matrix().Dense().RawMatrix().Data
	at := func(change float64) float64 { // every entry changes by its own share
		moved := slices.Clone(a)
		for k := range moved {
			moved[k] *= 1 - change*float64(1+k%3)
		}
		return demog.Must(demog.NewModel(mat.NewDense(m.Size(), m.Size(), moved))).DampingRatio()
	}
	terms := floats.MulTo(make([]float64, len(a)), a, slopes)
	for k := range terms {
		terms[k] *= -float64(1 + k%3)
	}
	const h = 1e-8
	if want := (at(2*h) - at(h)) / h; math.Abs(floats.Sum(terms)-want) > 1e-3*floats.Norm(terms, 1)+1e-5*m.DampingRatio() {
		t.Errorf("%s: the slope is %v, and by differences %v", m.Name(), floats.Sum(terms), want)
	}
}

func checkOneMatrix(t *testing.T, m *demog.Model) {
	if m.Period() > 1 || m.DampingRatio() < 1.05 {
		return // these take long to forget
	}
	if g := demog.Must(demog.NewEnvironment([]*demog.Model{m})).Simulate(demog.Random{Steps: 1000, Seed: 1}).Growth(); math.Abs(g.Value-math.Log(m.Lambda())) > 1e-9 {
		t.Errorf("%s: ln λₛ is %v, and ln λ %v", m.Name(), g.Value, math.Log(m.Lambda()))
	}
}
