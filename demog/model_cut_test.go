package demog

import (
	"slices"
	"strings"
	"testing"
)

// elderly grows, and has many past childbearing.
func elderly() *Population {
	m := leslieModel(list(0, 0.9, 0.7, 0, 0), list(0.95, 0.95, 0.9, 0.6), WithOpenGroup(0.4), WithWidth(15), WithUnit("women"), WithYear(2000))
	return census(m, 50, 40, 30, 10, 5)
}

func TestACutPopulationHasTheMomentumOfTheWhole(t *testing.T) {
	p := elderly()
	want := p.AtReplacement().Project(400).Last().Total() / p.Total()
	for name, part := range map[string]*Population{
		"Below": p.Below(45), "Reproductive": p.Reproductive(), "twice": p.Below(60).Reproductive().Named("young"),
		"less fertile": p.Below(45).ScaleFertility(0.5), "at replacement": p.Below(60).AtReplacement(), "step 0": p.Below(45).Project(1).At(0),
	} {
		near(t, name, part.Momentum(), want, 1e-12)
		mentions(t, part.String(), "Momentum is that of the whole")
	}
	near(t, "deadlier", p.Below(45).ScaleMortality(2).Momentum(), p.ScaleMortality(2).Momentum(), 0)
}

func TestMomentumIsRefusedWithoutTheOlderAges(t *testing.T) {
	young, plain := elderly().Below(45), leslieModel(list(0, 1, 1), list(1, 1))
	short := Must(LifeTableFromRates(list(0, 15, 30), list(0.01, 0.01, 0.01), WithClosedEnd()))
	for name, p := range map[string]*Population{
		"projected": young.Project(2).Last(), "a boom": young.ScaleAges(0, 15, 2), "stable": young.AtStability(),
		"a cut model":             census(young.model, 1, 2, 3),
		"under a whole model":     young.Under(plain),
		"under a cut model":       census(plain, 1, 2, 3).Under(young.model),
		"through other rates":     young.ProjectThrough(Must(NewSequence(plain))).Last(),
		"a life table that stops": census(Must(short.Leslie(list(0, 0.1, 0.1), 1)), 1, 2, 3),
		"said to stop":            census(leslieModel(list(0, 1, 1), list(1, 1), WithWidth(15), WithClosedEnd()), 1, 2, 3),
	} {
		t.Run(name, func(t *testing.T) {
			mentions(t, attempt(func() { p.Momentum() }), "needs every age", "ages 0–44", "before Below")
			if object := decoded(t, p.Summary()); object["momentum"] != nil {
				t.Errorf("the summary has %v", object["momentum"])
			}
		})
	}
	mentions(t, census(plain, 1, 2, 3).String(), "If older ages were left out")
}

func TestWhatChangesMeaningSaysItsAges(t *testing.T) {
	shown := func(p *Population) []string {
		path := p.Project(2)
		return []string{p.String(), p.model.String(), p.Shares().Table().Data().Unit, p.model.Stable().Table().Data().Unit, path.String(), path.Growth().String(),
			path.Shares().Data().Unit, p.Distances(Hilbert).String(), path.Distances(Kullback, KeyfitzDelta).String(), Compare(p).String()}
	}
	for _, text := range append(shown(elderly().Below(45)), elderly().Counts().Below(45).Shares().Table().Data().Unit) {
		mentions(t, text, "ages 0–44")
	}
	for _, text := range append(shown(elderly()), elderly().Below(45).Distances(Kullback).String()) {
		if strings.Contains(text, "ages 0–") {
			t.Errorf("nothing is left out of:\n%s", text)
		}
	}
}

func TestANarrowLastGroupHasItsOwnLabel(t *testing.T) {
	p := elderly().Below(45).Regroup(30)
	if got := p.Counts().Ages().Labels(); !slices.Equal(got, []string{"0–29", "30–44"}) {
		t.Errorf("the labels are %q", got)
	}
	nearAll(t, "counts", p.OnlyAges(30, 45).Counts().values, list(0, 30), 0)
	mentions(t, attempt(func() { p.OnlyAges(30, 60) }), "age 60")
}

func TestGroupsKeepTheirAgesWhenTheFirstIsDropped(t *testing.T) {
	a := square(0.1, 0, 0, 1, 0.5, 2, 0, 0.5, 0.5)
	for width, options := range map[float64][]Option{10: {WithWidth(10)}, 1: nil} {
		p := census(Must(NewModel(a, options...)), 1, 2, 3).Reproductive()
		nearAll(t, "starts", p.Counts().Ages().Starts(), list(width, 2*width), 0)
		nearAll(t, "the second group", p.OnlyAges(width, 2*width).Counts().values, list(2, 0), 0)
		nearAll(t, "the first two", p.OnlyAges(0, 2*width).Counts().values, list(2, 0), 0)
		nearAll(t, "the third", p.ScaleAges(2*width, 3*width, 2).Counts().values, list(2, 6), 0)
		mentions(t, attempt(func() { p.OnlyAges(0, width) }), "no ages")
	}
	if got := Must(NewModel(a, WithWidth(10))).Reproductive().Ages().Labels(); !slices.Equal(got, []string{"10–19", "20–29"}) {
		t.Errorf("the labels are %q", got)
	}
}

func TestTimeHasOneScale(t *testing.T) {
	plain, inYears := leslieModel(list(1, 1), list(1), WithYear(2000)), leslieModel(list(1, 1), list(1), WithWidth(5))
	p := census(plain, 1, 1)
	near(t, "the census", p.Year(), 2000, 0)
	for name, c := range map[string]struct {
		path *Projection
		want []float64
	}{
		"no width":                {p.Project(2), list(0, 1, 2)},
		"under a width":           {p.Under(inYears).Project(2), list(2000, 2005, 2010)},
		"later under a width":     {p.Project(1).Last().Under(inYears).Project(2), list(2005, 2010, 2015)},
		"through a width":         {p.ProjectThrough(Must(NewSequence(plain, inYears))), list(2000, 2005, 2010)},
		"under a model with none": {census(inYears, 1, 1).Under(plain).Project(2), list(0, 5, 10)},
	} {
		nearAll(t, name, c.path.Years(), c.want, 0)
		for step, year := range c.want {
			near(t, name, c.path.At(step).Year(), year, 0)
			near(t, name, c.path.InYear(year).Total(), c.path.At(step).Total(), 0)
			near(t, name, c.path.At(step).model.Ages().Width(), c.want[1]-c.want[0], 0)
		}
	}
	near(t, "the census, by its year", p.Project(2).InYear(2000).Total(), 2, 0)
	fails(t, errOf(NewSequence(plain, inYears, leslieModel(list(1, 1), list(1), WithWidth(10)))), "model 3")
}
