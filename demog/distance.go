package demog

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/divergence"
)

// Distance is a measure of how far a population is from its stable equivalent, or
// from another population. Pass it to [Population.Distance], [Population.DistanceTo]
// or their [Projection] counterparts.
//
// Most have the form Σ uⱼ d(ρⱼ), summed over the reproductive ages. The ratio ρⱼ is the count in group j over its count in
// the stable equivalent ([Population.Ratios]), and the weight uⱼ is the group's potential ([Model.Potentials]), whose
// sum is μ. The function d is convex, and is 0 at 1. Ediev proved that no such distance ever rises under constant rates.
//
// Between two populations, each is scaled to its own stable equivalent, and the sum is Σ uⱼ d(ρ¹ⱼ, ρ²ⱼ).
type Distance struct {
	name string

	// A distance that is not of Ediev's form has alone, and perhaps pair.
	alone func(*Population) float64
	pair  func(x, y []float64) float64

	// The paper's d(a, b) is deviation(a, b) + slope·(a − b). With the model's own
	// potentials the second part sums to 0, and leaving it out avoids cancellation.
	deviation   deviation
	slope       float64
	ownSlope    bool // the deviation is a user's, and still has its slope in it
	overMean    bool // the sum is divided by μ = Σu
	inBirths    bool // the arguments are ρ·b* and not ρ
	pairs       bool // it may be used between two populations
	homogeneous bool // d(ka, kb) = k·d(a, b)

	weightAges  Ages
	weightsFrom provenance
	threshold   float64
	weights     []float64
	older       int
	dropEmpty   bool
}

// The distances of Ediev's table 5.1. See also [Power], [PowerOfBirths] and [ConvexDifference].
var (
	// Kullback is Σ u ρ ln ρ / μ: the information distance between the actual and the stable shares of reproductive value.
	Kullback = Distance{
		name: "Kullback", deviation: ofPair{divergence.Information}, slope: 1,
		overMean: true, pairs: true, homogeneous: true,
	}

	// BackwardKullback is Σ u ln(1/ρ) / μ. It is +Inf while a reproductive age is empty.
	BackwardKullback = Distance{
		name: "Backward Kullback", deviation: ofPair{backward}, slope: -1,
		overMean: true, pairs: true, homogeneous: true,
	}

	// SymmetricKullback is the mean of the other two, Σ u (ρ − 1) ln ρ / 2μ.
	SymmetricKullback = Distance{
		name: "Symmetric Kullback", deviation: ofPair{symmetric},
		overMean: true, pairs: true, homogeneous: true,
	}

	// Absolute is Σ u |ρ − 1|: the weighted sum of each age group's relative excess or shortfall. Ediev calls it Abs.
	Absolute = Distance{name: "Abs", deviation: ofPair{absolute}, pairs: true}

	// AbsoluteBirths is Absolute in numbers of births, Σ u |b − b*|. Here b* is the first group of the stable
	// equivalent at the census, and b = ρb* is the births that a group stands for, with growth taken out.
	AbsoluteBirths = Distance{name: "Abs in births", deviation: ofPair{absolute}, inBirths: true, pairs: true}

	// Instability is Σ v |x/V − x*/V*| = Absolute/μ, from 0 to 2: the indicator of
	// Rubinov and Chistyakova. V is the total reproductive value, so it compares the shares of that.
	Instability = Distance{name: "Instability", deviation: ofPair{absolute}, overMean: true, pairs: true, homogeneous: true}

	// Bounded is Σ u (1 − ρ)/(1 + ρ).
	Bounded = Distance{name: "Bounded", deviation: ofPair{bounded}, slope: -0.5}

	// Exponential is Σ u (exp(ρ − 1) − 1).
	Exponential = Distance{name: "Exponential", deviation: ofPair{exponential}, slope: 1}

	// Relative is Σ u |ρ¹/ρ² − 1|, the gap relative to the second population. From the stable equivalent it
	// is the same as Absolute, but between two populations it can rise.
	Relative = Distance{name: "Relative", deviation: ofPair{relative}, pairs: true}
)

// The distances that use all the ages given.
var (
	// Hilbert is the logarithm of the highest ρ over the lowest: see [ProjectiveDistance]. It never rises.
	Hilbert = Distance{name: "Hilbert", alone: hilbert, pair: ProjectiveDistance}

	// KeyfitzDelta is the percentage of the population that is in the wrong age group. It can rise.
	KeyfitzDelta = Distance{name: "Keyfitz Δ", alone: keyfitzDelta, pair: dissimilarity}

	// CohenD1 is the size of the sum of all future gaps from stability: see [Population.CohenD1]. It can rise.
	CohenD1 = Distance{name: "Cohen D₁", alone: cohenD1}

	// CohenD2 is the sum of the sizes of all future gaps from stability: see [Population.CohenD2]. It can rise.
	CohenD2 = Distance{name: "Cohen D₂", alone: cohenD2}
)

// A deviation is the function of two ratios that a distance of Ediev's form adds up.
type deviation interface{ at(a, b float64) float64 }

type (
	ofPair       struct{ d func(a, b float64) float64 }
	ofRatio      struct{ d func(a float64) float64 }
	differenceOf struct{ g func(a float64) float64 }
	power        float64
)

func (f ofPair) at(a, b float64) float64       { return f.d(a, b) }
func (f ofRatio) at(a, _ float64) float64      { return f.d(a) }
func (f differenceOf) at(a, b float64) float64 { return f.g(a) - f.g(b) }
func (alpha power) at(a, b float64) float64    { return math.Pow(math.Abs(a-b), float64(alpha)) }

