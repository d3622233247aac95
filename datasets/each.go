package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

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
// years need one chosen. Of [OpenWorld] it takes the 201 countries, and a region only if that is named.
func (s Source) EachPlace() (demog.Collection, error) { return s.each(table.Each{Place: true}) }

// EachPlaceAndYear is [Source.EachPlace] in every year that the files share for that place.
func (s Source) EachPlaceAndYear() (demog.Collection, error) {
	return s.each(table.Each{Place: true, Year: true})
}

// EachSpecies returns a model for every matrix of a COMADRE or COMPADRE table. Each knows its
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
	s.choice.Each = by
	files := s.fresh().read()
	if files.Err != nil {
		return demog.Collection{}, advise(files.Err, by)
	}
	parts, notes, err := table.Split(files, s.choices())
	if err != nil {
		return demog.Collection{}, err
	}
	if s.atlas != nil && by.Place && s.choice.Places == nil {
		atlas, err := s.atlas()
		if err != nil {
			return demog.Collection{}, err
		}
		parts = slices.DeleteFunc(parts, func(p table.Part) bool { return atlas.Of(p.Place).Sum })
	}
	if s.atlas != nil { // the UN's tables run on to 2100, as everyone knows
		notes = nil
	}
	s.choice.Places, s.choice.Years = labels(s.choice.Places, by.Place), labels(s.choice.Years, by.Year)
	c, err := s.collect(parts)
	for _, note := range notes[:min(len(notes), 10)] {
		c = c.Note(note)
	}
	return c, advise(err, by)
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

// kinds are what a collection may hold, the fullest first.
var kinds = []func(*vital.Set) (demog.Member, error){
	func(set *vital.Set) (demog.Member, error) { return set.Population() },
	func(set *vital.Set) (demog.Member, error) { return set.Model() },
	func(set *vital.Set) (demog.Member, error) { return set.Parts() },
}

// collect builds the fullest kind of member that the files allow for any of the parts.
func (s Source) collect(parts []table.Part) (demog.Collection, error) {
	var first, lacking error
	kinds := kinds
	if s.given.BothSexes {
		kinds = []func(*vital.Set) (demog.Member, error){func(set *vital.Set) (demog.Member, error) { return set.People() }}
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

func (s Source) buildAll(parts []table.Part, kind func(*vital.Set) (demog.Member, error)) (members []demog.Member, gaps []demog.Gap, errs []error) {
	report := func(int) {}
	if len(parts) >= 5000 {
		report = display.NewProgress(fmt.Sprintf("Reading %d populations", len(parts)), len(parts)).Set
	}
	members, errs = make([]demog.Member, len(parts)), make([]error, len(parts))
	about := make([][]demog.Option, len(parts))
	var done atomic.Int64
	parallel.Each(len(parts), func(i int) {
		tables, err := parts[i].Tables()
		var set *vital.Set
		if errs[i] = err; tables != nil {
			set, err = s.setOf(tables)
		}
		if errs[i] = cmp.Or(errs[i], err); errs[i] == nil {
			members[i], errs[i] = kind(set)
		}
		if errs[i] != nil {
			about[i] = s.identify(parts[i], set)
		}
		report(int(done.Add(1)))
	})
	for i, err := range errs {
		if err != nil {
			members[i], gaps = nil, append(gaps, demog.Gap{Reason: err.Error(), About: about[i]})
		}
	}
	return slices.DeleteFunc(members, func(m demog.Member) bool { return m == nil }), gaps, slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}

// identify says which population could not be read.
func (s Source) identify(part table.Part, set *vital.Set) []demog.Option {
	if s.given.BySpecies && set != nil {
		return set.Identity()
	}
	var name []string
	var options []demog.Option
	if part.Place != nil {
		name, options = append(name, part.Place[0]), append(options, demog.WithAbout("place", part.Place[0]))
	}
	if part.Year != 0 {
		name, options = append(name, strconv.Itoa(part.Year)), append(options, demog.WithYear(float64(part.Year)))
	}
	return append(options, demog.WithName(strings.Join(name, " ")))
}
