package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// Some headers name two things, one in demography and another in a neighbouring
// field. This file lets the values say which, or else leaves the column unused.

func (t *Table) identify() error {
	var err error
	if t.ByNames {
		err = t.identifyByNames()
	} else {
		err = t.identifyByValues()
	}
	if err != nil || slices.ContainsFunc(t.columns, func(c *Column) bool { return c.Quantity.Named() }) {
		return err
	}
	if t.layout.Age >= 0 && len(t.columns) > 0 {
		if cells := t.columns[0].cells; !slices.ContainsFunc(cells, func(c cell) bool { return isAge(c.age) }) {
			return unsure{t.notAnAge(cells[0].row.Line, cells[0].age)}
		}
	}
	return unsure{notUnderstood{t}}
}

// identifyByNames takes each header at its word, and leaves unused any that does not say what it holds.
func (t *Table) identifyByNames() error {
	for _, c := range t.columns {
		switch c.Quantity {
		case meaning.LowerLx:
			c.Quantity = meaning.Survivors
		case meaning.UpperLx:
			c.Quantity = meaning.PersonYears
		case meaning.ShoutedLx:
			return c.eitherLx()
		case meaning.People, meaning.OneSex, meaning.Figures:
			people := c.Quantity == meaning.People && !c.headerIs("n") // n is also the width of a group
			besideRates := c.Quantity == meaning.OneSex && t.layout.NamesQuantities() && !c.isLoneTotal()
			if people || besideRates || c.Chosen && c.Quantity != meaning.Figures {
				c.Quantity = meaning.Counts
			} else {
				c.Quantity = meaning.Unknown
			}
		}
	}
	return nil
}

func (t *Table) identifyByValues() error {
	for _, c := range t.columns {
		if c.Quantity == meaning.LowerLx || c.Quantity == meaning.UpperLx || c.Quantity == meaning.ShoutedLx {
			if err := c.tellLx(); err != nil {
				return err
			}
		}
	}
	t.dropCommutation()
	for _, tell := range []func(*Column){(*Column).tellPeople, (*Column).tellSymbols, (*Column).detectBirthPulse, (*Column).tellThousands} {
		for _, c := range t.columns {
			tell(c)
		}
	}
	return nil
}

// beside returns the first other column of the same people that has one of the quantities, or nil.
func (c *Column) beside(quantities ...meaning.Quantity) *Column {
	for _, q := range quantities {
		for _, other := range c.Table.Columns(q) {
			if other != c && (other.Sex == c.Sex || other.Sex == "" || c.Sex == "") {
				return other
			}
		}
	}
	return nil
}

// tellPeople reads "Women" or "Female" as those people themselves, if nothing says that
// the table is of something else, and its numbers are those of a population.
func (c *Column) tellPeople() {
	l := c.Table.layout
	byName := c.open != meaning.Unknown && !c.Chosen && c.Quantity == meaning.Counts && l.Doubtful
	if !c.Quantity.Open() && !byName {
		return
	}
	groups := c.numbers()
	people := c.open == meaning.People || c.Chosen && c.Quantity != meaning.Figures
	switch {
	case !c.Chosen && c.headerIs("n") && likeWidths(groups):
		c.Quantity = meaning.Unused
	case l.Foreign && !c.Chosen, c.Quantity == meaning.Figures && l.Says.Quantity != meaning.People, c.Per > 100, len(groups) == 0, c.isLoneTotal():
		c.Quantity = meaning.Unknown
	case l.NamesQuantities():
		c.Quantity = meaning.Counts
	case people && largest(groups) >= 1:
		c.Quantity = meaning.Counts
		if likeDeaths(groups) {
			c.notes = append(c.notes, notes.Warningf("%s is read as the population, but its ages look more like those of deaths; if that is so, say %s", field.Quote(c.Header), c.Call("deaths")))
		}
	case byName && largest(groups) > 20 && !likeDeaths(groups):
	case likePopulation(groups):
		c.Quantity = meaning.Counts
		c.note("the numbers under %s are read as those people themselves, the population; if they are something else, say so with %s", field.Quote(c.Header), HowColumn)
	default:
		c.Quantity, c.notes = meaning.Unknown, nil
	}
}

// isLoneTotal reports a column "Total" among columns that are not of the sexes, so that it could be a total of anything.
func (c *Column) isLoneTotal() bool {
	ofOneSex := func(other *Column) bool {
		return other.open != meaning.Unknown && other.Sex != meaning.Both && other.Sex != ""
	}
	return c.open == meaning.OneSex && c.headerIs("total insgesamt ensemble") && !c.Chosen && c.Table.layout.Says.Quantity == meaning.Unknown &&
		c.Table.layout.Unknown != nil && !slices.ContainsFunc(c.Table.columns, ofOneSex)
}

