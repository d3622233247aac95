package roots

import (
	"math"
	"math/big"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/seq"
)

// This file finds a Leslie model's other roots in O(n²). Dividing its
// characteristic polynomial by the known root λ leaves, in z = root/λ,
//
//	q(z) = u₁zᵈ + u₂zᵈ⁻¹ + … + uₘ,   d = m − 1,
//
// whose coefficients are the potentials of the m reproductive ages. They are sums
// of positive numbers, so the division loses nothing, and they fall, so every root
// is in the unit disc.

// OfLeslie returns the other roots of the reproductive ages, whose potentials are u.
func OfLeslie(m *leslie.Solution, u []float64) *Spectrum {
	return ofLeslie(m, u, maxSweeps).finish()
}

func ofLeslie(m *leslie.Solution, u []float64, sweeps int) *Spectrum {
	if m.Fertile == 1 {
		return &Spectrum{}
	}
	f := finder{radius: 1, noise: float64(m.Fertile+2) * wide.Epsilon}
	var evaluate evaluator
	var paired int
	shift := 0 // the roots are sought in units of 2^shift
	if u[len(u)-1] > 1e-130 {
		evaluate = plainEvaluator(u)
		f.z, paired = firstGuesses(seq.Map(u, roughLog))
	} else {
		var coefficients []wide.Float
		coefficients, shift = scaledPotentials(m)
		evaluate = wideEvaluator(coefficients)
		f.radius = min(4, math.Ldexp(1, -shift))
		f.z, paired = firstGuesses(seq.Map(coefficients, wide.Float.Log))
	}
	f.doubt = make([]float64, len(f.z))
	f.refinePairs(evaluate, paired)
	if !f.refine(evaluate, sweeps) {
		return ofCompanion(u)
	}
	s := &Spectrum{Others: f.z, Doubt: f.polish(m.Fertile, func() evaluator { return exactEvaluator(m, shift) })}
	if shift != 0 || len(f.z) < m.Fertile-1 {
		s.Others = make([]complex128, m.Fertile-1)
		for i, z := range f.z {
			s.Others[i] = complex(math.Ldexp(real(z), shift), math.Ldexp(imag(z), shift))
		}
	}
	return s
}

// ofCompanion is the fallback: gonum's eigenvalues of the companion matrix of q.
func ofCompanion(u []float64) *Spectrum {
	d := len(u) - 1
	companion := leslie.Rates{Births: seq.Map(u[1:], func(x float64) float64 { return -x }), Survival: slices.Repeat([]float64{1}, d-1)}
	found, ok := estimates(companion.Dense(), d, 1)
	if !ok {
		return &Spectrum{Doubt: math.Inf(1), Rough: true}
	}
	return summarise(found)
}

// scaledPotentials returns the coefficients of q for a model whose potentials
// underflow, with z in units of 2^shift so that the largest root is near 1. It leaves
// off those that only give roots below 1e-130 of that one, which are taken as 0.
func scaledPotentials(m *leslie.Solution) (u []wide.Float, shift int) {
	u = m.WideWeights(1 / m.Lambda)
	top := math.Inf(-1)
	for j := len(u) - 1; j > 0; j-- {
		u[j-1] = u[j-1].Plus(u[j])
		top = max(top, u[j].Log()/float64(j))
	}
	shift = int(math.Round(top / math.Ln2))
	keep, best := 0, math.Inf(-1)
	for j := range u {
		u[j].Exponent -= j * shift
		if height := u[j].Log() + 300*float64(j); height > best {
			keep, best = j, height
		}
	}
	return u[:keep+1], shift
}

// exactEvaluator evaluates the characteristic polynomial P of the reproductive
// ages. Only the ratio of its two results matters: z·q′/q = z·P′/P − z/(z − z₁).
func exactEvaluator(m *leslie.Solution, shift int) evaluator {
	unit := long(m.Lambda)
	unit.SetMantExp(unit, shift)
	coefficients := make([]*big.Float, m.Fertile)
	p := long(-1)
	for j := range coefficients {
		p.Quo(p, unit)
		if j > 0 {
			p.Mul(p, long(m.Survival[j-1]))
		}
		coefficients[j] = long(0).Mul(p, long(m.Births[j]))
	}
	dominant := complex(math.Ldexp(1, min(-shift, 500)), 0)
	whole := bigEvaluator(coefficients)
	return func(z complex128) (q, zdq complex128) {
		q, zdq = whole(z)
		return q, zdq - q*z/(z-dominant)
	}
}
