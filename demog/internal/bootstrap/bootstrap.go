// Package bootstrap draws projection matrices that the data behind one would also allow.
//
// A matrix is n × n, row by row. Counts are redrawn as gamma variates, which is the Bayesian bootstrap:
// gamma variates over their sum are Dirichlet's, and the share of one of two is a beta variate.
package bootstrap

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Count redraws a number of events. The result's mean and variance are both that number, as a Poisson count's are.
func Count(events float64, source rand.Source) float64 {
	if events <= 0 {
		return 0
	}
	drawn := distuv.Gamma{Alpha: events, Beta: 1, Src: source}.Rand()
	return max(drawn, 1e-12*events) // a 0 would change the life cycle
}

// FromFates draws a matrix, and its births, from the numbers of individuals who were followed in each stage for one step.
// Their fates are multinomial, with death as one of them, and their births are Poisson's.
func FromFates(survival, births, followed []float64, source rand.Source) (drawn, drawnBirths []float64) {
	n := len(followed)
	drawn = make([]float64, n*n)
	drawnBirths = make([]float64, n*n)
	for j, count := range followed {
		surviving := 0.0
		for k := j; k < n*n; k += n {
			surviving += survival[k]
		}
		allFates := Count(count*(1-surviving), source)
		for k := j; k < n*n; k += n {
			drawn[k] = Count(count*survival[k], source)
			allFates += drawn[k]
		}
		for k := j; k < n*n; k += n {
			drawnBirths[k] = Count(count*births[k], source) / count
			drawn[k] = drawn[k]/allFates + drawnBirths[k]
		}
	}
	return drawn, drawnBirths
}

// FromErrors draws each entry of a matrix independently, with its own mean and standard error. An entry that has no
// births is a chance, and is drawn from a beta distribution. Any other is drawn from a gamma, as all are if births is nil.
func FromErrors(a, births, errors []float64, n int, source rand.Source) (drawn, drawnBirths []float64) {
	drawn = slices.Clone(a)
	for k, se := range errors {
		switch {
		case se == 0:
		case births != nil && births[k] == 0:
			drawn[k] = beta(a[k], se, source)
		default:
			shape := a[k] * a[k] / (se * se)
			drawn[k] *= Count(shape, source) / shape
		}
	}
	if births == nil {
		return drawn, nil
	}
	drawnBirths = make([]float64, n*n)
	for k := range a {
		if a[k] > 0 {
			drawnBirths[k] = drawn[k] * min(1, births[k]/a[k])
		}
	}
	capSurvival(drawn, drawnBirths, n)
	return drawn, drawnBirths
}

// beta draws a chance that has a given mean and standard error.
func beta(mean, se float64, source rand.Source) float64 {
	trials := mean*(1-mean)/(se*se) - 1
	successes := Count(trials*mean, source)
	failures := Count(trials*(1-mean), source)
	return successes / (successes + failures)
}

// capSurvival scales down the survival of any column in which it adds up to more than 1.
func capSurvival(a, births []float64, n int) {
	surviving := make([]float64, n)
	for k := range a {
		surviving[k%n] += a[k] - births[k]
	}
	for k := range a {
		if total := surviving[k%n]; total > 1 {
			a[k] = births[k] + (a[k]-births[k])/total
		}
	}
}
