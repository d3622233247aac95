package datasets

import (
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
// At(0) is the people at its start with the rates and migrants of every period, ready for a what-if.
type Variant struct {
	*demog.Future
	published [][2][]float64
}

// MediumVariant projects a country of [UN] to 2100, with the rates and net migrants of the medium variant, which is the UN's central
// forecast. [Variant.Comparison] shows the gap from the UN's own result.
//
// The revision of 2024 starts in 2025, and has migrants by age and sex. That of 2019 starts in 2020, and has only their totals, which we
// spread over a standard age pattern (Rogers and Castro's). Where migrants are many, its total in 2100 can then be far from the UN's.
//
//	norway, err := datasets.UN().Revision(2024).Place("Norway").MediumVariant()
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

// MediumVariants is [Source.MediumVariant] for all the countries, or for each one given to [Source.Place].
func (s Source) MediumVariants() ([]*Variant, error) {
	variants, err := s.mediumVariants()
	return variants, refusal.Wrap(err)
}

func (s Source) mediumVariants() ([]*Variant, error) {
	if s.un == nil || s.choice.Years != nil {
		return nil, errors.New("the medium variant is that of UN(), up to 2100; leave out any Year")
	}
	folder, err := s.un.folder(s.un.revision().All())
	if err != nil {
		return nil, err
	}
	totals, err := s.un.revision().ReadMigration(folder)
	if err != nil {
		return nil, err
	}
	countries, err := s.readCountries()
	if err != nil {
		return nil, err
	}
	var variants []*Variant
	for _, c := range countries {
		if totals != nil {
			perYear, err := totals.PerYear(c.place)
			if err != nil {
				return nil, err
			}
			c.migrants = seq.Map(perYear, demog.MigrantsPerYear)
			c.migrants[0] = c.migrants[0].Note("The totals are the UN's; this revision does not give their ages.")
		}
		variants = append(variants, c.project())
	}
	return variants, nil
}

// A country is what the UN expects of one place.
type country struct {
	place    table.Place
	name     string
	periods  []*demog.People  // at the start of each, under its rates
	migrants []demog.Migrants // of each
	last     [2][]float64     // the women and the men of 2100, which has no rates
}

// readCountries reads the periods after the estimates, and the counts of 2100.
func (s Source) readCountries() ([]*country, error) {
	atlas, err := s.un.atlas()
	if err != nil {
		return nil, err
	}
	var countries []*country
	byCode := map[string]*country{}
	countryOf := func(place table.Place) *country {
		l := atlas.Of(place)
		if byCode[l.Code] == nil {
			byCode[l.Code] = &country{place: place, name: l.Name}
			countries = append(countries, byCode[l.Code])
		}
		return byCode[l.Code]
	}
	addPeriod := func(place table.Place, set *vital.Set) error {
		people, migrants, err := set.PeopleAndMigrants()
		c := countryOf(place)
		c.periods = append(c.periods, people)
		c.migrants = append(c.migrants, migrants...)
		return err
	}
	addLast := func(place table.Place, set *vital.Set) (err error) {
		countryOf(place).last, err = set.CountsOfBoth()
		return err
	}
	var years []int
	for year := s.un.revision().LastPeriod + wpp.Width; year < wpp.End; year += wpp.Width {
		years = append(years, year)
	}
	if err := s.BothSexes().reading(wpp.Future...).Year(years[0], years[1:]...).visit(addPeriod); err != nil {
		return nil, err
	}
	if err := s.needing(wpp.WomenCounts, wpp.MenCounts).Year(wpp.End).visit(addLast); err != nil {
		return nil, err
	}
	for _, c := range countries {
		if len(c.periods) != len(years) || c.last[0] == nil {
			return nil, fmt.Errorf("%s lacks some of the years from %d to %d; a file may be cut short", c.name, years[0], wpp.End)
		}
	}
	return countries, nil
}

// project runs the first census through the rates and the migrants of every period.
func (c *country) project() *Variant {
	v := &Variant{}
	var rates []*demog.VitalRates
	for _, people := range c.periods {
		women, men := people.Counts()
		v.published = append(v.published, [2][]float64{women.Values(), men.Values()})
		rates = append(rates, people.Rates()[0])
	}
	v.published = append(v.published, c.last)
	start := c.periods[0].Under(rates...).WithMigrants(c.migrants...).Named(c.name + ", medium variant")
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
