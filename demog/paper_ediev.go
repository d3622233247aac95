package demog

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// Standard is a standard age pattern of potentials u and reproductive values v.
// Ediev found that his distances change little from one pattern to another, so
// with a standard, censuses can be compared when their vital rates are unknown.
type Standard struct {
	u, v Vector
}

const standardUnit = "Distance between age structures"

// NewStandard builds a standard from potentials and reproductive values over the same groups.
func NewStandard(potentials, values []float64, options ...Option) (*Standard, error) {
	if len(potentials) != len(values) {
		return nil, problem("there are %d potentials but %d reproductive values", len(potentials), len(values))
	}
	u, err := NewVector("Potential u", potentials, options...)
	if err != nil {
		return nil, err
	}
	v, err := NewVector("Reproductive value v", values, options...)
	if err != nil {
		return nil, err
	}
	if u.Sum() == 0 || v.Sum() == 0 {
		return nil, problem("the potentials and the reproductive values must not be all 0")
	}
	return &Standard{u, v}, nil
}

// Potentials returns u, for [Distance.Weights].
func (s *Standard) Potentials() Vector { return s.u }

// ReproductiveValue returns v.
func (s *Standard) ReproductiveValue() Vector { return s.v }

// Distance compares two censuses by their shares of reproductive value: Σ v |x/V − y/V|, each with its own total V.
// It runs from 0 to 2, and ages beyond the standard's count for nothing. Ediev calls 0.05 or less close, and 0.1 or more far.
func (s *Standard) Distance(x, y Vector) float64 {
	for _, census := range []Vector{x, y} {
		s.v.ages.match(census.ages.first(s.v.Len()))
		check(checkByAge(census.name, census.values, census.ages))
	}
	return Instability.sumOfShares(s.v.values, x.values, y.values)
}

// Distances returns [Standard.Distance] between every two censuses, labelled by their names.
func (s *Standard) Distances(censuses ...Vector) Matrix {
	if len(censuses) == 0 {
		refuse("there are no censuses to compare")
	}
	names := Ages{n: len(censuses), labels: seq.Map(censuses, Vector.Name), header: "Population"}
	distances := denseWith(names.n, func(i, j int) float64 { return s.Distance(censuses[i], censuses[j]) })
	return Matrix{name: standardUnit, from: s.provenanceWith(censuses), ages: names, dense: distances}
}

// provenanceWith returns the provenance of the distances between some censuses.
func (s *Standard) provenanceWith(censuses []Vector) provenance {
	from := provenanceOfAll(len(censuses), "census", func(i int) provenance { return censuses[i].from })
	return from.noting(s.v.from.warnings()...)
}

// Trends returns, for each date, the distance from the named population to each of
// the others: Ediev's figure 4. A date is the censuses of one year, in a fixed order and each with [WithYear].
func (s *Standard) Trends(from string, dates ...[]Vector) *display.Table {
	t, names := s.datedTable("Distance from "+from, dates)
	reference := slices.Index(names, from)
	if reference < 0 {
		refuse("there is no population %q; there are %q", from, names)
	}
	for g, name := range names {
		if g != reference {
			t = t.Column(name, seq.Map(dates, func(date []Vector) float64 { return s.Distance(date[reference], date[g]) }))
		}
	}
	return t
}

// Changes returns the distance from each population to itself at the next date, as in Ediev's figure 5.
// Dates are as for [Standard.Trends], and a row has the earlier year.
func (s *Standard) Changes(dates ...[]Vector) *display.Table {
	t, names := s.datedTable("Change in the age structure by the next date", dates)
	if len(dates) < 2 {
		refuse("a change needs at least two dates")
	}
	t = t.Head(len(dates) - 1)
	for g, name := range names {
		t = t.Column(name, seq.Of(len(dates)-1, func(d int) float64 { return s.Distance(dates[d][g], dates[d+1][g]) }))
	}
	return t
}

// datedTable starts a table with a row for each date, and returns the populations' names.
func (s *Standard) datedTable(title string, dates [][]Vector) (*display.Table, []string) {
	if len(dates) == 0 || len(dates[0]) == 0 {
		refuse("there are no censuses to compare")
	}
	namesAt := func(d int) []string { return seq.Of(len(dates[d]), func(g int) string { return dates[d][g].name }) }
	years := seq.Of(len(dates), func(d int) float64 {
		if !slices.Equal(namesAt(d), namesAt(0)) {
			refuse("date %d has the populations %q, but date 1 has %q", d+1, namesAt(d), namesAt(0))
		}
		year := dates[d][0].from.description().year
		for _, census := range dates[d] {
			if own := census.from.description(); !own.hasYear || own.year != year {
				refuse("the censuses of date %d must all have the same year, given by WithYear", d+1)
			}
		}
		return year
	})
	return s.provenanceWith(slices.Concat(dates...)).table(title).Index("Year", years).Unit(standardUnit), namesAt(0)
}

// Table returns u and v by age.
func (s *Standard) Table() *display.Table {
	return s.u.Table().Join(s.v).Title(s.u.from.title("Standard pattern")).Unit("u and v")
}

// Show shows u and v by age.
func (s *Standard) Show() { s.Table().Show() }

// String returns u and v by age, as aligned text.
func (s *Standard) String() string { return s.Table().String() }

// Notes returns the assumptions behind the standard, and warnings about it.
func (s *Standard) Notes() []string { return s.u.Notes() }

// Clusters groups the rows of a square table of distances: two are together if a
// chain of distances, none above the threshold, links them. It returns the labels of each group.
func Clusters(distances display.Tabular, threshold float64) [][]string {
	checkFactor("the threshold", threshold)
	data := distances.Table().Data()
	n := len(data.Labels)
	isText := func(c display.Column) bool { return c.Values == nil }
	if n == 0 || len(data.Columns) != n || slices.ContainsFunc(data.Columns, isText) {
		refuse("clusters need a square table of distances, with labelled rows")
	}
	near := mat.NewDense(n, n, nil)
	for j, column := range data.Columns {
		for i, distance := range column.Values {
			if !(distance >= 0) {
				refuse("the distance from %q to %q %s", data.Labels[i], column.Name, fault(distance))
			}
			if distance <= threshold {
				near.Set(i, j, 1)
				near.Set(j, i, 1)
			}
		}
	}
	groups := pattern.Classes(near.RawMatrix().Data, n)
	return seq.Of(len(groups), func(g int) []string {
		return seq.Of(len(groups[g]), func(i int) string { return data.Labels[groups[g][i]] })
	})
}

// Grouping is [Clusters] as a table to draw: for each row, the number of its group, counted from the top.
func Grouping(distances display.Tabular, threshold float64) *display.Table {
	groups := Clusters(distances, threshold)
	data := distances.Table().Data()
	var order []int
	numbers := seq.Of(len(data.Labels), func(i int) float64 {
		g := slices.IndexFunc(groups, func(group []string) bool { return slices.Contains(group, data.Labels[i]) })
		if !slices.Contains(order, g) {
			order = append(order, g)
		}
		return float64(slices.Index(order, g) + 1)
	})
	return display.NewTable("Groups").
		Annotate(warningsOfTable(distances)...).
		Rows(data.Header, data.Labels...).
		Column(fmt.Sprint("At ", threshold), numbers).
		Unit("Group").
		Digits(0)
}
