package datasets

import (
	"errors"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
)

// A Variant is our projection from the assumptions of the UN's medium variant, with the UN's own results beside it.
// At(0) is the people of 2020 with the rates and migrants of every period, ready for a what-if.
type Variant struct {
	*demog.Future
	published [][2][]float64
}

// MediumVariant projects a country from 2020 to 2100, by World Population Prospects 2019. The folder is as for [World].
// The UN publishes only totals of net migrants, which are spread by Rogers and Castro's schedule.
//
//	norway, err := datasets.MediumVariant("", "Norway")
func MediumVariant(folder, country string) (*Variant, error) {
	if country == "" {
		return nil, refusal.Wrap(errors.New("name a country, or use MediumVariants for all"))
	}
	all, err := variants(folder, country)
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// MediumVariants is [MediumVariant] for all 201 countries.
func MediumVariants(folder string) ([]*Variant, error) { return variants(folder, "") }

func variants(folder, country string) (all []*Variant, err error) {
	if folder, err = worldFolder(folder, wpp.All); err != nil {
		return nil, refusal.Wrap(err)
	}
	read, err := wpp.ReadMedium(folder, country)
	for _, m := range read {
		all = append(all, &Variant{m.People.ProjectTo(wpp.End), m.Published})
	}
	return all, refusal.Wrap(err)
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
	return v.Totals().Select("Total").Rename("Ours").Column("UN", theirs).
		Compute("Gap", func(r display.Row) float64 { return 100 * (r.Number("Ours")/r.Number("UN") - 1) }).
		Label("Ours", "", "thousands").Label("UN", "", "thousands").Label("Gap", "", "percent")
}

// Show shows the [Variant.Comparison].
func (v *Variant) Show() { v.Comparison().Show() }
