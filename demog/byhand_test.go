package demog

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic/ergodic/internal/seq"
)

// With the weights (½, ½), λ = 1, w is flat, u = v = (1, ½) and μ = 3/2. The census (4, 1) has the
// stable equivalent (3, 3), so ρ = (4/3, 1/3), b* = 3, and the gap (1, −2) is multiplied by −½ at each step.
func byHand() *Population { return census(Must(ModelFromWeights(list(0.5, 0.5), WithWidth(10))), 4, 1) }

func TestEveryDistanceByHand(t *testing.T) {
	ln, exp := math.Log, math.Exp
	forward, backward := (4./3*ln(4./3)+ln(1./3)/6)/1.5, (ln(3./4)+ln(3)/2)/1.5
	for _, c := range []struct {
		distance Distance
		want     float64
	}{
		{Kullback, forward},
		{BackwardKullback, backward},
		{SymmetricKullback, (ln(4./3)/3 + ln(3)/3) / 3},
		{Absolute, 2. / 3},
		{AbsoluteBirths, 2},
		{Instability, 4. / 9},
		{Bounded, -1./7 + 1./4},
		{Exponential, exp(1./3) - 1 + (exp(-2./3)-1)/2},
		{Relative, 2. / 3},
		{Power(2), 1./9 + 2./9},
		{PowerOfBirths(2), 1 + 2},
		{ConvexDifference("b²", func(b float64) float64 { return b * b }), (16 - 9) + (1.-9)/2},
		{Convex("cube", func(rho float64) float64 { return rho*rho*rho - 1 }), 37./27 - 13./27},
		{Absolute.Threshold(0.5), (2./3 - 0.5) / 2},
		{Hilbert, ln(4)},
		{KeyfitzDelta, 30},        // 50(|0.8 − 0.5| + |0.2 − 0.5|)
		{CohenD1, 50 * 0.6 / 1.5}, // the gaps of the shares, of size 0.6, alternate: Σ(−½)ᵗ = 2/3
		{CohenD2, 50 * 0.6 / 0.5}, // Σ(½)ᵗ = 2
	} {
		near(t, c.distance.Name(), byHand().Distance(c.distance), c.want, 1e-12)
	}
}

func TestEveryMeasureByHand(t *testing.T) {
	// The totals are 6 − (−½)ᵗ from a start of 5. A census of the first group has 4/3 − (−½)ᵗ/3, and of the second 2/3 + (−½)ᵗ/3.
	small := map[string]float64{
		"lambda": 1, "growth_rate": 0, "nrr": 1, "replacement_time": 15, "cohort_mean_age": 15, "stable_mean_age": 15,
		"period": 1, "damping_ratio": 2, "half_life": 10, "wave_length": 20, "entropy": math.Ln2 / 1.5, "width": 10,
		"total": 5, "keyfitz_delta": 30, "cohen_d1": 20, "cohen_d2": 60, "hilbert": math.Log(4),
		"kullback": (4./3*math.Log(4./3) + math.Log(1./3)/6) / 1.5, "momentum": 1.2, "stable_momentum": 1,
		"half_life_from_moments": 10 * math.Ln2 * 3.375 / (2 * math.Pi * math.Pi * 0.25), // μ = 1.5 and σ² = 0.25 steps
		"time_to_converge":       70,                                                     // ⅔ × (½)⁷ is the first below 1%
		"reactivity":             1.3, "inertia": 1.2, "max_amplification": 1.3, "max_attenuation": 1.15,
		"max_amplification_time": 10, "max_attenuation_time": 20,
		"reactivity_lower": 0.5, "reactivity_upper": 1.5, "inertia_lower": 2. / 3, "inertia_upper": 4. / 3,
		"max_attenuation_lower": 0.5, "max_amplification_upper": 1.5,
		// In ten years 2.5 are born and 1 dies, as the total grows from 5 to 6.5.
		"birth_rate": 2.5 / (15 / math.Log(1.3)), "death_rate": 1 / (15 / math.Log(1.3)),
	}
	for key, want := range small {
		near(t, key, byHand().Measure(key), want, 1e-12)
	}
	small["half_life_single_years"] = 1
	near(t, "by single years", Must(ModelFromWeights(list(0.5, 0.5), WithWidth(1))).Measure("half_life_single_years"), 1, 1e-12)

	// Fourteen closed groups of five years have no deaths, and the open one a rate of 0.2, so half of those aged 65–69
	// and over die in a step. Women of 20–24 have 0.2 children a year: a TFR of 1, and an NRR of ½.
	ages, mx, fertility := seq.Spaced(0, 5, 15), make([]float64, 15), make([]float64, 15)
	mx[14], fertility[4] = 0.2, 0.2
	counts, girls := slices.Repeat(list(100), 15), make([]float64, 15)
	girls[0] = 10
	people := Must(Must(VitalRatesFromDeathRates(ages, mx, mx, fertility, 1)).With(counts, counts)).WithMigrants(MigrantsByAge(girls, nil).Timed(AtTheEnd))
	open := map[string]float64{
		"tfr": 1, "life_expectancy": 75, "median_age": 37.5, "child_dependency": 0.3, "old_age_dependency": 0.2, "total_dependency": 0.5,
		"births": 20, "deaths": 40, "net_migrants": 2,
		"birth_rate": 100 / (-450 / math.Log(0.97)), "death_rate": 200 / (-450 / math.Log(0.97)), // the total falls from 3000 to 2910
		// 10 girls and their 10 daughters enter each step, and 10 sons. Each lives for 15 steps.
		"stationary_total": 450, "steady_migrants": 2 * 3000. / 450,
		"open_half_life": -math.Ln2 / (math.Log(people.Measure("lambda")) / 5),
	}
	lambda := people.Measure("lambda")
	near(t, "the Euler–Lotka equation", 0.25*math.Pow(lambda, -4)+0.25*math.Pow(lambda, -5), 1, 1e-14)
	for key, want := range open {
		near(t, key, people.Measure(key), want, 1e-12)
	}

	for _, key := range Keys() {
		_, inSmall := small[key]
		if _, inOpen := open[key]; !inSmall && !inOpen {
			t.Errorf("%s has no value worked by hand", key)
		}
	}
}

// Newcombe (1998) gives Wilson's interval for 0 of 20 as 0 to 0.1611. For any count, its ends solve |p̂ − p| = z√(p(1 − p)/n).
func TestWilsonsInterval(t *testing.T) {
	e := Must(NewEnvironment([]Rows{{{0.5}}, {{2}}}))
	table := e.Project(list(1), 3, 20, 1).ChanceBelow(0.9)
	near(t, "the upper end for 0 of 20", table.Values("High")[0], 0.1611, 5e-5)
	for step := 1; step <= 3; step++ {
		seen := table.Values("Chance")[step]
		for end, sign := range map[string]float64{"Low": -1, "High": 1} {
			p := table.Values(end)[step]
			near(t, end, p-seen, sign*1.959964*math.Sqrt(p*(1-p)/20), 1e-12)
		}
	}
}
