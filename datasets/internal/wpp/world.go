package wpp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/datasets/internal/field"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/demog"
)

// The periods that are estimates, the age groups, and the age below which they are kept.
const (
	firstYear, lastYear = 1950, 2020
	width, groups, kept = 5, 21, 50
)

// A grid is one file: its rows by place and age, and its columns by header.
type grid struct {
	path    string
	signed  bool // its numbers may be negative
	columns map[string]int
	rows    map[[2]string]text.Row
	places  []string // codes, in the file's order
}

func readGrid(path string) (*grid, error) {
	g := &grid{path: path, rows: map[[2]string]text.Row{}}
	width := 0
	err := text.Open(path, func(s *text.Sheet) error {
		return s.Each('\t', func(r text.Row) error {
			if g.columns == nil {
				g.columns, width = map[string]int{}, len(r.Cells)
				for i, header := range r.Cells {
					g.columns[field.Fold(header)] = i
				}
				if g.cell(r, "countrycode") == "" {
					return fmt.Errorf("line %d is not the header of a WPP 2019 table: it has no column country_code between tabs", r.Line)
				}
				return nil
			}
			key := [2]string{g.cell(r, "countrycode"), g.cell(r, "age")}
			before, twice := g.rows[key]
			switch {
			case len(r.Cells) != width:
				return fmt.Errorf("line %d has %d cells where the header has %d; the file may be cut short", r.Line, len(r.Cells), width)
			case twice && slices.Equal(before.Cells, r.Cells): // mxM.txt repeats the last row of some regions
			case twice:
				return fmt.Errorf("lines %d and %d are of the same place and age", before.Line, r.Line)
			case len(g.rows) > 50000:
				return fmt.Errorf("line %d: this is far longer than any WPP 2019 table", r.Line)
			case len(g.places) == 0 || g.places[len(g.places)-1] != key[0]:
				g.places = append(g.places, key[0])
			}
			g.rows[key] = r.Clone()
			return nil
		})
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return g, nil
}

func (g *grid) cell(r text.Row, header string) string {
	if i, ok := g.columns[header]; ok {
		return r.At(i)
	}
	return ""
}

// A lookup reads the numbers of one country, and keeps the first error.
type lookup struct {
	code string
	err  error
}

func (l *lookup) number(g *grid, age, header string) float64 {
	r, found := g.rows[[2]string{l.code, age}]
	v, ok := field.Number(g.cell(r, header), '.')
	switch {
	case l.err != nil:
	case !found:
		l.err = fmt.Errorf("%s has no row for country %s and age %q", g.path, l.code, age)
	case !ok || v < 0 && !g.signed:
		l.err = fmt.Errorf("%s: line %d has %s where a number of 0 or more belongs", g.path, r.Line, field.Quote(g.cell(r, header)))
	}
	return v
}

func period(year int) string { return fmt.Sprint(year*10_000 + year + width) }

// abridged holds the first age of each group of the death rates, and groupLabels the groups of the counts.
var abridged, groupLabels = func() (ages []float64, labels []string) {
	ages = []float64{0, 1}
	for age := width; age < groups*width; age += width {
		ages, labels = append(ages, float64(age)), append(labels, fmt.Sprintf("%d-%d", age-width, age-1))
	}
	return ages, append(labels, fmt.Sprintf("%d+", (groups-1)*width))
}()

func (l *lookup) deathRates(g *grid, year int) []float64 {
	rates := make([]float64, len(abridged))
	for i, age := range abridged {
		rates[i] = l.number(g, strconv.Itoa(int(age)), period(year))
	}
	return rates
}

func (l *lookup) counts(g *grid, year int) []float64 {
	counts := make([]float64, groups)
	for i, label := range groupLabels {
		counts[i] = l.number(g, label, strconv.Itoa(year))
	}
	return counts
}

func (l *lookup) fertility(totals, shares *grid, year int) []float64 {
	fertility, tfr := make([]float64, groups), l.number(totals, "", period(year))
	for i := 15 / width; i < kept/width; i++ {
		fertility[i] = tfr * l.number(shares, groupLabels[i], period(year)) / (100 * width)
	}
	return fertility
}

type tables struct{ counts, deaths, shares, tfr, srb *grid }

// World reads every country in every period, at ages 0 to 49.
func World(folder string, rule demog.AxRule) ([]*demog.Population, error) {
	atlas, err := ReadAtlas(folder)
	if err != nil {
		return nil, err
	}
	var t tables
	for i, into := range []**grid{&t.counts, &t.deaths, &t.shares, &t.tfr, &t.srb} {
		if *into, err = readGrid(filepath.Join(folder, Files[i+1].Name)); err != nil {
			return nil, err
		}
	}
	var world []*demog.Population
	for _, code := range t.counts.places {
		// Every place in one table must be in the others, so that a file that
		// was cut short cannot pass for a smaller world.
		place, listed := atlas[code]
		if !listed {
			return nil, fmt.Errorf("%s has no row for place %s", filepath.Join(folder, Files[0].Name), code)
		}
		if place.Sum {
			continue
		}
		for year := firstYear; year < lastYear; year += width {
			name := t.tfr.cell(t.tfr.rows[[2]string{code, ""}], "name")
			p, err := t.population(code, year, rule, place.About(name, year))
			if err != nil {
				return nil, fmt.Errorf("%s %d-%d: %w", name, year, year+width, err)
			}
			world = append(world, p)
		}
	}
	for _, code := range t.tfr.places {
		if !slices.Contains(t.counts.places, code) {
			return nil, fmt.Errorf("%s has no rows for place %s", t.counts.path, code)
		}
	}
	if world == nil {
		return nil, fmt.Errorf("%s lists no countries", filepath.Join(folder, Files[0].Name))
	}
	return world, nil
}

func (t tables) population(code string, year int, rule demog.AxRule, about []demog.Option) (*demog.Population, error) {
	l := lookup{code: code}
	rates, counts, fertility := l.deathRates(t.deaths, year), l.counts(t.counts, year), l.fertility(t.tfr, t.shares, year)
	srb := l.number(t.srb, "", period(year))
	if l.err != nil {
		return nil, l.err
	}
	life, err := demog.LifeTableFromRates(abridged, rates, demog.WithAxRule(rule))
	if err != nil {
		return nil, err
	}
	model, err := life.Leslie(fertility, srb, append(about, demog.WithUnit("thousand women"), demog.WithNote(fmt.Sprintf("The year %d stands for the period %d-%d.", year, year, year+width)))...)
	if err != nil {
		return nil, err
	}
	whole, err := model.With(counts)
	if err != nil {
		return nil, err
	}
	return whole.Below(kept), nil
}
