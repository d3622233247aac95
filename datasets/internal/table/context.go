package table

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/datasets/internal/field"
)

// Publishers whose files have habits of their own.
const (
	HMD      = "Human Mortality Database"
	hfd      = "Human Fertility Database"
	wpp      = "UN World Population Prospects"
	portal   = "UN Data Portal"
	eurostat = "Eurostat"
	pyramid  = "populationpyramid.net"
	comadre  = "COMADRE"
)

// phrases are tried in order, and each is taken out of the text once found, so
// that "death rates" does not also count as "deaths".
var phrases = []struct {
	quantity Quantity
	phrases  string
}{
	{"", "world population prospects,population division,human mortality database,human fertility database,population pyramid"},
	{unused, "cumulative,cumulated,migration,migrants,immigration,emigration,growth,marriages,married,density,total person years,total number of person years,lived above,e0f,e0m"},
	{FertilityShare, "percentasfr,pasfr,percentage age specific fertility,age specific fertility distribution"},
	{TotalFertility, "total fertility,tfr"},
	{SexRatio, "sex ratio at birth,sexratio,srb"},
	{Expectancy, "life expectancy,mlexpec"},
	{Probabilities, "probability of dying,probabilities of dying,qx"},
	{DeathRates, "death rates,death rate,mortality rates,mortality rate,mx,mxf,mxm"},
	{Fertility, "fertility,asfr,frate,birth rates"},
	{PersonYears, "person years"},
	{Survivors, "survivors"},
	{Exposure, "population exposure,exposure,exposures"},
	{Deaths, "deaths,magec"},
	{Births, "births,fasec"},
	{Mortality, "mortality"},
	{Counts, "population,pop,popf,popm,popft,popmt,popfprojmed,popmprojmed,pjan,pjangroup,census"},
}

// meaningIn looks in a title, an indicator's name or a file's name for the one
// quantity and the one sex that it mentions.
func meaningIn(title string) meaning {
	s, m := cutUnits(title)
	words := field.Words(s)
	var sexes []Sex
	for _, word := range words {
		sex := sexOfWord(word)
		switch {
		case among("popf popft popfprojmed mxf fltper", word):
			sex = Female
		case among("popm popmt popmprojmed mxm mltper", word):
			sex = Male
		case word == "bltper":
			sex = Both
		case word == "total" && !strings.Contains(s, "life table"):
			sex = ""
		}
		if sex != "" && !slices.Contains(sexes, sex) {
			sexes = append(sexes, sex)
		}
	}
	if len(sexes) == 1 {
		m.sex = sexes[0]
	}
	s = " " + strings.Join(words, " ") + " "
	var found []Quantity
	for _, p := range phrases {
		for phrase := range strings.SplitSeq(p.phrases, ",") {
			if rest := strings.ReplaceAll(s, " "+phrase+" ", " . "); rest != s {
				if s = rest; p.quantity != "" && !slices.Contains(found, p.quantity) {
					found = append(found, p.quantity)
				}
			}
		}
	}
	if len(found) == 1 || len(found) > 1 && found[0] == unused {
		m.quantity = found[0]
	}
	return m
}

var (
	databaseTitle = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(.+?),\s+(death rates|deaths|population size|life tables|exposure|(?:period|cohort) fertility|live births|female (?:population )?exposure)\b`)
	})
	pyramidName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\D+)-(\d{4})(?: \(\d+\))?$`) })
)

// stemOf returns a file's name without its folder and extensions.
func stemOf(path string) string {
	name := filepath.Base(path)
	for among(".gz .csv .tsv .txt .xlsx .dat", strings.ToLower(filepath.Ext(name))) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return name
}

// readContext learns what it can from outside the table's cells: the titles
// above it, the sheet's name and the file's name, in that order of trust.
func (t *Table) readContext() {
	l := t.layout
	stem := t.Stem
	title := strings.Join(strings.Fields(strings.Join(l.titles, " ; ")), " ")
	has := func(names ...string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return l.column(name) < 0 })
	}
	match := databaseTitle().FindStringSubmatch(title)
	switch {
	case l.matrix >= 0:
		t.Publisher = comadre
	case match != nil && has("age") && strings.Contains(strings.ToLower(title), "last modified"):
		t.Publisher = HMD
		if kind := strings.ToLower(match[2]); strings.Contains(kind, "fertility") || strings.HasPrefix(kind, "live") || strings.HasPrefix(kind, "female") {
			t.Publisher = hfd
		}
		t.Place = Place{match[1]}
		if code := stem[:len(stem)-len(strings.TrimLeft(stem, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_"))]; len(code) >= 3 {
			t.Place = append(t.Place, code)
		}
		title = title[len(match[1]):]
		if strings.Contains(strings.ToLower(title), "(cohort") {
			t.note("these are the rates of a birth cohort, not of a calendar year")
		}
	case has("locid", "varid"), has("countrycode", "name"):
		t.Publisher = wpp
	case has("locationid", "indicatorid"):
		t.Publisher = portal
	case has("geo") && (l.composite || has("obsvalue")):
		t.Publisher = eurostat
	case len(l.headers) == 3 && has("age", "m", "f"):
		if match := pyramidName().FindStringSubmatch(stem); match != nil && meaningIn(stem).quantity == "" {
			t.Publisher, t.Place = pyramid, Place{match[1]}
			t.Period, _ = field.ParsePeriod(match[2])
		}
	}
	t.context = meaningIn(title).or(meaningIn(t.Tab)).or(meaningIn(stem))
	if t.context.per == 100 || t.context.per == 1 { // too often part of a title's prose
		t.context.per = 0
	}
}

// complete adds to a column's meaning what the context and the publisher imply.
func (t *Table) complete(m meaning) meaning {
	context := t.context
	if m.quantity == unnamed && t.layout.namesQuantities() {
		context.quantity = Counts // "women" beside "Lx" and "fertility"
	}
	if m.quantity != unnamed && m.quantity != context.quantity {
		context.per, context.thousands = 0, false // the title's unit is that of another column
	}
	if m.or(context).quantity == Births || slices.ContainsFunc(t.layout.values, func(v valueColumn) bool { return v.sex != "" && v.sex != context.sex }) {
		context.sex = "" // it is that of the mothers, or of some columns only
	}
	m = m.or(context)
	un := t.Publisher == wpp || t.Publisher == portal
	switch {
	case m.per != 0:
	case m.quantity == Fertility && un:
		m.per = 1000
	case un, t.Publisher == HMD, t.Publisher == hfd:
		m.per = 1
	}
	m.thousands = m.thousands || t.Publisher == wpp
	return m
}
