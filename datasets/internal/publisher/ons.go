package publisher

import (
	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// The UK's Office for National Statistics, after the notes in its workbooks. The national life tables
// have a sheet for each three years, with the sexes side by side. Their last row, 100, is one year of age.
//
//	National Life Tables, United Kingdom
//	Age  Males                 Females
//	x    mx  qx  lx  dx  ex    mx  qx  lx  dx  ex
//
// The mid-year estimates have a sheet for each sex, with areas down and ages across.
//
//	MYE2: Females by single year of age and sex for local authorities in the UK, mid-2022

var (
	onsLifeTable = pattern(`(?i)National Life Tables, *([^,;\t\n]*[a-z])`)
	onsYears     = pattern(`\d{4} ?(?:-|to) ?\d{4}`)
	onsEstimates = pattern(`MYE2: (Females|Males|Persons)\b.*?mid-(\d{4})`)
	onsBasis     = pattern(`(?i)based on data for the years (\d{4}-\d{4})`)
)

func ons(h *layout.Head) (*layout.Layout, error) {
	l, top := h.Table(), h.Top(6)
	life := onsLifeTable(top)
	estimates := onsEstimates(top)
	switch {
	case l == nil:
		return nil, nil
	case life != nil:
		l.Of = life[1:]
		if onsBasis(top) != nil {
			l.Says.Period, _ = field.ParsePeriod(onsBasis(top)[1])
		} else if years := onsYears(h.Tab); years != nil {
			l.Says.Period, _ = field.ParsePeriod(years[0])
		}
	case estimates != nil:
		l.Says = meaning.Meaning{Quantity: meaning.Counts, Sex: meaning.SexOf(estimates[1])}
		l.Says.Period, _ = field.ParsePeriod(estimates[2])
	default:
		return nil, nil
	}
	l.Publisher, l.Units = "UK Office for National Statistics", perPerson
	return l, nil
}
