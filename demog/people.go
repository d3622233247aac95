package demog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"gonum.org/v1/gonum/floats"
)

// People is a census of women and men, with the rates and the migrants that will act on it.
//
//	future := people.WithMigrants(demog.MigrantsPerYear(20000)).Project(50)
//
// Births depend on the women alone. [People.Women] gives them as a [Population], with all its measures.
type People struct {
	info    *info
	counts  cohort.BySex
	elapsed int
	alone   bool // there are only women

	// One for each step to come. The last holds from then on.
	rates    []*VitalRates
	migrants []flow // none for a closed population
}

// With returns the people who have these counts, one for each group. They have no migrants yet.
func (r *VitalRates) With(women, men []float64) (*People, error) {
	p := &People{info: r.info, counts: cohort.New(r.ages.n), rates: []*VitalRates{r}}
	for sex, counts := range [2][]float64{women, men} {
		if len(counts) != r.ages.n {
			return nil, problem("there are %d counts of %s, but the rates have %d groups", len(counts), sexNames[sex], r.ages.n)
		}
		if err := checkByAge("the count of "+sexNames[sex], counts, r.ages); err != nil {
			return nil, err
		}
		copy(p.counts[sex], counts)
	}
	if total := p.Total(); total == 0 || !usable(total) {
		return nil, problem("the counts add up to %v", total)
	}
	return p, nil
}

// WithMigrants opens a population of women alone to migrants, who are all women. The model must come from a [LifeTable] and fertility rates.
func (p *Population) WithMigrants(each ...Migrants) *People {
	life, fertility, srb := p.model.schedules("migration")
	if p.model.n < life.ages.n || p.model.Ages().partial {
		refuse("migration needs every age, and this population has only %s", p.model.Ages().extent())
	}
	r := Must(newVitalRates(p.info, p.model.Ages(), [2]*LifeTable{life, life}, fertility, srb))
	people := Must(r.With(p.Counts().values, make([]float64, p.model.n)))
	people.alone, people.elapsed = true, p.elapsed
	return people.WithMigrants(each...)
}

// Ages returns the age groups.
func (p *People) Ages() Ages { return p.rates[0].ages }

// Name returns the name that tables and charts use.
func (p *People) Name() string { return p.info.name }

// Named returns the people under another name.
func (p *People) Named(name string) *People { return p.described(WithName(name)) }

func (p *People) described(options ...Option) *People {
	c := *p
	c.info = p.info.with(options...)
	return &c
}

// Year returns the year of the counts, or the years since the census if no year was given.
func (p *People) Year() float64 { return p.info.year + float64(p.elapsed)*p.Ages().width }

// Total returns the number of both sexes.
func (p *People) Total() float64 { return floats.Sum(p.counts[0]) + floats.Sum(p.counts[1]) }

// Unit says what is counted, such as "thousand people".
func (p *People) Unit() string {
	if p.alone {
		return cmp.Or(p.info.unit, "women")
	}
	return p.unitOf("people")
}

func (p *People) unitOf(whom string) string {
	size := strings.TrimSuffix(strings.TrimSuffix(p.info.unit, "women"), "people")
	return strings.TrimSpace(strings.TrimSpace(size) + " " + whom)
}

// Counts returns the number in each group.
func (p *People) Counts() (women, men Vector) {
	in := p.info.with(func(in *info) { in.year = p.Year() })
	return Vector{"Women", "Number (" + p.unitOf("women") + ")", in, p.Ages(), p.counts[0]}, Vector{"Men", "Number (" + p.unitOf("men") + ")", in, p.Ages(), p.counts[1]}
}

// WithCounts returns other people under the same rates and migrants, at the same date.
func (p *People) WithCounts(women, men []float64) *People {
	c := *p
	c.counts = Must(p.rates[0].With(women, men)).counts
	return &c
}

// Women returns the women, under the rates of the coming step. Their measures are those of a population closed to migrants.
func (p *People) Women() *Population {
	m := p.rates[0].Women()
	women := Must(m.With(p.counts[0]))
	women.elapsed = p.elapsed
	women.info = p.info.timedBy(m).with(WithUnit(p.unitOf("women")))
	if !p.alone {
		women.men = p.counts[1]
	}
	return women
}

// Rates returns those of each step to come, of which the last holds from then on.
func (p *People) Rates() []*VitalRates { return slices.Clone(p.rates) }

