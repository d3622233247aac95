package demog

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/ergodic/ergodic/internal/seq"
)

func TestStudyByHand(t *testing.T) {
	// |λ₂|/λ is f, so the ranks are 1…4. Against the ranks 1, 2.5, 2.5, 4 Spearman's coefficient is √0.9.
	models := seq.Of(4, func(i int) *Model { return Must(ModelFromWeights(list(0.9-0.2*float64(i), 0.1+0.2*float64(i)))) })
	tied := Measure{"tied", func(m *Model) float64 { return float64(int(2.5*m.rates.Births[1] + 0.4)) }}
	study := Study(models, tied, Measure{"first", func(m *Model) float64 { return m.rates.Births[0] }}, Measure{"flat", func(*Model) float64 { return 1 }})
	nearAll(t, "|λ₂|/λ", study.Table().Values("|λ₂|/λ"), list(0.1, 0.3, 0.5, 0.7), 1e-14)
	near(t, "tied²", study.Correlation("tied")*study.Correlation("tied"), 0.9, 1e-14)
	near(t, "first", study.Correlation("first"), -1, 1e-14)
	mentions(t, study.Correlations().String(), "same for every model")
	mentions(t, attempt(func() { Study(append(models, Must(NewModel(square(1, 2, 3, 4), WithName("odd"))))) }), "model 5", "odd", "Leslie")
}

func TestStudyIsTheSameOnAnyNumberOfCores(t *testing.T) {
	on := func(cores int) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		study := StudyOf(1500, func(i int) *Model { return Must(NewLeslie(drawHard("human", rand.New(rand.NewPCG(uint64(i), 0)), 20))) })
		return study.Table().CSV() + study.Correlations().CSV()
	}
	if on(1) != on(4) {
		t.Error("the results differ")
	}
}

func TestStandardByHand(t *testing.T) {
	standard := Must(NewStandard(list(1, 0.5), list(1, 2)))
	date := func(year float64, b ...float64) []Vector {
		return []Vector{Must(NewVector("a", list(2, 1, 99), WithYear(year))), Must(NewVector("b", b, WithYear(year)))}
	}
	early, late := date(1990, 6, 1), date(2000, 4, 2) // shares of value: a (½, ½), b (¾, ¼) and then (½, ½)
	nearAll(t, "trend", standard.Trends("a", early, late).Values("b"), list(0.5, 0), 1e-15)
	nearAll(t, "change", standard.Changes(early, late).Values("b"), list(0.5), 1e-15)
	for threshold, want := range map[float64]string{0.4: "[[a] [b]]", 0.5: "[[a b]]"} {
		if got := fmt.Sprint(Clusters(standard.Distances(early...), threshold)); got != want {
			t.Errorf("clusters at %v: %s, want %s", threshold, got, want)
		}
	}
}
