package demog

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/wide"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Population is a census together with the model that moves it.
type Population struct {
	model *Model
	desc  *description

	// The counts are x·2^exponent, with the largest x near 1. Scaling by a power of
	// two is exact, and keeps the structure finite when the total is not.
	x        []float64
	exponent int

	whole      *Population // all the ages, if this is a part of a population and they are known
	whyNoWhole string      // the reason why a what-if that this part allows was refused for the whole, or ""
	men        []float64   // beside these women, or nil

	computed  bool        // the counts come from the model, and are no census
	projected bool        // it is a step of a projection, if only the first
	elapsed   int         // steps since the census
	start     *Population // the census, whose b* every later step uses; nil at the census
}

func (p *Population) provenance() provenance {
	return provenance{desc: p.desc, model: p.model, step: p.model.desc.width}
}

// Notes returns the assumptions behind the population and its model, and warnings about them.
func (p *Population) Notes() []string { return p.notes().Strings() }

func (p *Population) notes() notes.List { return p.provenance().notes().With(p.coverage()...) }

// wholeOrSelf returns the population with all its ages, as far as they are known.
func (p *Population) wholeOrSelf() *Population {
	if p.whyNoWhole != "" {
		refuse("this needs the ages that were left out, and with them the change was refused: %s", p.whyNoWhole)
	}
	return cmp.Or(p.whole, p)
}

// With returns the population that has these counts, one for each group.
func (m *Model) With(counts []float64) (*Population, error) {
	if len(counts) != m.n {
		return nil, problem("there are %d counts, but the model has %d groups", len(counts), m.n)
	}
	if err := checkByAge("the count", counts, m.Ages()); err != nil {
		return nil, err
	}
	p := &Population{model: m, desc: m.desc, x: slices.Clone(counts)}
	p.exponent = wide.Rescale(p.x)
	if err := p.checkFuture(); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Population) checkFuture() error {
	if floats.Max(p.x) == 0 {
		return problem("the population is empty: every count is 0")
	}
	m := p.model
	if m.solver.whyNoValue() != "" {
		return nil
	}
	for j, x := range p.x {
		if x > 0 && m.v[j] > 0 {
			return nil
		}
	}
	if m.IsLeslie() {
		return problem("this population never reaches the stable structure: everyone in it is past childbearing, or will not live to it")
	}
	return problem("this population never reaches the stable structure: everyone in it is in a group with no reproductive value")
}

// Model returns the population's model.
func (p *Population) Model() *Model { return p.model }

// Name returns the name that tables and charts use.
func (p *Population) Name() string { return p.desc.name }

// Named returns the population under another name.
func (p *Population) Named(name string) *Population {
	c := *p
	c.desc = p.desc.named(name)
	return &c
}

// Year returns the year of the counts, or the years since the census if no year was
// given. Within a projection whose steps have no width in years, it is the step.
func (p *Population) Year() float64 {
	if p.projected && !p.desc.hasWidth {
		return float64(p.elapsed)
	}
	return p.desc.year + float64(p.elapsed)*p.desc.width
}

// Total returns the size of the population. It is +Inf once that overflows.
func (p *Population) Total() float64 { return math.Ldexp(floats.Sum(p.x), p.exponent) }

// Counts returns the number in each group.
func (p *Population) Counts() Vector { return p.counted("Population", p.x) }

// counted labels numbers that are on the scale of x.
func (p *Population) counted(name string, x []float64) Vector {
	counts := p.vector(name, p.unit(), seq.Of(len(x), func(j int) float64 { return math.Ldexp(x[j], p.exponent) }))
	counts.scale = p.desc.unit.statedScale()
	return counts
}

func (p *Population) unit() string {
	if p.desc.unit.text == "" {
		return "Number"
	}
	return "Number (" + p.desc.unit.text + ")"
}

func (p *Population) vector(name, unit string, values []float64) Vector {
	return newVector(name, unit, p.provenance(), p.model.Ages().first(len(values)), values)
}

