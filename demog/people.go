package demog

import (
	"cmp"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/cohort"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// People is a census of women and men, with the rates and the migrants that will act on it.
//
//	future := people.WithMigrants(demog.MigrantsPerYear(20000)).Project(50)
//
// Births depend on the women alone. [People.Women] gives them as a [Population], with all its measures.
type People struct {
	desc    *description
	counts  cohort.BySex
	elapsed int
	alone   bool // there are only women

	// One for each step to come. The last holds from then on.
	rates    []*VitalRates
	migrants []flow // none for a closed population

	migrantsInName  string // what WithMigrants added to the name, or ""
	migrantsChecked bool   // their number was held against the census, and any warning is in desc
}

// With returns the people who have these counts, one for each group. They have no migrants yet.
func (r *VitalRates) With(women, men []float64) (*People, error) {
	p := &People{desc: r.desc, counts: cohort.New(r.ages.n), rates: []*VitalRates{r}}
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
	desc := p.desc.noting(p.provenance().warnings()...)
	r := Must(newVitalRates(desc, p.model.Ages(), [2]*LifeTable{life, life}, fertility, srb))
	people := Must(r.With(p.Counts().values, make([]float64, p.model.n)))
	people.alone, people.elapsed = true, p.elapsed
	return people.WithMigrants(each...)
}

// Ages returns the age groups.
func (p *People) Ages() Ages { return p.rates[0].ages }

// Name returns the name that tables and charts use.
func (p *People) Name() string { return p.desc.name }

// Named returns the people under another name.
func (p *People) Named(name string) *People { return p.described(p.desc.named(name)) }

func (p *People) described(desc *description) *People {
	c := *p
	c.desc = desc
	return &c
}

// noting returns the people with one more note, which their rates carry too.
func (p *People) noting(note notes.Note) *People {
	c := p.described(p.desc.noting(note))
	c.rates = seq.Of(len(p.rates), func(t int) *VitalRates {
		r := p.rates[t]
		return Must(newVitalRates(r.desc.noting(note), r.ages, r.life, r.step.Fertility, r.srb))
	})
	return c
}

// provenance has the warnings of the rates and the migrants too.
func (p *People) provenance() provenance {
	counted := ofBoth
	if p.alone {
		counted = ofWomen
	}
	return provenance{desc: p.desc.forOnly(counted).noting(p.warnings()...), step: p.Ages().width, elapsed: p.elapsed}
}

// Year returns the year of the counts, or the years since the census if no year was given.
func (p *People) Year() float64 { return p.desc.year + float64(p.elapsed)*p.Ages().width }

// Total returns the number of both sexes.
func (p *People) Total() float64 { return p.counts.Total() }

// Unit says what is counted, such as "thousand people".
func (p *People) Unit() string {
	if p.alone {
		return cmp.Or(p.desc.unit.text, "women")
	}
	return p.desc.unit.of(ofBoth)
}

// Counts returns the number in each group.
func (p *People) Counts() (women, men Vector) {
	from := p.provenance()
	census := func(name string, counted whom, counts []float64) Vector {
		own := from
		own.desc = from.desc.forOnly(counted).edited(func(d *description) { d.year = p.Year() })
		own.desc, own.elapsed = own.desc.named(from.title("")), 0
		v := newVector(name, "Number ("+own.desc.unit.text+")", own, p.Ages(), counts)
		v.scale = p.desc.unit.statedScale()
		return v
	}
	return census("Women", ofWomen, p.counts[0]), census("Men", ofMen, p.counts[1])
}

// LifeTable returns that of [Female] or of [Male], for the coming step.
func (p *People) LifeTable(sex Sex) *LifeTable {
	if sex != Female && sex != Male || p.alone && sex == Male {
		refuse("there is a life table for demog.Female, and one for demog.Male if there are men")
	}
	return p.rates[0].life[sex]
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
	women.desc = p.desc.timedBy(m).forOnly(ofWomen).noting(p.warnings()...)
	if !p.alone {
		women.men = p.counts[1]
	}
	return women
}

// Rates returns those of each step to come, of which the last holds from then on.
func (p *People) Rates() []*VitalRates { return slices.Clone(p.rates) }

// Notes returns the assumptions behind the people, their rates and their migrants.
func (p *People) Notes() []string { return p.notes().Strings() }

func (p *People) notes() notes.List {
	all := p.desc.statedNotes()
	for _, r := range p.rates {
		all = all.With(r.desc.notes...)
	}
	if men, ages := p.rates[0].life[1].ages, p.Ages(); men.start(men.n-1) < ages.start(ages.n-1) {
		all = all.With(notes.Remarkf("The men's life table closes at %s, and its last death rate is taken to hold at all later ages.", men.label(men.n-1)))
	}
	return all.With(p.describeMigrants()).With(p.warnings()...)
}

// warnings returns those of the census, and of the rates and the migrants of every step to come.
func (p *People) warnings() notes.List {
	warnings := p.desc.statedNotes().Only(notes.Warning)
	for _, r := range p.rates {
		warnings = warnings.With(r.desc.notes.Only(notes.Warning)...)
	}
	return warnings.With(p.migrantWarnings()...)
}

// Table returns the counts by age and sex.
func (p *People) Table() *display.Table {
	t := p.Ages().rows(p.provenance().bySex().table("Population")).Column("Women", p.counts[0]).Unit("Number (" + p.Unit() + ")")
	if !p.alone {
		t = t.Column("Men", p.counts[1])
	}
	return t.Annotate(p.notes()...)
}

// Show shows the counts by age and sex.
func (p *People) Show() { p.Table().Show() }

// String returns the counts as aligned text.
func (p *People) String() string { return p.Table().String() }

func (p *People) everyone() Vector {
	return newVector("Population", "", provenance{desc: p.desc}, p.Ages(), p.counts.Both())
}
