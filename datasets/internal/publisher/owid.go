package publisher

import (
	"cmp"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// Our World in Data's charts of the UN's figures. Each header holds the quantity, sex, age and
// variant, in a long or a short form. Counts are of persons, and fertility is per 1,000 women.
//
//	Entity,Code,Year,Population - Sex: female - Age: 0-4 - Variant: estimates,…
//	Entity,Code,Year,population__sex_female__age_0_4__variant_estimates,…

var owidHeader = pattern(`(?i)^(.+?)(?: - sex: |__sex_)([a-z]+)(?: - age: |__age_)(.+?)(?: - variant: |__variant_)(.+)$`)

func owid(h *layout.Head) (*layout.Layout, error) {
	rows, _ := h.Header("entity year")
	if rows == nil {
		return nil, nil
	}
	var ages []layout.Pair
	for _, header := range rows[0].Cells {
		if parts := owidHeader(header); parts != nil {
			ages = append(ages, rename(header, parts[3]))
		}
	}
	l := h.Find(layout.Search{Aliases: ages})
	if l == nil || !l.Wide() || ages == nil {
		return nil, nil
	}
	for i := range l.Values {
		v := &l.Values[i]
		if parts := owidHeader(rows[0].At(v.Index)); parts != nil {
			v.Label = strings.Join([]string{parts[1], parts[2], parts[4]}, " - ")
			v.Meaning = meaning.OfLabel(parts[1])
			v.Sex = meaning.SexOf(parts[2])
			v.Quantity = cmp.Or(v.Quantity, meaning.Figures)
			if field.Fold(parts[1]) == "deathrate" {
				v.Quantity = meaning.Mortality // its unit differs from chart to chart
			}
		}
	}
	l.Publisher = "Our World in Data"
	l.Units = unRates
	l.Summed = true
	return l, nil
}
