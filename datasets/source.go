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
	"github.com/ergodic/ergodic/internal/lazy"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/snapshot"
)

// ErrIncomplete is matched, through errors.Is, by the error that says that the
// files lack a part of what was asked for, and what to add.
var ErrIncomplete = vital.ErrIncomplete

// A Source is some files, and the choices made about them. Each choice returns a
// new Source. The files are read once, when a result is first asked for:
//
//	norway, err := datasets.Open("NOR.Population.txt", "NOR.Mx_1x1.txt", "NORasfrRR.txt").Year(1985).Population()
//
// A choice is needed only where the files offer several, and the error then
// lists them. A choice that has no effect is an error too. Whatever had to be assumed is
// among the result's notes, and [Source.Reading] shows what was taken from where.
type Source struct {
	paths  []string // not nil if they were given to Open
	pasted string
	tidied []table.Tidied
	choice table.Choice  // for all the files
	scoped table.Choices // for one each
	in     *string       // the file that the next choice is for
	given  vital.Given
	births *Source
	files  *lazy.Value[table.Files]
	un     *unTables   // nil unless it comes from UN
	topics []wpp.Topic // those of the UN's to read, or nil for a whole population
}

// Read returns the population in files that need no choices. It is short for
// Open(paths...).Population().
func Read(paths ...string) (*demog.Population, error) { return Open(paths...).Population() }

// Open names the files that together describe one population. Those of the Human Mortality
// and Fertility Databases, the UN, Eurostat, COMADRE, the ONS, SSA, WHO, Destatis, Our World
// in Data and populationpyramid.net are known by their signatures. Any other is a square matrix, or
// a table that is read by its headers. Each may be packed with gzip, bzip2, xz or zip, or be one of R's files
// (.rds, .rda and .RData), with a data frame, a matrix, a list of matrices or a database of them. For Excel workbooks, see package xlsx.
// For a layout that is not recognised, see [ReadTable] and [FromTable].
func Open(paths ...string) Source {
	return Source{paths: append([]string{}, paths...)}.fresh()
}

// Paste reads a table or a matrix that is typed or pasted between backquotes, as
// if it were a file.
func Paste(text string) Source { return Source{pasted: text}.fresh() }

func (s Source) choices() table.Choices {
	if s.un != nil && s.choice.Places != nil {
		atlas, _ := s.un.atlas() // reading the files reports its error
		s.choice.Places = slices.Clone(s.choice.Places)
		for i, name := range s.choice.Places {
			s.choice.Places[i] = atlas.Code(name)
		}
	}
	return append(table.Choices{s.choice}, s.scoped...)
}

// fresh forgets what was read under the earlier choices.
func (s Source) fresh() Source {
	s.files = new(lazy.Value[table.Files])
	return s
}

func (s Source) readFiles() table.Files {
	if s.un != nil {
		return s.readUN()
	}
	return table.Read(table.Inputs{Paths: s.paths, Pasted: s.pasted, Tidied: s.tidied}, s.choices())
}

// Population joins counts, mortality and fertility, or counts and a matrix.
// Where their age groups differ, it uses the narrowest that all of them fill.
func (s Source) Population() (*demog.Population, error) { return build(s, (*vital.Set).Population) }

// People is [Source.Population] for both sexes, which needs the men's counts and mortality too. A column of net migrants is taken with them.
func (s Source) People() (*demog.People, error) { return build(s.BothSexes(), (*vital.Set).People) }

// Migrants returns the net migrants in files that have only women, for [demog.Population.WithMigrants].
func (s Source) Migrants() (demog.Migrants, error) { return build(s, (*vital.Set).Migrants) }

// Model returns the projection matrix, which needs no counts.
func (s Source) Model() (*demog.Model, error) { return build(s, (*vital.Set).Model) }

// LifeTable returns the life table, in the file's own age groups.
func (s Source) LifeTable() (*demog.LifeTable, error) {
	return build(s.needing(s.ofSex(wpp.WomenDeaths, wpp.MenDeaths)...), (*vital.Set).LifeTable)
}

// Census returns the counts by age, which need no rates.
func (s Source) Census() (demog.Vector, error) {
	return build(s.needing(s.ofSex(wpp.WomenCounts, wpp.MenCounts)...), (*vital.Set).Census)
}

// Fertility returns the births of both sexes per woman per year, by age from 0.
func (s Source) Fertility() (demog.Vector, error) {
	return build(s.needing(wpp.Fertility...), (*vital.Set).Fertility)
}

func build[T any](s Source, result func(*vital.Set) (T, error)) (none T, err error) {
	set, err := s.set()
	if err != nil {
		return none, refusal.Wrap(err)
	}
	built, err := result(set)
	return built, refusal.Wrap(err)
}

func (s Source) read() table.Files {
	switch {
	case s.files == nil || s.paths == nil && s.un == nil && s.tidied == nil && strings.TrimSpace(s.pasted) == "":
		return table.Files{Err: errors.New("there is nothing to read: name a file in Open, or give Paste a table")}
	case s.in != nil:
		return table.Files{Err: errDanglingIn}
	}
	return s.files.Get(s.readFiles)
}

// set returns the tables, ready for one result.
func (s Source) set() (*vital.Set, error) {
	files := s.read()
	if files.Err != nil {
		return nil, files.Err
	}
	return s.setOf(files.Tables)
}

func (s Source) setOf(tables []*table.Table) (*vital.Set, error) {
	if s.births != nil {
		births := s.births.read()
		if births.Err != nil {
			return nil, fmt.Errorf("the birth matrix: %w", births.Err)
		}
		s.given.Births = births.Tables[0]
		if len(births.Tables) > 1 || s.given.Births.Matrix == nil {
			return nil, fmt.Errorf("the birth matrix: %s must be one square matrix, and nothing else", s.given.Births.Name)
		}
	}
	if s.un != nil {
		var err error
		if s.given, err = s.describeUN(tables); err != nil {
			return nil, err
		}
	}
	return vital.NewSet(tables, s.choice, s.given)
}

func init() {
	snapshot.RegisterSingleton("datasets.ErrIncomplete", ErrIncomplete)
	snapshot.RegisterSingleton("datasets.ErrNoWorld", ErrNoWorld)
}
