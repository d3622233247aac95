package demog

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func staged(a, births *mat.Dense) *Model { return Must(NewModel(a, WithBirthMatrix(births))) }

func TestAFirstEntryMayBeSurvival(t *testing.T) {
	a := square(0.75, 168.412, 0.025829, 0)
	mentions(t, strings.Join(Must(NewModel(a)).Notes(), " "), "first row is taken to be births")
	near(t, "NRR", staged(a, square(0, 168.412, 0, 0)).NRR(), 168.412*0.025829/0.25, 1e-14)
	if notes := staged(a, square(0.75, 168.412, 0, 0)).Notes(); len(notes) > 0 {
		t.Errorf("the births were given, yet: %q", notes)
	}
}

func TestTheNRRIsOfTheWholeMatrix(t *testing.T) {
	m := staged(square(0, 4, 0, 0, 0.5, 0.5, 0, 0, 0, 0.1, 0, 80, 0, 0, 0.01, 0.9), square(0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 80, 0, 0, 0, 0))
	near(t, "NRR", m.NRR(), 8, 1e-14)
	near(t, "λ at replacement", m.AtReplacement().Lambda(), 1, 1e-14)
	mentions(t, m.String(), "but the NRR and the cohort's mean age from the part that starts in stage 3")

	// λ is that of a stage that only survives.
	idle := staged(square(0, 0.5, 0, 0.4, 0.2, 0, 0, 0.1, 0.9), square(0, 0.5, 0, 0, 0, 0, 0, 0, 0))
	near(t, "NRR", idle.NRR(), 0.25, 1e-15)
	mentions(t, attempt(func() { idle.GenerationTime(StableMeanAge) }), "only survive")

	twins := staged(square(2, 0, 0, 2), square(2, 0, 0, 1.5))
	near(t, "NRR where two parts grow alike", twins.NRR(), 3, 1e-15)
}

func TestParentsWhoNeverDie(t *testing.T) {
	closed := func(last float64) *Model {
		return staged(square(0, 1, 2, 0.5, 0.82608696, 0.02173913, 0, 0.17391304, last), square(0, 1, 2, 0, 0, 0, 0, 0, 0))
	}
	near(t, "NRR", closed(0.97826087).NRR(), math.Inf(1), 0)
	mentions(t, closed(0.97826087).String(), "never die")
	mentions(t, closed(0.97826086).String(), "Warning", "rounded 1")
}

func TestNoBirthsAtAll(t *testing.T) {
	for _, a := range []*mat.Dense{square(0, 0, 0.844, 0.46), square(0, 0, 3, 0, 0, 0, 0, 0.5, 0.46)} {
		m := Must(NewModel(a))
		near(t, "λ", m.Lambda(), 0.46, 0)
		near(t, "NRR", m.NRR(), 0, 0)
		mentions(t, m.String(), "the NRR is 0")
	}
}

func TestAdultsThatAreAllAlike(t *testing.T) {
	for _, n := range []int{3, 40} {
		b, s := slices.Repeat(list(0.4), n), slices.Repeat(list(0.85), n-1)
		b[0], b[1], s[0] = 0, 0.3, 0.6
		near(t, "damping ratio", leslieModel(b, s, WithOpenGroup(0.85)).DampingRatio(), 4.861124, 1e-7)
	}
}

func TestAMatrixKeepsTheNamesOfItsStages(t *testing.T) {
	a := Must(NewModel(square(0.1, 2, 0.5, 0.8), WithLabels("seed", "plant"))).Matrix()
	for _, given := range []mat.Matrix{a, &a, a.Scale(2), a.Power(2), a.T()} {
		if got := Must(NewModel(given)).Ages().Labels(); !slices.Equal(got, []string{"seed", "plant"}) {
			t.Errorf("the stages are %q", got)
		}
	}
	mentions(t, Must(NewModel(a, WithLabels("egg", "hen"))).Stable().String(), "egg")
}
