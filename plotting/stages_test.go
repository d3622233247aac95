package plotting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

func TestALifeCycleOfTwelveStagesIsReadable(t *testing.T) {
	a := make(demog.Rows, 12)
	for i := range a {
		a[i] = slices.Repeat([]float64{0.0123}, 12)
	}
	p := LifeCycle(demog.Must(demog.NewModel(a))).first()
	var boxes []box
	for _, m := range p.Marks {
		for i, text := range m.Text {
			half := typeset.Width(text, typeset.Regular(scene.TextSize)) / 2
			b := box{m.X[i] + float64(m.Align[0])*(half+3), m.Y[i], half, scene.TextSize / 2.0}
			if slices.ContainsFunc(boxes, b.meets) || math.Abs(b.x)+half > p.X.Max {
				t.Errorf("%s at %v covers another, or is cut off", text, b)
			}
			boxes = append(boxes, b)
		}
	}
	same(t, "a number for each entry, and a name for each stage", len(boxes), 12*12+12)
}

func TestStageCharts(t *testing.T) {
	m := demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.5, 1}}, demog.WithFirstRowBirths(), demog.WithLabels("egg", hostile)))
	// λ = 2, w = (2, 1) and v = (1, 4), so each entry has a third of the elasticity.
	same(t, "arrows", strings.Count(LifeCycleElasticities(m).drawing().alt, ", 0.333"), 3)
	same(t, "text stays text", strings.Contains(LifeCycle(m).HTML(), "<img src=x"), false)
	same(t, "envelope", drawn(Envelope(people(m).Transients(), 1).first()), []string{"Lowest[0 1] [1 0.25]", "Highest[0 1] [1 2.5]", "Population[0 1] [1 1.9375]"})
	fan := Fan(demog.Must(demog.NewEnvironment([]*demog.Model{m})).ProjectPaths([]float64{2, 1}, demog.Random{Steps: 1, Paths: 10, Seed: 1})).still()
	same(t, "fan", legend(fan.Heading), []string{"95% of paths", "80% of paths", "50% of paths", "Median"})
	same(t, "its median", rounded(fan.Panels[0].Marks[9].Y), []float64{3, 6})
}
