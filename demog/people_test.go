package demog

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/internal/seq"
)

var (
	testAges      = list(0, 1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70)
	testFertility = list(0, 0, 0, 0.02, 0.08, 0.1, 0.07, 0.02, 0.005, 0, 0, 0, 0, 0, 0)
)

func testDeaths(level float64) []float64 {
	return seq.Of(len(testAges), func(j int) float64 { return level * (0.02*math.Exp(-testAges[j]) + 0.0004*math.Exp(testAges[j]/13)) })
}

func somePeople() *People {
	r := Must(VitalRatesFromDeathRates(testAges, testDeaths(1), testDeaths(1.5), testFertility, 1.05, WithYear(2000), WithUnit("thousand women")))
	return Must(r.With(seq.Of(15, func(j int) float64 { return 100 + 20*math.Sin(float64(j)) }), seq.Of(15, func(j int) float64 { return 110 - 3*float64(j) })))
}

func both(p *People) []float64 { return slices.Concat(p.counts[:]...) }

func TestClosedPeopleFollowTheLeslieMatrix(t *testing.T) {
	for _, p := range []*People{somePeople(), somePeople().ScaleMortality(2).ScaleFertility(1.2)} {
		women, _ := p.Project(30).Last().Counts()
		nearAll(t, "women", women.values, p.Women().Project(30).Last().Counts().values, 1e-12)
	}
	p := somePeople()
	slow := Must(NewVitalRates(Must(LifeTableFromRates(testAges, testDeaths(2))), Must(LifeTableFromRates(testAges, testDeaths(3), WithSex(Male))), testFertility, 1.05))
	nearAll(t, "from tables, and from scaled rates", both(p.Under(slow).Project(9).Last()), both(p.ScaleMortality(2).Project(9).Last()), 1e-12)
	quick := Must(VitalRatesFromDeathRates(testAges, testDeaths(2), testDeaths(3), testFertility, 1.05))
	nearAll(t, "from tables, and from rates", both(p.Under(slow).Project(9).Last()), both(p.Under(quick).Project(9).Last()), 1e-14)
	way := p.Toward(p.ScaleFertility(2), 3).Project(4).Measures("tfr").Values("tfr")
	nearAll(t, "a transition", way, linear.Scaled(5*floats.Sum(testFertility), list(1, 1.5, 2, 2, 2)), 1e-12)
}

func TestMigrantsBalanceAndNeverLeaveANegativeCount(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		by := rapid.SliceOfN(rapid.Float64Range(-150, 100), 30, 30).Draw(t, "migrants")
		m := MigrantsByAge(by[:15], by[15:]).Timed(Timing(rapid.IntRange(0, 1).Draw(t, "timing")))
		f := somePeople().WithMigrants(m).Project(6)
		b := f.Balance()
		for i, end := range b.Values("End") {
			near(t, "balance", b.Values("Start")[i]+b.Values("Births")[i]-b.Values("Deaths")[i]+b.Values("Net migrants")[i], end, 1e-11)
			capped := math.Abs(b.Values("Net migrants")[i]-floats.Sum(by)) > 1e-6
			if slices.Min(both(f.At(i+1))) < 0 || capped && !strings.Contains(b.String(), "would emigrate") {
				t.Fatal(b)
			}
		}
	})
}

func TestMigrantsPerYearArePersons(t *testing.T) {
	p := somePeople()
	f := p.WithMigrants(MigrantsPerYear(2000).Women(0.25).Ages(append(list(0, 0, 0, 0, 3, 1), make([]float64, 9)...)).Timed(AtTheEnd)).Project(1)
	gain := floats.SubTo(make([]float64, 30), both(f.Last()), both(p.Project(1).Last()))
	nearAll(t, "by age and sex, in thousands", list(gain[4], gain[5], gain[19], gain[20]), list(1.875, 0.625, 5.625, 1.875), 1e-12)
	near(t, "a year", f.Measures("net_migrants").Values("net_migrants")[0], 2, 1e-12)
	mentions(t, p.WithMigrants(MigrantsPerYear(2e6)).String(), "Warning: net migrants are")

	alone := p.Women().WithMigrants(MigrantsPerYear(1000)).Project(5).Last()
	nearAll(t, "women alone", both(alone), append(p.WithMigrants(MigrantsPerYear(2000)).Project(5).Last().counts[0], make([]float64, 15)...), 1e-12)
}