// Shares returns the age structure: each group's share of the total.
func (p *Population) Shares() Vector {
	return p.vector("Age structure", p.model.Ages().shareUnit(), linear.Shares(p.x))
}

// equivalent returns x* on the scale of x. If the model has no stable structure
// over all ages, its last entry means nothing.
func (p *Population) equivalent() []float64 {
	m := p.model
	vw := m.overlap()
	level := floats.Dot(m.v, p.x) / vw
	if !(level > wide.Smallest && level < wide.Largest) {
		refuse("the reproductive ages are too small a part of this population for floating point")
	}
	star := linear.Scaled(level, m.w)
	// A stable population is never stored exactly. Within rounding error it is its own equivalent.
	tolerance := (32 + 2*float64(m.n)) * wide.Epsilon
	for j, x := range p.x {
		if math.Abs(x-star[j]) > tolerance*star[j] && (j < m.n-1 || m.HasStable()) {
			return star
		}
	}
	return slices.Clone(p.x)
}

// StableEquivalent returns x* = w(v·x)/(v·w): the stable population that this one
// will in time be indistinguishable from.
func (p *Population) StableEquivalent() Vector {
	p.model.needStable()
	return p.counted("Stable equivalent", p.equivalent())
}

// AtStability returns the stable equivalent as a population, ready to project.
func (p *Population) AtStability() *Population {
	p.model.needStable()
	stable := p.changed(p.model, p.equivalent()).withScenario("stable equivalent")
	stable.computed = true
	return stable
}

// changed returns the population with another model, or other counts on the scale of x.
func (p *Population) changed(m *Model, x []float64) *Population {
	c := &Population{model: m, desc: p.desc.timedBy(m), x: slices.Clone(x), elapsed: p.elapsed, computed: p.computed, projected: p.projected}
	c.exponent = p.exponent + wide.Rescale(c.x)
	check(c.checkFuture())
	return c
}

// ratios returns ρ = x/x* for the first n groups. A group that should be empty has 1 if it is, and +Inf if not.
func (p *Population) ratios(n int) []float64 {
	star := p.equivalent()
	p.needPrecise(n)
	return seq.Of(n, func(j int) float64 {
		if p.x[j] == star[j] {
			return 1
		}
		return p.x[j] / star[j]
	})
}

// needPrecise refuses if one of the first n groups has members but a stable share too small to divide by.
func (p *Population) needPrecise(n int) {
	m := p.model
	for j := m.solver.firstUnderflow(); j < n; j++ {
		if m.w[j] < wide.Smallest && p.x[j] > 1e-200 {
			refuse("the stable share %s is too small for floating point, so its ratio to the census is not known; drop the oldest ages with Below", m.Ages().place(j))
		}
	}
}

// Ratios returns ρⱼ = xⱼ/x*ⱼ, each group over its stable equivalent. This is Kim's y.
func (p *Population) Ratios() Vector {
	p.model.needStable()
	return p.vector("Ratio ρ", ratioUnit, p.ratios(p.model.n))
}

const ratioUnit = "Ratio to the stable equivalent"

// AgeMomentum returns Kim's age-specific momentum x*ⱼ/xⱼ, the inverse of
// [Population.Ratios]: how much each group will grow beyond what λ explains.
func (p *Population) AgeMomentum() Vector {
	rho := p.Ratios().values
	return p.vector("Age-specific momentum", "Stable equivalent over actual number", seq.Of(len(rho), func(j int) float64 { return 1 / rho[j] }))
}

// ValueShares returns Kim's zⱼ = vⱼxⱼ/(v·x): each reproductive age's share of the total reproductive value.
func (p *Population) ValueShares() Vector {
	m := p.model
	m.overlap()
	z := linear.Shares(floats.MulTo(make([]float64, m.n), m.v, p.x))
	return p.vector("Share z", valueShareUnit, z[:m.lastGroupWithValue()])
}

// lastGroupWithValue returns the number of groups up to the last that has reproductive value.
func (m *Model) lastGroupWithValue() int {
	n := m.n
	for m.v[n-1] == 0 {
		n--
	}
	return n
}
