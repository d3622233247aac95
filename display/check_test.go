package display

import (
	"math"
	"testing"
)

func TestOutcomes(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for want, checks := range map[Outcome][]Comparison{
		Agrees: {
			Check("rounding", math.Sqrt2*math.Sqrt2, 2),
			Check("half a unit", 2.59225, 2.5922).Digits(4),
			Check("relative", 104, 100).Relative(0.05),
			Check("no need to differ", 1, 1).Differs(1, "why"),
			Check("infinite", inf, inf),
			Check("one for all", []float64{1, 1}, 1),
			Check("a row against a column", years().Tail(1), []int{1, 0}),
			Check("one column", years(), years().Map(math.Abs)).Column("b"),
			Check("words", " Grows", "grows"),
			CheckAtMost("under", []float64{1, 2}, []float64{inf, 2}),
			CheckFalls("from infinity", []float64{inf, inf, 2, 2, 1}),
		},
		Differs: {
			Check("bounded", 2.8368, 2.8355).Digits(4).Differs(0.005, "why"),
			Check("printed as 0", []float64{1.04, 0.004}, []float64{1, 0}).Digits(2).DiffersRelative(0.05, "why"),
		},
		Fails: {
			Check("tiny but wrong", 2e-20, 1e-20),
			Check("one digit out", 2.59226, 2.5922).Digits(4),
			Check("beyond the bound", 3, 2).Differs(0.5, "why"),
			Check("NaN", nan, 1).Within(1e300).Differs(1e300, "why"),
			Check("NaN expected", 1, nan),
			Check("finite against infinite", 1e308, inf).Relative(10),
			Check("relative to 0", 1e-9, 0).Relative(10),
			Check("nothing", []float64{}, 1),
			Check("lengths", []float64{1}, []float64{1, 1}),
			Check("shapes", [][]float64{{1, 1}, {1, 1}}, []float64{1, 1, 1, 1}),
			Check("other years", years().Head(2).Map(func(float64) float64 { return 1 }), years().Tail(2).Map(func(float64) float64 { return 1 })),
			Check("a word for a number", "1", 1),
			CheckThat("false", false),
			CheckAtMost("over", []float64{1, 3}, 2),
			CheckAtMost("NaN under", nan, 2),
			CheckAtMost("a small value over its bound", []float64{1, 1e-12}, []float64{1, 1e-13}).Relative(1e-9),
			CheckFalls("one column rises", years()),
			CheckFalls("to infinity", []float64{1, inf}),
		},
	} {
		for _, c := range checks {
			if got := c.Outcome(); got != want {
				t.Errorf("%s: %s, want %s", c.name, got, want)
			}
		}
	}
}

func TestAFailureNamesThePlace(t *testing.T) {
	c := Check("table", years(), years().Map(math.Abs)).Digits(1)
	contains(t, c.detail(c.judge()), "row 1985, column a", "computed -4, expected 4")
}
