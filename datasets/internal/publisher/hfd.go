package publisher

import (
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
)

// The Human Fertility Database, after the titles of its files.
//
//	Norway, Period fertility rates by calendar year and age (Lexis squares, …)
//	Last modified: 19/04/2023
//	Year  Age  ASFR
//
// Rates are per woman. Only squares (RR) are by year and age; horizontal parallelograms (VH)
// are by cohort and age. Under births, Total means all birth orders. The ends are 12- and 55+,
// or 12 and 55. The files of all countries have no place in the title, and a column Code.

const hfdName = "Human Fertility Database"

var hfdTitle = pattern(`(?im)^(?:(.+?)\s*,\s*)?((?:period|cohort|cumulative|census-based|conditional|completed|tempo|parity|live births|female (?:population )?exposure|mean age|standard deviation|crude birth).*)\n\W*last modified`)

func hfd(h *layout.Head) (*layout.Layout, error) {
	title := hfdTitle(h.Top(4))
	if title == nil {
		return nil, nil
	}
	product := strings.ToLower(title[2])
	refuse := func(holds string) (*layout.Layout, error) {
		return nil, Unusable{hfdName, holds, "asfrRR, which is by calendar year and age,"}
	}
	var quantity meaning.Quantity
	switch {
	case strings.HasPrefix(product, "period fertility rates"), strings.HasPrefix(product, "cohort fertility rates"):
		quantity = meaning.Fertility
	case strings.HasPrefix(product, "live births"):
		quantity = meaning.Births
	case strings.HasPrefix(product, "female"):
		quantity = meaning.Exposure
	default:
		return refuse(strings.Trim(product, ",; \t\""))
	}
	l := h.Table()
	switch {
	case contains(product, "triangle"):
		return refuse(string(quantity) + " by Lexis triangle (TR)")
	case contains(product, "vertical"):
		return refuse(string(quantity) + " by age reached during the year (VV, vertical parallelograms)")
	case l == nil:
		return nil, nil
	}
	l.Publisher = hfdName
	l.Units = perPerson
	l.Of = placeAndCode(title[1], h.Stem)
	l.Says.Quantity = quantity
	if quantity == meaning.Exposure {
		l.Says.Sex = meaning.Female
	}
	return l, nil
}

// The Human Fertility Collection, its sister, has one CSV for all sources. A year may have several
// series, which AgeDef, Collection and RefCode tell apart. Region, Urban and Origin are 0 for the whole country.
// The files of men's fertility start with m_.
//
//	Country,Region,Urban,Origin,Year1,Year2,Age,AgeInt,AgeDef,Vitality,ASFR,CPFR,Collection,…
func hfc(h *layout.Head) (*layout.Layout, error) {
	const name = "Human Fertility Collection"
	if !h.Table().Has("year1 agedef asfr") {
		return nil, nil
	}
	if strings.HasPrefix(h.Stem, "m_") {
		return nil, Unusable{name, "men's fertility", "the women's ASFRstand_TOT"}
	}
	l := h.Find(layout.Search{Aliases: []layout.Pair{rename("Year1", "year")}, Tidy: yearsJoiner(h.Table())})
	l.Wholes = zeroIsWhole("Region", "Urban", "Origin")
	l.Publisher = name
	l.Units = perPerson
	l.Defaults = []layout.Default{{Column: "agedef", Values: "acy"}}
	return l, nil
}
