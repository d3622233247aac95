package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/plotting"
)

// A projection is what --project adds. Each census is a number for each age group, and the first is the start.
type projection struct {
	Years []float64   `json:"years"`
	Women [][]float64 `json:"women"`
	Men   [][]float64 `json:"men,omitempty"`
	Notes []string    `json:"notes"`

	tables []*display.Table
	chart  func() *plotting.Chart
}

// Project adds a projection: of both sexes if the files have the men's counts and mortality, and with any migrants in them.
func (r *Report) Project(s datasets.Source, steps int) (err error) {
	if refused := refusal.Catch(func() { err = r.project(s, steps) }); refused != nil {
		return errors.New(refused.Reason)
	}
	return err
}

func (r *Report) project(s datasets.Source, steps int) error {
	if r.population == nil {
		return r.lacking
	}
	people, noMen := s.People()
	switch {
	case noMen == nil:
		r.reading = s.BothSexes().Reading()
		r.projection = ofPeople(people.Project(steps), true)
		return nil
	case !errors.Is(noMen, datasets.ErrIncomplete):
		return noMen
	}
	switch migrants, err := s.Migrants(); {
	case err == nil:
		r.reading = s.BothSexes().Reading()
		r.reading.Problem = ""
		r.projection = ofPeople(r.population.WithMigrants(migrants).Named(r.population.Name()).Project(steps), false)
	case errors.Is(err, datasets.ErrIncomplete):
		r.projection = ofWomen(r.population.Project(steps))
	default:
		return err
	}
	if r.population.Model().IsLeslie() {
		const note = "The men are not projected, which needs their counts and their mortality."
		r.projection.Notes = append(r.projection.Notes, note)
		r.projection.tables[0] = r.projection.tables[0].Note(note)
	}
	if !slices.ContainsFunc(slices.Concat(r.projection.Women...), func(x float64) bool { return math.IsInf(x, 0) }) {
		return nil
	}
	return fmt.Errorf("the population overflows within %d steps", steps)
}

func ofPeople(future *demog.Future, withMen bool) *projection {
	p := &projection{Years: future.Years(), Notes: future.Notes()}
	for t := range future.Steps() + 1 {
		women, men := future.At(t).Counts()
		p.Women = append(p.Women, women.Values())
		if withMen {
			p.Men = append(p.Men, men.Values())
		}
	}
	women, men := future.Last().Counts()
	last := women.Table()
	if withMen {
		last = last.Join(men).Unit("Number (" + future.Last().Unit() + ")")
	}
	p.tables = []*display.Table{future.Totals(), last.Title(fmt.Sprintf("After %d steps", future.Steps()))}
	p.chart = func() *plotting.Chart { return plotting.Lines(future.Totals()) }
	if withMen {
		p.chart = func() *plotting.Chart { return plotting.PyramidBySex(future.Last(), future.At(0)) }
	}
	return p
}

func ofWomen(path *demog.Projection) *projection {
	p := &projection{Years: path.Years(), Notes: append([]string{"There are no migrants."}, path.Notes()...)}
	for t := range path.Steps() + 1 {
		p.Women = append(p.Women, path.At(t).Counts().Values())
	}
	p.tables = []*display.Table{path.Totals().Note(p.Notes[0]), path.Last().Counts().Table().Title(fmt.Sprintf("After %d steps", path.Steps()))}
	p.chart = func() *plotting.Chart { return plotting.Lines(path.Totals()) }
	return p
}
