package demog

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
)

// Momentum returns Keyfitz's population momentum: the final size over the present
// one, if fertility were scaled to replacement now.
//
// It needs every age. After [Population.Below] or [Population.Reproductive] it is that of
// the whole population, and it panics where the older ages are not known.
func (p *Population) Momentum() float64 {
	stationary := p.allAges().AtReplacement()
	stationary.model.needStable()
	return floats.Sum(stationary.equivalent()) / floats.Sum(stationary.x)
}

func (p *Population) allAges() *Population {
	if whole := p.wholeOrSelf(); whole != p {
		return whole
	}
	if ages := p.model.Ages(); ages.partial {
		refuse("momentum needs every age, and this population has only %s; call Momentum on one with all its ages, before Below or Reproductive (datasets.UN gives the UN's), or use PrestonGuillot", ages.extent())
	}
	return p
}

// MomentumParts is momentum and its two parts, whose product is close to it (Espenshade, Olgiati and Levin 2011).
type MomentumParts struct {
	Total     float64
	Stable    float64 // the momentum that the stable structure of these rates has
	Nonstable float64 // Σx*/Σx: what the census has beyond that structure. It is the ecologists' inertia

	from provenance
}

// MomentumParts splits [Population.Momentum] into what is due to the rates, and what to the census.
func (p *Population) MomentumParts() MomentumParts {
	return MomentumParts{p.Momentum(), p.stableMomentum(), p.Transients().Inertia(), p.provenance()}
}

func (p *Population) stableMomentum() float64 { return p.allAges().AtStability().Momentum() }

// Table returns the parts, their product and the total.
func (m MomentumParts) Table() *display.Table {
	values := []float64{m.Stable, m.Nonstable, m.Stable * m.Nonstable, m.Total}
	return m.from.table("Momentum").Rows("", "Stable part", "Nonstable part", "Their product", "Momentum").Column("Value", values).Significant(7)
}

// Show shows the parts.
func (m MomentumParts) Show() { m.Table().Show() }

// String returns the parts as aligned text.
func (m MomentumParts) String() string { return m.Table().String() }

// Notes returns the assumptions behind the population, and warnings about it.
func (m MomentumParts) Notes() []string { return m.from.notes().Strings() }

// GradualMomentum is [Population.Momentum] when fertility moves to replacement in a straight line over some years. Each step has its mean level.
func (p *Population) GradualMomentum(years float64) float64 {
	checkFactor("the number of years", years)
	p = p.allAges()
	span := years / p.model.Ages().Width()
	replaced := 1 / p.model.NRR()
	checkSteps(int(min(span, 2*maxSteps)), 100*p.model.n)
	p.model.AtReplacement() // refuses where there is no such level
	steps := int(math.Ceil(span))
	last := p.project(steps, func(t int) *Model {
		moving := min(1, max(0, span-float64(t))) // the part of the step before the move is over
		done := 1 - moving
		if moving > 0 {
			done += moving * (float64(t) + moving/2) / span
		}
		return p.model.ScaleFertility(1 + done*(replaced-1))
	}).Last()
	return last.Momentum() * math.Ldexp(floats.Sum(last.x)/floats.Sum(p.x), last.exponent-p.exponent)
}

// PrestonGuillot returns momentum by Preston and Guillot's formula, which needs only the ages up to the end of
// childbearing, the number of women of all ages, in the unit of the counts, and their life expectancy at birth.
//
//	Σ h(gₓ/2 + Σ later g)/A · cₓ/c₀ₓ
//
// g is net maternity over the NRR and A its mean age; c and c₀ are the actual and stationary shares of all women.
func (p *Population) PrestonGuillot(allWomen, lifeExpectancy float64) float64 {
	life, fertility, _ := p.model.schedules("Preston and Guillot's formula")
	years := life.PersonYears().values
	counts := p.Counts().values
	ages := p.model.Ages()
	switch {
	case !(allWomen >= p.Total()*(1-1e-9)) || !usable(allWomen):
		refuse("the women of all ages (%v) cannot be fewer than those counted here (%v)", allWomen, p.Total())
	case !(lifeExpectancy >= floats.Sum(years[:ages.n])*(1-1e-9) && lifeExpectancy < 150):
		refuse("life expectancy at birth is %v, but %.4g years are lived at these ages alone", lifeExpectancy, floats.Sum(years[:ages.n]))
	}
	g := linear.Shares(floats.MulTo(make([]float64, len(years)), years, fertility))
	sum := 0.0
	later := 0.0
	meanAge := 0.0
	for j := ages.n - 1; j >= 0; j-- {
		if weight := g[j]/2 + later; weight > 0 {
			sum += ages.width * weight * (counts[j] / allWomen) / (years[j] / lifeExpectancy)
		}
		later = later + g[j]
		meanAge = meanAge + g[j]*(ages.start(j)+ages.width/2)
	}
	return sum / meanAge
}
