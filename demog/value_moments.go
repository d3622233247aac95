package demog

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Moments describes a distribution over the age groups j = 1…n, in steps.
type Moments struct {
	Mean     float64
	Variance float64
	Third    float64 // the third central moment, μ₃
}

// String gives the three moments by name.
func (m Moments) String() string {
	return fmt.Sprintf("mean %.7g, variance %.7g, third central moment %.7g", m.Mean, m.Variance, m.Third)
}

// Moments treats the values as weights on j = 1…n and returns their moments.
func (v Vector) Moments() Moments {
	sum := v.Sum()
	if !usable(sum) || sum == 0 || floats.Min(v.values) < 0 {
		refuse("%q is not a distribution, so it has no moments", v.name)
	}
	var m Moments
	for j, x := range v.values {
		m.Mean += float64(j+1) * (x / sum)
	}
	for j, x := range v.values {
		d := float64(j+1) - m.Mean
		m.Variance += d * d * (x / sum)
		m.Third += d * d * d * (x / sum)
	}
	return m
}

// CV returns the coefficient of variation, σ/mean.
func (m Moments) CV() float64 { return math.Sqrt(m.Variance) / m.Mean }

// Skewness returns μ₃/σ³, which is 0 if all the weight is on one age.
func (m Moments) Skewness() float64 {
	if m.Variance == 0 {
		return 0
	}
	return m.Third / (m.Variance * math.Sqrt(m.Variance))
}
