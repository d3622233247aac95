package roots

import (
	"math"
	"math/big"

	"github.com/ergodic/ergodic/internal/seq"
)

// A repeated or clustered root moves far when the coefficients are rounded: by
// 1e-8 if double, and 1e-5 if triple. So a root that is in doubt and could be the
// second largest is refined on the exact rates, in arbitrary precision.

const (
	polishBits   = 512
	polishDoubt  = 1e-10
	polishBudget = 3_000_000 // coefficients evaluated, which is some seconds
)

// polish returns the relative doubt that is left in the largest modulus.
func (f *finder) polish(degree int, exact func() evaluator) float64 {
	var evaluate evaluator
	budget := polishBudget
	for {
		doubtful := f.contenders()
		if len(doubtful) == 0 {
			return 0
		}
		if evaluate == nil {
			evaluate = exact()
		}
		before := 0.0
		for _, i := range doubtful {
			before = max(before, f.doubt[i])
			f.doubt[i] = 0
		}
		if !f.refineLong(evaluate, degree, &budget) {
			return before
		}
	}
}

// refineLong is refine with an exact evaluator, each call of which takes degree from the budget.
func (f *finder) refineLong(evaluate evaluator, degree int, budget *int) bool {
	f.noise = 0
	return f.refine(func(z complex128) (complex128, complex128) {
		*budget -= degree
		if *budget < 0 {
			return 0, 0 // ends the iteration
		}
		return evaluate(z)
	}, 2*maxSweeps) && *budget >= 0
}

// contenders returns the doubtful roots that could be the largest.
func (f *finder) contenders() []int {
	var doubtful []int
	floor := 0.0 // the largest modulus is surely this much
	for i, z := range f.z {
		sure := max(0, 1-10*f.doubt[i])
		floor = max(floor, norm(z)*sure*sure)
	}
	for i, z := range f.z {
		if reach := 1 + 10*f.doubt[i]; f.doubt[i] > polishDoubt && norm(z)*reach*reach >= floor {
			doubtful = append(doubtful, i)
		}
	}
	return doubtful
}

func long(x float64) *big.Float { return new(big.Float).SetPrec(polishBits).SetFloat64(x) }

// bigEvaluator evaluates P(z) = zᵈ + c₁zᵈ⁻¹ + … + c_d in arbitrary precision.
func bigEvaluator(coefficients []*big.Float) evaluator {
	return func(z complex128) (q, zdq complex128) {
		x, y := long(real(z)), long(imag(z))
		t1, t2 := long(0), long(0)
		timesZ := func(re, im *big.Float) {
			t1.Mul(re, y)
			t2.Mul(im, y)
			re.Mul(re, x).Sub(re, t2)
			im.Mul(im, x).Add(im, t1)
		}
		pr := long(1)
		pi := long(0)
		dr := long(0)
		di := long(0) // P, and z·P′
		for _, c := range coefficients {
			timesZ(dr.Add(dr, pr), di.Add(di, pi))
			timesZ(pr, pi)
			pr.Add(pr, c)
		}
		exponent := math.MinInt32
		parts := []*big.Float{pr, pi, dr, di}
		for _, part := range parts {
			if part.Sign() != 0 {
				exponent = max(exponent, part.MantExp(nil))
			}
		}
		short := seq.Map(parts, func(part *big.Float) float64 {
			value, _ := t1.SetMantExp(part, -exponent).Float64()
			return value
		})
		return complex(short[0], short[1]), complex(short[2], short[3])
	}
}
