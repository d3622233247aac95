package demog

import "testing"

// In an environment of one matrix, every path is the plain projection.
func TestPathsAndProjectionsAnswerToTheSameVerbs(t *testing.T) {
	women := cohen()
	girls := NewMeasure("girls", func(p *Population) float64 { return p.Shares().At(0) })
	projection := women.ProjectTo(2025).Using(girls)
	paths := Must(NewEnvironment([]*Model{women.Model()})).ProjectPaths(women.Counts().Values(), Random{Steps: 4, Paths: 3}).Using(girls)
	if paths.Steps() != projection.Steps() {
		t.Fatal(projection.Steps())
	}
	nearAll(t, "the years", paths.Years(), list(0, 15, 30, 45, 60), 0)
	for _, key := range []string{"total", "girls", "kullback"} {
		want := projection.Measures(key).Values(key)
		nearAll(t, key, paths.Measures(key).Values(key), want, 1e-12)
		near(t, key, paths.Last().Measures(key).Values(key)[2], want[4], 1e-12)
	}
	nearAll(t, "the totals", projection.Measures("total").Values("total"), projection.Totals().Values("Total"), 0)
	mentions(t, attempt(func() { women.ProjectTo(2000) }), "do not reach 2000")
	mentions(t, attempt(func() { women.Model().VaryFertility(0.1, Random{Steps: 2, Paths: 9}) }), "no use for Paths")
	mentions(t, attempt(func() { projection.Using(girls) }), "is taken")
}

func TestAPathThatDiesOutIsLeftOut(t *testing.T) {
	paths := Must(NewEnvironment([]Rows{{{2}}, {{0}}})).ProjectPaths(list(1), Random{Steps: 1, Paths: 100, Seed: 1})
	dead := paths.ChanceBelow(0.5).Values("Chance")[1] * 100
	near(t, "those left out", float64(paths.Last().LeftOut().Len()), dead, 1e-12)
	mentions(t, paths.Measures("total").String(), "not defined in some paths")
}

func TestAFutureHasCountsSharesAndGrowth(t *testing.T) {
	future := sixGroups(100).Project(1)
	women, men := future.Last().Counts()
	near(t, "the first group", future.Counts().Values("0–9")[1], women.At(0)+men.At(0), 1e-12)
	near(t, "its share at the census", future.Shares().Values("0–9")[0], 1.0/6, 1e-12)
	near(t, "the growth", future.Growth().Values("Growth")[0], future.Last().Total()/1200, 1e-12)
}

func TestAMeasureOfWomenSaysSoAmongBothSexes(t *testing.T) {
	women := NewMeasure("mine", (*Population).Total)
	mentions(t, sixGroups(100).Project(1).Using(women).Measures("mine", "total").String(), "mine (women only)")
}
