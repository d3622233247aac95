package leslie

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/wide"
)

// NetMaternity returns φ over the fertile ages.
func (m *Solution) NetMaternity() []float64 { return narrow(m.WideWeights(1)) }

func narrow(x []wide.Float) []float64 {
	plain := make([]float64, len(x))
	for j := range x {
		plain[j] = x[j].Float()
	}
	return plain
}

// Weights returns fⱼ = φⱼλ⁻ʲ over the fertile ages, and its tails u.
func (m *Solution) Weights() (f, u []float64) {
	both := make([]float64, 2*m.Fertile)
	f, u = both[:m.Fertile:m.Fertile], both[m.Fertile:]
	if m.Extreme {
		copy(f, narrow(m.WideWeights(1/m.Lambda)))
	} else {
		scale := 1 / (m.Lambda * m.W[0])
		for j := range f {
			f[j] = m.W[j] * scale * m.Births[j]
		}
	}
	tail := 0.0
	for j := len(f) - 1; j > 0; j-- {
		tail += f[j]
		u[j] = tail
	}
	u[0] = 1
	return f, u
}

// LogNRR returns ln Σφⱼ, which is finite where the sum itself is out of range.
func (m *Solution) LogNRR() float64 {
	var sum wide.Float
	for _, phi := range m.WideWeights(1) {
		sum = sum.Plus(phi)
	}
	return sum.Log()
}

// CohortMeanAge returns Σjφⱼ / Σφⱼ.
func (m *Solution) CohortMeanAge() float64 {
	mean, logNRR := 0.0, m.LogNRR()
	for j, phi := range m.WideWeights(1) {
		mean += float64(j+1) * math.Exp(phi.Log()-logNRR)
	}
	return mean
}

// Period returns the greatest common divisor of the fertile ages.
func (m *Solution) Period() int {
	period := 0
	for j := 0; j < m.Fertile && period != 1; j++ {
		if m.Births[j] > 0 {
			period = pattern.GCD(period, j+1)
		}
	}
	return period
}

// Cumulate returns the sum of a gap and all its future values: the y with (I − A/λ)y = gap
// and v·y = 0, given vw = v·w. Below the first row, the matrix gives each entry from the one before.
func (m *Solution) Cumulate(gap []float64, vw float64) []float64 {
	y := make([]float64, len(gap))
	for j, s := range m.Survival {
		y[j+1] = s/m.Lambda*y[j] + gap[j+1]
	}
	y[len(y)-1] *= m.OpenFactor()
	floats.AddScaled(y, -floats.Dot(m.V, y)/vw, m.W)
	return y
}
