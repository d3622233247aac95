// Package wpp knows the tables of the UN's World Population Prospects: which files each revision has, and
// where they are kept. It reads the two that are not by age: the places, and the totals of migrants.
package wpp

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// All the tables are in periods of five years. They have estimated counts up to lastCensus, and projected ones up to End.
const (
	Start, lastCensus, End = 1950, 2020, 2100
	Width                  = 5
)

// A File is one table, as an R package ships it.
type File struct {
	Name, SHA256 string
	Address      string // of the folder that it is downloaded from

	from      int  // the first year that it is read for, if another file has the years before
	codesOnly bool // it gives places by their codes, and not by name
}

// A Topic is something that a result may need to read.
type Topic int

// The topics, in the order in which they are read.
const (
	WomenCounts Topic = iota
	WomenDeaths
	FertilityShares
	TotalFertility
	SexRatio
	MenCounts
	MenDeaths
	WomenMigrants
	MenMigrants
)

// The topics of some results.
var (
	Fertility = []Topic{FertilityShares, TotalFertility, SexRatio}
	Women     = slices.Concat([]Topic{WomenCounts, WomenDeaths}, Fertility)
	BothSexes = slices.Concat(Women, []Topic{MenCounts, MenDeaths})
	Future    = slices.Concat(BothSexes, []Topic{WomenMigrants, MenMigrants})
)

// A Revision is one edition of the tables.
type Revision struct {
	Year       int
	LastPeriod int // the first year of the last period that has estimates; the medium variant starts as it ends
	Megabytes  int // of all its files

	estimatesEnd  int
	locations     File
	tables        map[Topic][]File // in the order of their years
	migrantTotals File             // it has no name if the migrants are by age
}

// Of returns the revision of a year, or nil.
func Of(year int) *Revision {
	if i := slices.IndexFunc(Revisions, func(r *Revision) bool { return r.Year == year }); i >= 0 {
		return Revisions[i]
	}
	return nil
}

// Title names the revision.
func (r *Revision) Title() string { return fmt.Sprint("World Population Prospects ", r.Year) }

// Tables returns the files that have some topics in some years. No years stand for all those that are estimated.
func (r *Revision) Tables(topics []Topic, years []int) []File {
	if years == nil {
		years = []int{Start, r.LastPeriod}
	}
	var named, coded []File
	for _, topic := range topics {
		run := r.tables[topic]
		for i, f := range run {
			has := func(year int) bool { return (i == 0 || year >= f.from) && (i == len(run)-1 || year < run[i+1].from) }
			switch {
			case !slices.ContainsFunc(years, has), slices.Contains(coded, f):
			case f.codesOnly:
				coded = append(coded, f)
			default:
				named = append(named, f)
			}
		}
	}
	return append(named, coded...) // the first file names the places
}

// WithPlaces returns some files, after the one that says which places are countries.
func (r *Revision) WithPlaces(tables []File) []File {
	return slices.Concat([]File{r.locations}, tables)
}

// Least returns the files that a folder must have: the places, and the estimates for women.
func (r *Revision) Least() []File { return r.WithPlaces(r.Tables(Women, nil)) }

// All returns every file, starting with the least.
func (r *Revision) All() []File {
	all := r.Least()
	for _, f := range append(r.Tables(Future, []int{Start, End}), r.migrantTotals) {
		if f.Name != "" && !slices.Contains(all, f) {
			all = append(all, f)
		}
	}
	return all
}

// A Standing says how far some numbers are estimates.
type Standing struct {
	Source    string // the credit that the data's licence asks for
	Note      string // "" for estimates
	Projected bool
}

// StandingOf returns that of a result which rests on some periods, of which those of one year are counts.
func (r *Revision) StandingOf(periods []field.Period) Standing {
	s := Standing{Source: "UN " + r.Title() + ", CC BY 3.0 IGO"}
	for _, p := range periods {
		isRates := p.Last > p.First
		switch {
		case p.First > lastCensus, isRates && p.First > r.LastPeriod:
			return Standing{"UN " + r.Title() + ", projected by its medium variant, CC BY 3.0 IGO", "this is projected by the UN's medium variant, and is no estimate", true}
		case isRates && p.Last >= r.estimatesEnd:
			s.Note = fmt.Sprintf("the UN's estimates end in %d, so the rates of %s are partly projected", r.estimatesEnd, p.Label)
		}
	}
	return s
}