func TestResidualMigrantsRecoverTheTrueOnes(t *testing.T) {
	p := somePeople()
	open := p.WithMigrants(MigrantsPerYear(3000).Timed(AtTheEnd))
	found := p.WithMigrants(p.ResidualMigrants(open.Project(1).Last().Counts())).Migrants()
	nearAll(t, "women", found.Values("Women"), open.Migrants().Values("Women"), 1e-11)
	steady := p.WithMigrants(MigrantsByAge(slices.Repeat(list(2), 15), slices.Repeat(list(-1), 15)).Timed(AtTheEnd))
	found = p.WithMigrants(p.ResidualMigrants(steady.Project(3).Last().Counts())).Migrants()
	nearAll(t, "over three steps", slices.Concat(found.Values("Women")[:12], found.Values("Men")[:12]), append(slices.Repeat(list(2), 12), slices.Repeat(list(-1), 12)...), 1e-10)
}

func TestSettlingWithMigrants(t *testing.T) {
	for _, timing := range []Timing{HalfAtEachEnd, AtTheEnd} {
		m := MigrantsPerYear(4000).Timed(timing)
		p := somePeople().WithMigrants(m)
		s := p.Settling()
		nearAll(t, "the limit", both(s.Stationary()), both(p.Project(3000).Last()), 1e-10)
		path := s.Distances(60)
		distance, bound := path.Values("Distance"), path.Values("Bound")
		for i := 1; i < len(distance); i++ {
			if distance[i] >= distance[i-1] || distance[i] > bound[i]*(1+1e-9) {
				t.Fatal(path)
			}
		}
		near(t, "half-life", 5*math.Ln2/math.Log(distance[59]/distance[60]), s.HalfLife(), 1e-6)
		near(t, "steady", p.WithMigrants(MigrantsPerYear(p.SteadyMigrants()).Timed(timing)).Project(3000).Last().Total(), p.Total(), 1e-10)
	}
	for _, key := range []string{"total", "old_age_dependency"} {
		values := somePeople().WithMigrants(MigrantsToHold(key)).Project(10).Measures(key).Values(key)
		nearAll(t, key, values, slices.Repeat(values[:1], 11), 1e-10)
	}
}

func TestGradualMomentum(t *testing.T) {
	p := somePeople().ScaleFertility(3).Women()
	level := func(done float64) *Model { return p.Model().ScaleFertility(1 + done*(1/p.Model().NRR()-1)) }
	// Over 7.5 years the first step is on average a third of the way, and the second eleven twelfths.
	long := p.ProjectThrough(Must(NewSequence(level(1.0/3), level(11.0/12), level(1))).Hold(2000))
	near(t, "by projection", p.GradualMomentum(7.5), long.Last().Total()/p.Total(), 1e-10)
	near(t, "at once", p.GradualMomentum(0), p.Momentum(), 1e-14)
}

func TestPeopleRefuse(t *testing.T) {
	p := somePeople()
	for want, call := range map[string]func(){
		"have 2 age groups":          func() { p.WithMigrants(MigrantsByAge(list(1, 2), nil)) },
		"by age and sex already":     func() { MigrantsByAge(list(1), nil).Women(0.5) },
		"not below replacement":      func() { p.ScaleFertility(2).WithMigrants(MigrantsPerYear(1)).Settling() },
		"sustain no stationary":      func() { p.WithMigrants(MigrantsPerYear(-1)).Settling() },
		"needs migrants":             func() { p.Settling() },
		"do not reach 2012":          func() { p.ProjectTo(2012) },
		"whole number of steps":      func() { p.ResidualMigrants(p.Counts()) },
		"cannot be fewer":            func() { p.Women().PrestonGuillot(10, 80) },
		"rates of both sexes":        func() { p.Women().Measure("births") },
		"3 fertility rates":          func() { Must(VitalRatesFromDeathRates(testAges, testDeaths(1), testDeaths(1), list(0, 1, 0), 1.05)) },
		"at age 0 is negative":       func() { Must(VitalRatesFromDeathRates(testAges, testDeaths(1), testDeaths(-1), testFertility, 1.05)) },
		"fertility that counts both": func() { Must(VitalRatesFromDeathRates(testAges, testDeaths(1), testDeaths(1), testFertility, 0)) },
	} {
		mentions(t, attempt(call), want)
	}
}

func TestTheWomenSayWhichMigrantsWereLeftOut(t *testing.T) {
	p := somePeople()
	mentions(t, p.WithMigrants(MigrantsByAge(append(make([]float64, 14), -1e9), nil)).Project(1).Women().Totals().String(), "more would emigrate")
	mentions(t, p.Women().WithMigrants(MigrantsPerYear(1000).Women(0.5)).String(), "Only the women among them")
	mentions(t, p.Women().WithMigrants(MigrantsByAge(p.counts[0], p.counts[1])).String(), "Only the women among them")
	mentions(t, attempt(func() { p.Toward(nil, 3) }), "missing")
}