func backward(a, b float64) float64 { return divergence.Information(b, a) }
func symmetric(a, b float64) float64 {
	return (divergence.Information(a, b) + divergence.Information(b, a)) / 2
}
func absolute(a, b float64) float64 { return math.Abs(a - b) }
func relative(a, b float64) float64 { return math.Abs(a-b) / b }
func bounded(a, b float64) float64  { return (a - b) / (a + b) * (a - b) / 2 }

func exponential(a, b float64) float64 { return math.Expm1(a-b) - (a - b) }

// Power is Σ u |ρ − 1|^α, for α of 1 or more: Ediev's Abs² and Abs⁴.
func Power(alpha float64) Distance {
	if !(alpha >= 1) || math.IsInf(alpha, 1) {
		refuse("the power must be a finite number, 1 or more, for the distance to be convex; it is %v", alpha)
	}
	name := fmt.Sprintf("Abs^%v", alpha)
	if alpha == math.Trunc(alpha) && alpha < 10 {
		name = "Abs" + string([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[int(alpha)])
	}
	return Distance{name: name, pairs: true, deviation: power(alpha)}
}

// PowerOfBirths is Σ u |b − b*|^α: [Power] in numbers of growth-corrected births, b = ρb*.
func PowerOfBirths(alpha float64) Distance {
	d := Power(alpha)
	d.name, d.inBirths = d.name+" in births", true
	return d
}

// ConvexDifference is Σ u (g(b) − g(b*)) for a convex g of growth-corrected births, such as b².
func ConvexDifference(name string, g func(births float64) float64) Distance {
	return Distance{name: name, inBirths: true, ownSlope: true, deviation: differenceOf{g}}
}

// Convex is a distance of your own, Σ u d(ρ). It panics unless d(1) = 0 and d is
// convex wherever it is tried, for ρ from 1/64 to 64.
func Convex(name string, d func(rho float64) float64) Distance {
	distance := Distance{name: name, ownSlope: true, deviation: ofRatio{d}}
	distance.checkConvex([]float64{1})
	return distance
}

// ConvexPair is a distance of your own between two populations, Σ u d(ρ¹, ρ²). It
// panics unless d(ρ, ρ) = 0 and d is convex in both together wherever it is tried.
func ConvexPair(name string, d func(rho1, rho2 float64) float64) Distance {
	distance := Distance{name: name, ownSlope: true, pairs: true, deviation: ofPair{d}}
	distance.checkConvex([]float64{0.25, 0.5, 0.9, 1, 1.1, 2, 4})
	return distance
}

func (d Distance) checkConvex(seconds []float64) {
	var points [][3]float64
	for _, b := range seconds {
		if at := d.deviation.at(b, b); !(math.Abs(at) <= 1e-12) {
			refuse("the distance %q must be 0 where the ratios agree, but at %v it is %v", d.name, b, at)
		}
		for k := -24; k <= 24; k++ {
			a := math.Exp2(float64(k*max(k, -k)) / 96)
			points = append(points, [3]float64{a, b, d.deviation.at(a, b)})
		}
	}
	for i, p := range points {
		for _, q := range points[:i] {
			chord := (p[2] + q[2]) / 2
			if middle := d.deviation.at((p[0]+q[0])/2, (p[1]+q[1])/2); !(middle <= chord+1e-9*(1+math.Abs(chord))) {
				refuse("the distance %q is not convex between the ratios %.3g and %.3g, so it need not fall", d.name, q[0], p[0])
			}
		}
	}
}

// Name returns the name that tables and charts use.
func (d Distance) Name() string { return d.name }

// Named returns the distance under another name.
func (d Distance) Named(name string) Distance {
	d.name = name
	return d
}

func (d Distance) modified(what, suffix string) Distance {
	if d.deviation == nil {
		refuse("%s applies only to a distance of Ediev's form, and %q is not one", what, d.name)
	}
	d.name += suffix
	return d
}

// Threshold ignores each deviation up to a size, and counts only its excess. The
// size is a ratio (0.02 is 2%), or a number of births for the distances in births.
// Any slope of d at 1 is taken out first, since the result is not convex otherwise.
func (d Distance) Threshold(size float64) Distance {
	checkFactor("the threshold", size)
	d = d.modified("a threshold", fmt.Sprintf(" beyond %v", size))
	d.threshold, d.homogeneous = size, false
	return d
}

// Weights replaces the model's potentials u by others, such as a standard
// pattern's, while ρ stays the model's own. The distance may then rise, or be negative.
func (d Distance) Weights(u Vector) Distance {
	d = d.modified("other weights", "")
	if u.Len() == 0 || slices.Min(u.values) < 0 || !usable(u.Sum()) || u.Sum() == 0 {
		refuse("the weights must be finite, not negative and not all 0")
	}
	d.weights = u.values
	d.weightAges = u.ages
	d.weightsFrom = u.from
	d.homogeneous = false
	return d
}

// Older moves the weights up by a number of age groups, so that the distance can be read from older people.
// The result is the plain distance of that many steps ago, so it falls only
// once that many steps have passed under the model.
func (d Distance) Older(groups int) Distance {
	if groups < 0 {
		refuse("the band can only move to older ages, but the number of groups is %d", groups)
	}
	d = d.modified("an older band", fmt.Sprintf(", %d groups older", groups))
	d.older, d.homogeneous = groups, false
	return d
}

// DropEmpty leaves out the ages at which either population is empty. That turns
// an infinite Kullback distance into a finite number, as in Ediev's table A2, but
// the number can be negative and can rise.
func (d Distance) DropEmpty() Distance {
	d = d.modified("dropping empty ages", ", empty ages dropped")
	d.dropEmpty, d.homogeneous = true, false
	return d
}

// String returns the distance's name.
func (d Distance) String() string { return d.name }
