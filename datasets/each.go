package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/refusal"
)

// EachYear returns a population for every year that the files share, or for each year given to [Source.Year].
// The files are read once. A year that cannot be read is listed in the collection's LeftOut, with the reason.
//
// Files that have no counts give models, and files that make no matrix give their [demog.Parts].
func (s Source) EachYear() (demog.Collection, error) { return s.each(table.Each{Year: true}) }

// EachPlace is [Source.EachYear] for every place, or for each one given to [Source.Place]. Files of several
// years need one chosen. Of [UN] it takes the countries, and a region only if that is named.
func (s Source) EachPlace() (demog.Collection, error) { return s.each(table.Each{Place: true}) }

// EachPlaceAndYear is [Source.EachPlace] in every year that the files share for that place.
func (s Source) EachPlaceAndYear() (demog.Collection, error) {
	return s.each(table.Each{Place: true, Year: true})
}

// EachSpecies returns a model for every matrix of a COMADRE or COMPADRE table, or of a list that R saved. Each knows its
// "species" and which "matrix" it is; most species have several.
func (s Source) EachSpecies() (demog.Collection, error) {
	s.given.BySpecies = true
	return s.each(table.Each{Row: true})
}

func (s Source) each(by table.Each) (demog.Collection, error) {
	c, err := s.split(by)
	return c, refusal.Wrap(err)
}

// split reads the files once, and builds a member of each place, year or row.
func (s Source) split(by table.Each) (demog.Collection, error) {
	s, parts, notes, err := s.parts(by)
	if err != nil {
		return demog.Collection{}, err
	}
	c, err := s.collect(parts)
	for _, note := range notes[:min(len(notes), 10)] {
		c = c.Note(note)
	}
	return c, advise(err, by)
}

// parts reads the files, and divides them by place, year or row. It also returns the source with the choices that hold for each part.
func (s Source) parts(by table.Each) (each Source, parts []table.Part, notes []string, err error) {
	s.choice.Each = by
	files := s.fresh().read()
	if files.Err != nil {
		return s, nil, nil, advise(files.Err, by)
	}
	parts, notes, err = table.Split(files, s.choices())
	if err != nil {
		return s, nil, nil, err
	}
	if s.un != nil {
		notes = nil // they would only say that the UN's tables run on to 2100
	}
	if s.un != nil && by.Place && s.choice.Places == nil {
		atlas, err := s.un.atlas()
		if err != nil {
			return s, nil, nil, err
		}
		parts = slices.DeleteFunc(parts, func(p table.Part) bool { return atlas.Of(p.Place).Sum })
	}
	s.choice.Places = labels(s.choice.Places, by.Place)
	s.choice.Years = labels(s.choice.Years, by.Year)
	return s, parts, notes, nil
}

// labels returns the places or years that may name a population whose files state none.
func labels[T any](chosen []T, split bool) []T {
	if split {
		return nil
	}
	return chosen
}

// advise points to the call for both at once.
func advise(err error, by table.Each) error {
	if errors.Is(err, table.ErrSeveral) && by.Place != by.Year {
		return fmt.Errorf("%w. For all of them, use EachPlaceAndYear", err)
	}
	return err
}

// A memberKind builds one kind of member.
type memberKind func(*vital.Set) (demog.Member, error)

func asPeople(set *vital.Set) (demog.Member, error) { return set.People() }

// kinds are what a collection may hold, the fullest first.
var kinds = []memberKind{
	func(set *vital.Set) (demog.Member, error) { return set.Population() },
	func(set *vital.Set) (demog.Member, error) { return set.Model() },
	func(set *vital.Set) (demog.Member, error) { return set.Parts() },
}

// collect builds the fullest kind of member that the files allow for any of the parts.
func (s Source) collect(parts []table.Part) (demog.Collection, error) {
	var first, lacking error
	s.given.AmongYears = true
	kinds := kinds
	if s.given.BothSexes {
		kinds = []memberKind{asPeople}
	} else if s.given.BySpecies && s.given.Counts == nil { // a table of matrices has no counts
		kinds = kinds[1:]
	}
	for _, kind := range kinds {
		members, gaps, errs := s.buildAll(parts, kind)
		if len(members) > 0 {
			c := demog.Collect(members...).WithGaps(gaps...)
			if lacking != nil && !s.given.BySpecies {
				c = c.Note("These are not whole populations. " + lacking.Error() + ".")
			}
			return c, nil
		}
		if first == nil && len(errs) > 0 {
			first = errs[0]
		}
		i := slices.IndexFunc(errs, func(err error) bool { return errors.Is(err, ErrIncomplete) })
		if i < 0 {
			return demog.Collection{}, cmp.Or(append(errs, errors.New("the files hold no population that fits the choices"))...)
		}
		lacking = errs[i]
	}
	return demog.Collection{}, first
}

// buildAll builds one kind of member from each part, on all cores. A part that gives an error is a gap.
func (s Source) buildAll(parts []table.Part, kind memberKind) (members []demog.Member, gaps []demog.Gap, errs []error) {
	type result struct {
		member demog.Member
		about  []demog.Option // which one it is, if it failed
		err    error
	}
	results := make([]result, len(parts))
	bar := display.NewProgressAfter(2*time.Second, fmt.Sprintf("Reading %d populations", len(parts)), len(parts))
	var done atomic.Int64
	parallel.Each(len(parts), func(i int) {
		r := &results[i]
		set, err := s.setOfPart(parts[i])
		if err == nil {
			r.member, err = kind(set)
		}
		if err != nil {
			r.about = s.identify(parts[i], set)
			r.err = err
		}
		bar.Set(int(done.Add(1)))
	})
	for _, r := range results {
		if r.err == nil {
			members = append(members, r.member)
			continue
		}
		gaps = append(gaps, demog.Gap{Reason: r.err.Error(), About: r.about})
		errs = append(errs, r.err)
	}
	return members, gaps, errs
}

// setOfPart returns a part's tables. Even with an error, it returns them if they can say which population it is.
func (s Source) setOfPart(part table.Part) (*vital.Set, error) {
	tables, readErr := part.Tables()
	if tables == nil {
		return nil, readErr
	}
	set, err := s.setOf(tables)
	return set, cmp.Or(readErr, err)
}

// identify says which population could not be read.
func (s Source) identify(part table.Part, set *vital.Set) []demog.Option {
	if s.given.BySpecies && set != nil {
		return set.Identity()
	}
	var name []string
	var options []demog.Option
	if part.Place != nil {
		name = append(name, part.Place[0])
		options = append(options, demog.WithAbout("place", part.Place[0]))
	}
	if part.Year != 0 {
		name = append(name, strconv.Itoa(part.Year))
		options = append(options, demog.WithYear(float64(part.Year)))
	}
	return append(options, demog.WithName(strings.Join(name, " ")))
}
