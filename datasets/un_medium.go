package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Variant is our projection from the assumptions of the UN's medium variant, with the UN's own results beside it.
// At(0) is the people of 2020 with the rates and migrants of every period, ready for a what-if.
type Variant struct {
	*demog.Future
	published [][2][]float64
}

// MediumVariant projects a country of [UN] from 2020 to 2100, with the rates and net migrants of the medium
// variant, which is the UN's central forecast. The UN publishes only totals of net migrants, so we spread them over a
// standard age pattern (Rogers and Castro's). Where migrants are many, the total in 2100 can then differ from the UN's
// by several percent; [Variant.Comparison] shows the gap.
//
//	norway, err := datasets.UN().Place("Norway").MediumVariant()
func (s Source) MediumVariant() (*Variant, error) {
	if len(s.choice.Places) != 1 {
		return nil, refusal.New("datasets", "name one country with Place; for several, or for all, use MediumVariants")
	}
	all, err := s.MediumVariants()
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// MediumVariants is [Source.MediumVariant] for all 201 countries, or for each one given to [Source.Place].
func (s Source) MediumVariants() ([]*Variant, error) {
	variants, err := s.mediumVariants()
	return variants, refusal.Wrap(err)
}

func (s Source) mediumVariants() ([]*Variant, error) {
	if s.un == nil || s.choice.Years != nil {
		return nil, errors.New("the medium variant is that of UN(), from 2020 to 2100; leave out any Year")
	}
	folder, err := worldFolder(s.un.named, wpp.All)
	if err != nil {
		return nil, err
	}
	migration, err := wpp.ReadMigration(folder)
	if err != nil {
		return nil, err
	}
	countries, err := s.readCountries()
	if err != nil {
		return nil, err
	}
	var variants []*Variant
	for _, c := range countries {
		perYear, err := migration.PerYear(c.place)
		if err != nil {
			return nil, err
		}
		variants = append(variants, c.project(perYear))
	}
	return variants, nil
}

// A country is what the UN expects of one place.
type country struct {
	place   table.Place
	name    string
	periods []*demog.People // at the start of each, under its rates
	last    [2][]float64    // the women and the men of 2100, which has no rates
}

// readCountries reads the census of 2020, the periods after it, and the counts of 2100, which are in different files.
func (s Source) readCountries() ([]*country, error) {
	atlas, err := s.un.atlas()
	if err != nil {
		return nil, err
	}
	var countries []*country
	byName := map[string]*country{}
	countryOf := func(place table.Place) *country {
		name := atlas.Of(place).Name
		if byName[name] == nil {
			byName[name] = &country{place: place, name: name}
			countries = append(countries, byName[name])
		}
		return byName[name]
	}
	// The tables of the future have some groups of countries that the table of places lacks.
	isCountry := func(place table.Place) bool { return byName[atlas.Of(place).Name] != nil }
	addPeriod := func(place table.Place, set *vital.Set) error {
		people, err := set.People()
		c := countryOf(place)
		c.periods = append(c.periods, people)
		return err
	}
	addLast := func(sex int) func(table.Place, *vital.Set) error {
		return func(place table.Place, set *vital.Set) error {
			census, err := set.Census()
			countryOf(place).last[sex] = census.Values()
			return err
		}
	}
	both := s.BothSexes()
	err = cmp.Or(
		both.reading(wpp.FirstPeriod...).Year(wpp.Start).visit(nil, addPeriod),
		both.reading(wpp.LaterPeriods...).visit(isCountry, addPeriod),
		s.reading(wpp.ProjectedWomen).Year(wpp.End).visit(isCountry, addLast(0)),
		s.reading(wpp.ProjectedMen).Sex(demog.Male).Year(wpp.End).visit(isCountry, addLast(1)))
	if err != nil {
		return nil, err
	}
	for _, c := range countries {
		if len(c.periods) != wpp.Periods || c.last[0] == nil || c.last[1] == nil {
			return nil, fmt.Errorf("%s lacks some of the years from %d to %d; a file may be cut short", c.name, wpp.Start, wpp.End)
		}
	}
	return countries, nil
}

// project runs the census of 2020 through the rates of every period, with so many net migrants a year in each.
func (c *country) project(migrantsPerYear []float64) *Variant {
	v := &Variant{}
	var rates []*demog.VitalRates
	for _, people := range c.periods {
		women, men := people.Counts()
		v.published = append(v.published, [2][]float64{women.Values(), men.Values()})
		rates = append(rates, people.Rates()[0])
	}
	v.published = append(v.published, c.last)
	migrants := seq.Map(migrantsPerYear, demog.MigrantsPerYear)
	migrants[0] = migrants[0].Note("The totals are the UN's; it does not publish their ages.")
	start := c.periods[0].Under(rates...).WithMigrants(migrants...).Named(c.name + ", medium variant")
	v.Future = start.ProjectTo(wpp.End)
	return v
}

// Published returns the UN's own counts in one of the years.
func (v *Variant) Published(year float64) *demog.People {
	ours := v.InYear(year)
	counts := v.published[slices.Index(v.Years(), ours.Year())]
	return ours.WithCounts(counts[0], counts[1]).Named(strings.TrimSuffix(ours.Name(), "medium variant") + "as the UN publishes it")
}

// Comparison returns the totals "Ours" and "UN" at each date, and the "Gap" in percent.
func (v *Variant) Comparison() *display.Table {
	var theirs []float64
	for _, year := range v.Years() {
		theirs = append(theirs, v.Published(year).Total())
	}
	return v.Totals().Select("Total").Rename("Ours").
		Column("UN", theirs).
		Compute("Gap", func(r display.Row) float64 { return 100 * (r.Number("Ours")/r.Number("UN") - 1) }).
		Label("Ours", "", "thousands").
		Label("UN", "", "thousands").
		Label("Gap", "", "percent")
}

// Show shows the [Variant.Comparison].
func (v *Variant) Show() { v.Comparison().Show() }
