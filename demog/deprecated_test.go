package demog

import (
	"fmt"
	"testing"
)

func TestEarlierNamesGiveTheSameResults(t *testing.T) {
	women := cohen()
	m := women.Model()
	models := []*Model{m, m.ScaleFertility(0.5), m.ReplaceBirths(list(0.1, 1, 0.5))}
	weather := Must(NewEnvironment(models))
	simulation := weather.Simulate(Random{Steps: 1000, Seed: 2})
	sequence := Must(NewSequence(models...))
	own := NewMeasure("own", (*Model).NRR)
	uncertainty := m.Uncertainty(FromCounts(100, 100, 100)).Draws(100)
	for name, pair := range map[string][2]fmt.Stringer{
		"Study":            {Study(models, KimMeasures()...), Collect(models...).Study()},
		"Measure":          {Study(models, Measure{"own", (*Model).NRR}), Collect(models...).Using(own).Study("own")},
		"WithModelMeasure": {Collect(m).WithModelMeasure("own", (*Model).NRR).Measures("own"), Collect(m).Using(own).Measures("own")},
		"IntervalOf":       {uncertainty.IntervalOf("own", (*Model).NRR), uncertainty.Using(own).Intervals("own")},
		"Growth":           {weather.Growth(1000, 2), simulation.Growth()},
		"Forgetting":       {weather.Forgetting(1000, 2), simulation.Forgetting()},
		"Elasticities":     {weather.Elasticities(1000, 2), simulation.Elasticities()},
		"Summary":          {weather.Summary(1000, 2), simulation},
		"Project":          {weather.Project(list(1, 2, 3), 4, 5, 6), weather.ProjectPaths(list(1, 2, 3), Random{Steps: 4, Paths: 5, Seed: 6})},
		"Draw":             {sequence.Draw(9, 3), sequence.Sample(Random{Steps: 9, Seed: 3})},
		"Fluctuate":        {m.Fluctuate(4, 0.5, 3), m.VaryFertility(0.5, Random{Steps: 4, Seed: 3})},
	} {
		if earlier, now := pair[0].String(), pair[1].String(); earlier != now {
			t.Errorf("%s gives\n%s\nand its new form\n%s", name, earlier, now)
		}
	}
}