// Under returns the same people, with their own migrants, under other rates: one for each step, and the last from then on.
//
//	niger.Under(norway.Rates()...)
func (p *People) Under(rates ...*VitalRates) *People {
	if len(rates) == 0 || slices.Contains(rates, nil) {
		refuse("Under needs the rates of at least one step")
	}
	c, ages := *p, p.Ages()
	c.rates = fill(len(rates), func(t int) *VitalRates { return rates[t].on(ages) })
	return &c
}

// Toward moves every rate in a straight line from the present one to that of other people. The first step has the present rates, and the last theirs, which then hold.
func (p *People) Toward(target *People, steps int) *People {
	if checkSteps(steps, 20*p.Ages().n); steps < 2 {
		refuse("a transition needs at least 2 steps, not %d", steps)
	}
	if target == nil {
		refuse("the people to move toward are missing (nil)")
	}
	to := target.rates[0].on(p.Ages())
	return p.Under(fill(steps, func(t int) *VitalRates { return p.rates[0].mix(to, float64(t)/float64(steps-1)) })...)
}

func (p *People) whatIf(change string, f func(*VitalRates) ([2]*LifeTable, []float64)) *People {
	return p.Under(fill(len(p.rates), func(t int) *VitalRates {
		life, fertility := f(p.rates[t])
		return p.rates[t].changed(change, life, fertility)
	})...).described(changedBy(change))
}

// ScaleFertility multiplies the fertility of every step by a factor.
func (p *People) ScaleFertility(factor float64) *People {
	checkFactor("the factor on fertility", factor)
	return p.whatIf(fmt.Sprintf("fertility × %.4g", factor), func(r *VitalRates) ([2]*LifeTable, []float64) { return r.tables(), scaled(factor, r.step.Fertility) })
}

// ScaleMortality multiplies the death rates of both sexes, in every step, by a factor.
func (p *People) ScaleMortality(factor float64) *People {
	checkFactor("the factor on mortality", factor)
	return p.whatIf(fmt.Sprintf("mortality × %.4g", factor), func(r *VitalRates) ([2]*LifeTable, []float64) {
		return [2]*LifeTable{r.tables()[0].scaled(factor), r.tables()[1].scaled(factor)}, r.step.Fertility
	})
}

// AtReplacement scales the fertility of every step so that its NRR is 1.
func (p *People) AtReplacement() *People {
	return p.whatIf("at replacement", func(r *VitalRates) ([2]*LifeTable, []float64) {
		return r.tables(), scaled(1/r.Women().NRR(), r.step.Fertility)
	})
}

// ScaleAges multiplies the counts of both sexes from one age up to, but not including, another.
func (p *People) ScaleAges(from, to, factor float64) *People {
	checkFactor("the factor on the counts", factor)
	low, high := p.Ages().between(from, to)
	women, men := slices.Clone(p.counts[0]), slices.Clone(p.counts[1])
	floats.Scale(factor, women[low:high])
	floats.Scale(factor, men[low:high])
	return p.WithCounts(women, men).described(changedBy(fmt.Sprintf("ages %v to %v × %.4g", from, to, factor)))
}

// Notes returns the assumptions behind the people, their rates and their migrants.
func (p *People) Notes() []string {
	in := p.info
	for _, r := range p.rates {
		if r.info != p.info {
			in = in.with(fill(len(r.info.notes), func(i int) Option { return WithNote(r.info.notes[i]) })...)
		}
	}
	if men, ages := p.rates[0].tables()[1].ages, p.Ages(); men.start(men.n-1) < ages.start(ages.n-1) {
		in = in.with(WithNote(fmt.Sprintf("The men's life table closes at %s, and its last death rate is taken to hold at all later ages.", men.label(men.n-1))))
	}
	return slices.Concat(in.notes, p.migrantNotes())
}

// Measure returns one measure by its key, as in [Collection.Measures]. It panics if that is not defined.
func (p *People) Measure(key string) float64 { return lookUp(allMeasures(), key).of(p.subject()) }

// Table returns the counts by age and sex.
func (p *People) Table() *display.Table {
	t := p.Ages().table(titled("Population", p.info.name)).Column("Women", p.counts[0]).Unit("Number (" + p.Unit() + ")")
	if !p.alone {
		t = t.Column("Men", p.counts[1])
	}
	return noted(t, p.Notes()).Source(p.info.source)
}

func noted(t *display.Table, notes []string) *display.Table {
	for _, note := range notes {
		t = t.Note(note)
	}
	return t
}

// Show shows the counts by age and sex.
func (p *People) Show() { p.Table().Show() }

// String returns the counts as aligned text.
func (p *People) String() string { return p.Table().String() }
