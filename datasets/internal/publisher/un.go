package publisher

import (
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// The United Nations' World Population Prospects come in four forms. In all of them fertility
// is per 1,000 women and death rates are per person. Counts are in thousands, but for the Data Portal's.

// WPP is the publisher's name.
const WPP = "UN World Population Prospects"

func unRates(m *meaning.Meaning) {
	if m.Per == 0 && m.Quantity == meaning.Fertility {
		m.Per = 1000
	} else if m.Per == 0 {
		m.Per = 1
	}
}

// The CSV downloads. Population on 1 July or 1 January, exposure and percentages share
// their headers, and only the file's name tells them apart. AgeGrpSpan is -1 for the open group.
//
//	…,LocID,…,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal
func unCSV(h *layout.Head) (*layout.Layout, error) {
	l := h.Table()
	if !l.Has("locid varid") {
		return nil, nil
	}
	l.Publisher = WPP
	l.Summed = true
	l.Thousands = true
	l.Units = func(m *meaning.Meaning) {
		switch {
		case m.Quantity != meaning.Counts:
		case contains(h.Stem, "percentage"):
			m.Per = 100
		case contains(h.Stem, "exposure"):
			m.Quantity = meaning.Exposure
		case contains(h.Stem, "1january"):
			m.Day = "1 January"
		}
		unRates(m)
	}
	return l, nil
}

var unFileLine = pattern(`(?m)File [A-Z]+/[\w.-]+: *(.*)$`)

// The workbooks, which may have been saved as CSV. The line "File POP/15-3: …" names the quantity,
// the sex and the unit. Ages run across, but for life tables; a row has either 80+ or 80 to 100+. Deaths
// and births of a period are its sums. Beside the estimates, each variant has a sheet.
//
//	Index,Variant,"Region, subregion, country or area *",Notes,Country code,Period,0-4,5-9,…
func unWorkbook(h *layout.Head) (*layout.Layout, error) {
	l := h.Table()
	if l == nil || l.Column("regionsubregioncountryorarea majorarearegioncountryorarea") < 0 {
		return nil, nil
	}
	readCaptions(h, l)
	if line := unFileLine(strings.Join(l.Titles, "\n")); line != nil {
		l.Says, l.Foreign = meaning.OfCaption(strings.ReplaceAll(line[1], ", ", ","))
		l.Caption, l.Doubtful = "", false
	}
	tab := field.Fold(h.Tab)
	l.Publisher = WPP
	l.Units = unRates
	l.Summed = true
	l.Thousands = true
	l.Aside = !strings.HasPrefix(tab, "estimates") && !strings.HasPrefix(tab, "medium")
	return l, nil
}

var unTable = pattern(`(?i)(?:^|[^a-z])(pop|mx|percentasfr|tfr|sexratio|e0|migration)([fmb]?)(?:$|[^a-z]|t$|proj|_)`)

// The R packages wpp2017 to wpp2024, after their manual pages. Only a file's name says what it holds:
// popF, mxM, percentASFR, tfr, sexRatio. From wpp2022 on, a yearly population is that of 31 December.
//
//	country_code  name  age  1950  1955  …
//	country_code  year  age  popM  popF  pop
func unPackage(h *layout.Head) (*layout.Layout, error) {
	if rows, _ := h.Header("countrycode"); rows == nil {
		return nil, nil
	}
	l := h.Find(layout.Search{Ageless: true})
	long := l.Has("countrycode year age popm popf")
	if !long && !l.Has("countrycode name") && !l.Has("countrycode country") {
		return nil, nil
	}
	name := unTable(h.Stem)
	if name == nil || l.NamesQuantities() {
		l = h.Table()
		if l == nil || !long && !l.Has("name") {
			return nil, nil
		}
		readCaptions(h, l)
	} else {
		l.Says.Quantity = meaning.OfHeader(name[1]).Quantity
		l.Says.Sex = meaning.SexOf(name[2])
		if strings.EqualFold(name[1], "migration") && l.Age >= 0 {
			l.Says.Quantity = meaning.Migrants
			if len(l.Values) > 0 && l.Values[0].Period.Last > l.Values[0].Period.First { // they are those of a whole period
				l.Says.Years = float64(l.Values[0].Period.Last - l.Values[0].Period.First + 1)
			}
		}
		if l.Says.Quantity == meaning.Unknown && l.Age < 0 {
			return nil, Unusable{WPP, "one figure for all ages (" + name[1] + ")", "popF, mxF, percentASFR and tfr"}
		}
	}
	for i, v := range l.Values {
		if long && v.Sex == "" { // "pop", beside popM and popF
			l.Values[i].Sex = meaning.Both
		}
	}
	if l.Says.Quantity == meaning.Counts && len(l.Values) > 1 && l.Values[1].Period.First == l.Values[0].Period.First+1 {
		l.Says.Day = "31 December"
	}
	l.Publisher = WPP
	l.Units = unRates
	l.Thousands = true
	return l, nil
}

// The Data Portal's exports, from its API (between bars, after a line "sep =|") or its site.
// Each row names its indicator, and counts are of persons.
//
//	LocationId|Location|Iso3|…|IndicatorId|Indicator|…|Variant|…|TimeLabel|…|Sex|AgeId|AgeLabel|…|Value
func unPortal(h *layout.Head) (*layout.Layout, error) {
	l := h.Table()
	if !l.Has("locationid indicatorid") {
		return nil, nil
	}
	l.Publisher, l.Units = "UN Data Portal", unRates
	return l, nil
}