// tellSymbols settles Ex, nx, S and a column of percentages.
func (c *Column) tellSymbols() {
	if c.Chosen {
		return
	}
	switch lx := c.beside(meaning.Survivors); {
	case c.Quantity == meaning.Expectancy && strings.HasPrefix(c.Header, "E") && c.headerIs("ex") && c.beside(meaning.Deaths) != nil && largest(c.numbers()) > 200:
		c.Quantity = meaning.Exposure
	case c.Quantity == meaning.Counts && c.Per == 100 && slices.ContainsFunc(c.Table.Columns(meaning.Counts), func(other *Column) bool { return other.Per != 100 && other.Sex == c.Sex }):
		c.Quantity = meaning.Unused // percentages beside the counts themselves
	case c.Quantity == meaning.Counts && lx != nil && c.headerIs("n nx number individuals count") && proportional(c.numbers(), lx.numbers()):
		c.Quantity = meaning.Unused
		c.Table.note("%s follows %s, so it is the cohort that the life table was made from, and no census", field.Quote(c.Header), field.Quote(lx.Header))
	case c.Quantity == meaning.Deaths && lx != nil && c.headerIs("dx ndx") && c.beside(meaning.Exposure, meaning.Counts) == nil:
		c.Quantity = meaning.Unused
	case c.Quantity == meaning.Survival && likeSurvivors(c.numbers()) && c.beside(meaning.Births, meaning.Fertility, meaning.Daughters, meaning.DeathRates) == nil:
		c.Quantity = meaning.Unknown // it may be survival from birth
	}
}

// dropCommutation leaves out the actuaries' D, N and M, which are discounted survivors and
// their sums. A demographer's Dx, Nx and Mx are deaths, population and death rates.
func (t *Table) dropCommutation() {
	first := map[string][]Group{}
	for _, c := range t.columns {
		if c.Chosen || c.Quantity == meaning.PersonYears || c.Quantity == meaning.Unused || !c.headerIs("dx nx lx") {
			continue
		}
		if groups := c.numbers(); len(groups) > 2 {
			first[field.Fold(c.Header)[:1]] = groups
		}
	}
	same := func(a, b float64) bool { return math.Abs(a-b) <= 2e-3*b }
	d := first["d"]
	n := first["n"]
	l := first["l"]
	if d == nil {
		d = l // at the first age they are equal
	}
	if n != nil && d != nil && same(n[0].Value-n[1].Value, d[0].Value) || first["d"] != nil && l != nil && same(d[0].Value, l[0].Value) {
		for _, c := range t.columns {
			if !c.Chosen && c.headerIs("dx nx mx sx ax") && (c.Quantity == meaning.YearsOfDying || strings.ContainsAny(c.Header, "DNMS") && largest(c.numbers()) > 2) {
				c.Quantity = meaning.Unused
			}
		}
		t.note("D, N and M are an actuary's commutation columns, and are not used")
	}
}

// tellLx tells survivors (lx) from person-years (Lx). Letter case is often
// lost, so the values have the last word: survivors start at the radix, a power
// of ten, and person-years a little under the radix times the group's width.
func (c *Column) tellLx() error {
	shouted := c.Quantity == meaning.ShoutedLx
	written := meaning.PersonYears
	if c.Quantity == meaning.LowerLx {
		written = meaning.Survivors
	}
	c.Quantity = written
	if c.Chosen && !shouted {
		return nil
	}
	s, err := c.Series()
	if err != nil || len(s.Groups) < 2 || !(s.Groups[0].Value > 0) {
		return nil //nolint:nilerr // The fault is reported if the column is used.
	}
	first := s.Groups[0]
	_, fits := Radix(first)
	twin := c.beside(meaning.LowerLx, meaning.ShoutedLx, meaning.Survivors) != nil
	round := math.Abs(math.Remainder(leadingDigit(first.Value), 0.5)) < 1e-9 // as a radix of 5,000 is
	switch {
	case powerOfTen(first.Value):
		c.Quantity = meaning.Survivors
	case fits && !round && (s.Last().From >= 40 || twin) && (first.From == 0 || first.Width() > 2 && first.Width() < 8 && leadingDigit(first.Value) < 5):
		c.Quantity = meaning.PersonYears
	case shouted:
		return c.eitherLx()
	}
	if c.Quantity != written || shouted {
		c.note("the column %s starts at %s, so it is read as %s", field.Quote(c.Header), field.Plain(first.Value), c.Quantity)
	}
	return nil
}

func (c *Column) eitherLx() error {
	return fmt.Errorf(`the column %s may be survivors (lx) or person-years (Lx); call it "survivors" or "person-years", in the file or with %s`, field.Quote(c.Header), HowColumn)
}
