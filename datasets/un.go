package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
)

// ErrNoWorld is matched, through errors.Is, by the error that says that the
// tables of World Population Prospects are not at hand and how to get them.
var ErrNoWorld = errors.New("the UN's World Population Prospects is not on this computer")

// UN opens the UN's World Population Prospects: all countries and their regions, in each five-year period from 1950.
// Each population has the rates of its period, and the counts, in thousands, of its first year.
//
//	japan, err := datasets.UN().Revision(2024).Place("Japan").Year(2020).Population()
//	world, err := datasets.UN().Revision(2024).EachPlaceAndYear()
//
// Without [Source.Revision] it is the revision of 2019, with 201 countries up to the period 2015-2020.
// A later year than a revision's estimates, up to 2100, is of its medium variant, and says that it is projected.
//
// The files are those of the R packages wpp2019 and wpp2024. They are looked for in the folder given to [Source.Folder], or else in
// the one that the environment variable ERGODIC_WPP names, or else in the cache that package download fills.
// They are downloaded only if ERGODIC_DOWNLOAD is 1 and the program imports that package. Otherwise their lack is [ErrNoWorld].
func UN() Source { return Source{un: &unTables{year: 2019}}.fresh() }

// Revision chooses the revision of [UN]: 2019, or 2024, which has 236 countries up to the period 2020-2025.
func (s Source) Revision(year int) Source {
	switch {
	case s.un == nil:
		panic(refusal.New("datasets", "Revision is for UN(); to choose a year of other files, use Year"))
	case wpp.Of(year) == nil:
		panic(refusal.New("datasets", "there are the revisions of 2019 and 2024, and none of %d; to choose the year of a population, use Year", year))
	}
	s.un = &unTables{year: year, named: s.un.named}
	return s.fresh()
}

// Folder names the folder that holds the files of [UN]. It may also be one that has the folders wpp2019 and wpp2024 in it.
func (s Source) Folder(path string) Source {
	if s.un == nil {
		panic(refusal.New("datasets", "Folder is for UN(); give other files to Open with their paths"))
	}
	s.un = &unTables{year: s.un.year, named: path}
	return s.fresh()
}

// reading returns the source with the same choices, for just some topics of the UN's.
func (s Source) reading(topics ...wpp.Topic) Source {
	s.topics = topics
	return s.fresh()
}

// needing is reading for a result that needs only a part of a population, so that no other table can stand in its way.
// It leaves alone any other files, and choices that may be about the other tables.
func (s Source) needing(topics ...wpp.Topic) Source {
	if s.un == nil || s.scoped != nil || s.choice.Renames != nil || s.choice.Ages != nil || s.choice.Where != nil {
		return s
	}
	if !slices.Contains(topics, wpp.SexRatio) {
		s.given.SRB = nil
	}
	if !slices.Contains(topics, wpp.WomenDeaths) && !slices.Contains(topics, wpp.MenDeaths) {
		s.given.AxRule = nil
	}
	s.given.Breeding = vital.Unstated
	return s.reading(topics...)
}

// ofSex returns the topics for the sex that was chosen.
func (s Source) ofSex(women, men wpp.Topic) []wpp.Topic {
	switch s.given.Sex {
	case meaning.Male:
		return []wpp.Topic{men}
	case meaning.Both:
		return []wpp.Topic{women, men}
	}
	return []wpp.Topic{women}
}

// readUN reads the tables that have the source's topics and years.
func (s Source) readUN() table.Files {
	topics, years := s.topics, s.yearsOfFiles()
	switch {
	case topics != nil:
	case s.given.BothSexes || s.given.Sex == meaning.Male:
		topics = wpp.BothSexes
	case s.un.has(wpp.MenCounts, years):
		topics = append(slices.Clip(wpp.Women), wpp.MenCounts)
	default:
		topics = wpp.Women
	}
	paths, err := s.un.pathsOf(s.un.revision().Tables(topics, years))
	if err != nil {
		return table.Files{Err: err}
	}
	files := table.Read(table.Inputs{Paths: paths}, s.choices())
	files.Err = cmp.Or(s.unknownPlace(files), files.Err)
	return files
}

// yearsOfFiles returns the years that choose among the files of estimates and those of projections.
// One population takes one file of each topic, so where its choices join several years, it takes the earlier.
func (s Source) yearsOfFiles() []int {
	if s.choice.Each.Year {
		return s.choice.Years
	}
	years := s.choice.Years
	for _, c := range s.scoped {
		years = slices.Concat(years, c.Years)
	}
	if len(years) == 0 {
		return nil
	}
	return []int{slices.Min(years)}
}

// unknownPlace returns the error for a place that no table has, with the names from the atlas, since a table may have only codes.
func (s Source) unknownPlace(files table.Files) error {
	found := slices.ContainsFunc(files.Seen, func(t *table.Table) bool { return t.Place != nil })
	if files.Err == nil || errors.Is(files.Err, table.ErrSeveral) || found || len(s.choice.Places) != 1 {
		return nil
	}
	name, title := s.choice.Places[0], s.un.revision().Title()
	atlas, err := s.un.atlas()
	switch {
	case err != nil:
		return err
	case !atlas.Has(name):
		return fmt.Errorf("there is no place %q; %s%s has %s", name, field.Suggest(name, atlas.Names()), title, field.List(atlas.Names()))
	case slices.ContainsFunc(files.Seen, func(t *table.Table) bool { return t.Places == nil }): // a file could not be read
		return nil
	}
	return fmt.Errorf("%s lists %s, but has no numbers by age for it", title, name)
}

// describeUN tells a set what the UN says of its place, and how far its numbers are estimates.
func (s Source) describeUN(tables []*table.Table) (vital.Given, error) {
	atlas, err := s.un.atlas()
	standing := s.un.revision().StandingOf(seq.Map(tables, func(t *table.Table) field.Period { return t.Period }))
	given := s.given
	given.Source, given.Note, given.Projected = standing.Source, standing.Note, standing.Projected
	given.Locate = func(p table.Place) map[string]string {
		l := atlas.Of(p)
		return map[string]string{"place": l.Name, "subregion": l.Subregion, "region": l.Region, "country_code": l.Code}
	}
	return given, err
}

// visit calls f for each year of each place in turn, and stops at the first error.
func (s Source) visit(f func(table.Place, *vital.Set) error) error {
	s, parts, _, err := s.parts(table.Each{Place: true, Year: true})
	if err != nil {
		return err
	}
	atlas, err := s.un.atlas()
	if err != nil {
		return err
	}
	for _, part := range parts {
		if atlas.Of(part.Place).Name == "" {
			return fmt.Errorf("UNlocations.txt has no row for %s", part.Place[0])
		}
		set, err := s.setOfPart(part)
		if err == nil {
			err = f(part.Place, set)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", atlas.Of(part.Place).Name, err)
		}
	}
	return nil
}
