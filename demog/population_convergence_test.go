package demog

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

// With weights (1 − f, f) the gap is multiplied by −f at each step, so everything has a closed form.
func TestSlowDecay(t *testing.T) {
	for _, leak := range list(0.5, 0x1p-10, 0x1p-18, 0x1p-24, 0x1p-30) {
		f := 1 - leak
		p := census(Must(ModelFromWeights(list(leak, f))), 3, 1)
		level := (0.75 + f*0.25) / (1 + f)
		first := 0.75 - level + level - 0.25
		tolerance := 1e-10
		if leak < 1e-5 {
			tolerance = 1e-6
		}
		near(t, "D₂", p.CohenD2(), 50*first/leak, tolerance)
		near(t, "D₁", p.CohenD1(), 50*first/(1+f), 1e-13)
		steps := math.Ceil(math.Log((level-0.25)/level/0.01) / -math.Log1p(-leak))
		near(t, "time to converge", p.TimeToConverge(0.01), steps, 1e-6)
	}
}

func TestCycles(t *testing.T) {
	m := Must(ModelFromWeights(list(0, 0.5, 0, 0.5)))
	lasting := census(m, 2, 1, 2, 1)
	near(t, "D₂", lasting.CohenD2(), math.Inf(1), 0)
	near(t, "time to converge", lasting.TimeToConverge(0.01), math.Inf(1), 0)
	near(t, "a cycle within the tolerance", lasting.TimeToConverge(0.5), 0, 0)
	near(t, "damping ratio", m.DampingRatio(), 1, 0)

	// Both phases hold the same value, 3, so this one does settle, on (2, 2, 2, 2).
	balanced := census(m, 1, 2, 4, 2)
	sum := 0.0
	for _, p := range balanced.Project(200).path {
		sum += floats.Distance(p.Counts().values, list(2, 2, 2, 2), 1) / 9
	}
	near(t, "D₂ of a balanced census", balanced.CohenD2(), 50*sum, 1e-11)
}

func TestTimeToConvergeIsTheFirstStepWithin(t *testing.T) {
	p := cohen()
	path := p.Project(30).path
	first := slices.IndexFunc(path, func(p Population) bool {
		rho := p.Ratios().values
		return floats.Max(rho) <= 1.001 && floats.Min(rho) >= 0.999
	})
	near(t, "years", p.TimeToConverge(0.001), 15*float64(first), 0)
}

func TestLongProjectionsStayFinite(t *testing.T) {
	for _, factor := range list(1e6, 1e-6) {
		p := cohen().ScaleFertility(factor)
		path := p.Project(10_000)
		if total := path.Last().Total(); !math.IsInf(total, 1) && total != 0 {
			t.Fatalf("the total is %v, so this tests nothing", total)
		}
		for _, column := range path.Distances(Kullback, Absolute, AbsoluteBirths, Hilbert, KeyfitzDelta, CohenD1).Join(path.Shares()).Data().Columns {
			if !usable(floats.Sum(column.Values)) {
				t.Errorf("fertility × %v: %s is not finite", factor, column.Name)
			}
		}
		nearAll(t, "the last structure", path.Last().Shares().values, p.model.w, 1e-9)
		near(t, "the last growth", path.Growth().Values("Growth")[9999], p.model.lambda, 1e-9)
	}
}

// Whatever the model, a summary has numbers or reasons: never a crash, and never a silent NaN.
func TestSummariesOfHardModels(t *testing.T) {
	testenv.Slow(t)
	for kind := range hardKinds {
		r := rand.New(rand.NewPCG(7, uint64(len(kind))))
		for _, n := range []int{1, 2, 3, 5, 8, 40, 300} {
			m := Must(NewLeslie(drawHard(kind, r, n)))
			for _, e := range census(m, seq.Of(n, func(int) float64 { return 1 + r.Float64() })...).Summary().entries {
				if (math.IsNaN(e.value) || math.IsInf(e.value, 0)) == (e.reason == "") {
					t.Errorf("%s, n = %d: %s is %v, for the reason %q", kind, n, e.key, e.value, e.reason)
				}
			}
		}
	}
}
