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
	return provenance{desc: p.desc, model: p.model, step: p.model.desc.width, elapsed: p.elapsed}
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
// Where they are in days, say, it is the days since the census.
func (p *Population) Year() float64 {
	if p.projected && !p.desc.hasWidth {
		return float64(p.elapsed)
	}
	if p.projected && p.desc.hasYear && !p.desc.isDated() {
		return float64(p.elapsed) * p.desc.width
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

// changed returns the population with another model, or other counts on the scale of x.
func (p *Population) changed(m *Model, x []float64) *Population {
	c := &Population{
		model:     m,
		desc:      p.desc.timedBy(m),
		x:         slices.Clone(x),
		elapsed:   p.elapsed,
		computed:  p.computed,
		projected: p.projected,
	}
	c.exponent = p.exponent + wide.Rescale(c.x)
	check(c.checkFuture())
	return c
}

// About returns what [WithAbout] recorded under a key, or "".
func (p *Population) About(key string) string { return p.desc.fact(key) }

// Place returns the country or other place, or "" if it is not known.
func (p *Population) Place() string { return p.About("place") }

// Region returns the part of the world that holds the place, or "" if it is not known.
func (p *Population) Region() string { return p.About("region") }

// Source returns the source given by [WithSource].
func (p *Population) Source() string { return p.desc.source }

// timedBy returns a census's description under a model, which may be the first to say how long a step is.
func (d *description) timedBy(m *Model) *description {
	if d.hasWidth || !m.desc.hasWidth {
		return d
	}
	return d.edited(func(d *description) { d.takeStepOf(m.desc) })
}

// WithMen records the men who live beside these women, in the same groups and unit. They take no part in the
// model. The measures that are by custom of both sexes, such as "median_age", count them until the counts change.
func (p *Population) WithMen(counts []float64) (*Population, error) {
	if len(counts) != p.model.n {
		return nil, problem("there are %d counts of men, but the model has %d groups", len(counts), p.model.n)
	}
	c := *p
	c.men = slices.Clone(counts)
	return &c, checkByAge("the count of men", counts, p.model.Ages())
}

// everyone returns the counts at all ages, and of both sexes, as far as they are known.
func (p *Population) everyone() Vector {
	if whole := p.wholeOrSelf(); whole != p {
		return whole.everyone()
	}
	counts := p.Counts()
	if p.men != nil {
		floats.Add(counts.values, p.men)
	}
	return counts
}

// coverage says which ages the measures of a population are of, where that could mislead.
func (p *Population) coverage() notes.List {
	m, ages := p.model, p.model.Ages()
	switch {
	case p.whole != nil:
		return notes.List{notes.Remarkf("Momentum is that of the whole population, with the groups that were left out, and so are the transients.")}
	case !ages.partial && m.IsLeslie() && m.rates.Stay == 0 && floats.Prod(m.rates.Survival) > 0.5:
		return notes.List{notes.Remarkf("Nobody is taken to outlive the last group, though most reach it. If older ages were left out, the total and momentum are not those of the whole population.")}
	}
	return nil
}
