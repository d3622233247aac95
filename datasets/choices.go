package datasets

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/refusal"
)

// choose makes a choice about the files: all of them, or the one that In has just named.
func (s Source) choose(change func(*table.Choice)) Source {
	if s.in == nil {
		change(&s.choice)
		return s.fresh()
	}
	one := table.Choice{In: *s.in}
	change(&one)
	s.scoped = append(slices.Clip(s.scoped), one)
	s.in = nil
	return s.fresh()
}

// give makes a choice about the population as a whole.
func (s Source) give(change func(*vital.Given)) Source {
	if s.in != nil {
		panic(refusal.New("datasets", "%v", errDanglingIn))
	}
	change(&s.given)
	return s
}

var errDanglingIn = errors.New("after In (or --in) must come the Place, Year, Where, Column, Age, Sheet, Decimal or Settings that is for that file")

// In makes the next choice one for a single file, or a single sheet of a workbook:
// In("deaths.csv").Column("value", "deaths"). That choice is Place, Year, Where, Column, Age, Sheet, Decimal or Settings.
func (s Source) In(file string) Source {
	if s.in != nil {
		panic(refusal.New("datasets", "%v", errDanglingIn))
	}
	s.in = &file
	return s
}

// Place picks a country or region by its name or code, in any letter case. Where
// files name it differently, give each name: Place("Norway", "NO").
func (s Source) Place(name string, others ...string) Source {
	return s.choose(func(c *table.Choice) { c.Places = append([]string{name}, others...) })
}

// Year picks a year, or the period that holds it. To join files of different
// years on purpose, give each: a file then supplies the first of them that it has.
// A population is of one year, so it is an error if that passes over a year altogether.
func (s Source) Year(year int, others ...int) Source {
	return s.choose(func(c *table.Choice) { c.Years = append([]int{year}, others...) })
}

// Where keeps the rows in which a column has the given value, for choices other
// than place, year and sex: Where("Variant", "High").
func (s Source) Where(column, value string) Source {
	return s.choose(func(c *table.Choice) {
		c.Where = append(slices.Clip(c.Where), layout.Pair{Header: column, Value: value})
	})
}

// Column reads a column as if it had another header: Column("Kvinnor",
// "population"), Column("ASFR", "fertility per 1000") or Column("mx", "ignore").
// It also states what a header leaves unsaid: Column("x", "age in days"), or Column("B", "births in 5 years").
// "mx#2" is the second column named mx, and "#2" the second column of all, with or without a header. The header
// "value" stands for all the columns, such as Female or 2020, that leave their quantity unsaid.
func (s Source) Column(header, meaning string) Source {
	return s.choose(func(c *table.Choice) {
		c.Renames = append(slices.Clip(c.Renames), layout.Pair{Header: header, Value: meaning})
	})
}

// Age says which age group a label stands for: Age("Säuglinge", "0") or Age("oldest", "85+").
// The age may also be "total", "unknown" or "ignore".
func (s Source) Age(label, age string) Source {
	return s.choose(func(c *table.Choice) {
		c.Ages = append(slices.Clip(c.Ages), layout.Pair{Header: strings.TrimSpace(label), Value: age})
	})
}

// Settings gives the form of the files, as to [ReadTable]: Settings(datasets.Lines(22, 40), datasets.Encoding("cp949")).
// The table that they leave is then read like any other file.
func (s Source) Settings(settings ...Setting) Source {
	all := combine(settings)
	return s.choose(func(c *table.Choice) {
		c.Form = c.Form.With(all.form)
		c.Sheet = cmp.Or(all.sheet, c.Sheet)
		c.Decimal = cmp.Or(all.decimal, c.Decimal)
	})
}

// Sheet picks one sheet of a workbook, or one object of a file of R's.
func (s Source) Sheet(name string) Source { return s.Settings(Sheet(name)) }

// Decimal gives the decimal mark, "." or ",", for a file in which 1.234 or 1,234
// could be read both ways.
func (s Source) Decimal(mark string) Source { return s.Settings(Decimal(mark)) }

// Sex picks demog.Female, demog.Male or demog.Both. The default is females.
func (s Source) Sex(sex demog.Sex) Source {
	s = s.give(func(g *vital.Given) { g.Sex = vital.SexOf(sex) })
	if s.un != nil { // the UN's men are in files of their own
		return s.fresh()
	}
	return s
}

// BothSexes makes the members of a collection [demog.People], and has [Source.Reading] show what is taken for them.
func (s Source) BothSexes() Source {
	if s.given.BothSexes {
		return s
	}
	s = s.give(func(g *vital.Given) { g.BothSexes = true })
	if s.un != nil { // the UN's men are in files of their own
		return s.fresh()
	}
	return s
}

// SRB sets the sex ratio at birth, in boys per girl. The default is the files'
// own, or else 1.05. Use 0 if fertility counts daughters only.
func (s Source) SRB(ratio float64) Source {
	if !(ratio >= 0) || math.IsInf(ratio, 0) {
		panic(refusal.New("datasets", "the sex ratio at birth is boys per girl, such as 1.05, not %v", ratio))
	}
	return s.give(func(g *vital.Given) { g.SRB = &ratio })
}

// Radix gives the number alive at the first age of a column of person-years (Lx),
// where that is not a power of ten.
func (s Source) Radix(births float64) Source {
	if !(births > 0) || math.IsInf(births, 0) {
		panic(refusal.New("datasets", "the radix is a positive number, such as 100000, not %v", births))
	}
	return s.give(func(g *vital.Given) { g.Radix = births })
}

// AxRule chooses how death rates, qx or lx become a life table: demog.Greville or
// demog.Midpoint. The default is the file's own ax, and Greville's rule where it has none.
func (s Source) AxRule(rule demog.AxRule) Source {
	return s.give(func(g *vital.Given) { g.AxRule = &rule })
}

// Counts gives the number in each of the model's age groups, in place of any
// counts in the files.
func (s Source) Counts(counts ...float64) Source {
	return s.give(func(g *vital.Given) { g.Counts = append([]float64{}, counts...) })
}

// Breeding says when the census falls, for a table of lx and births at exact ages.
type Breeding int

const (
	// PostBreeding is a pulse of births just before the census, whose first group is newborns. It is the default for an ecologist's table.
	PostBreeding = Breeding(vital.PostBreeding)
	// PreBreeding is a pulse just after the census, whose first group is nearly one step old.
	PreBreeding = Breeding(vital.PreBreeding)
	// BirthFlow is births all the year round, as people's are. It is the default for any other table.
	BirthFlow = Breeding(vital.BirthFlow)
)

// String says when the census falls.
func (b Breeding) String() string {
	names := map[Breeding]string{PostBreeding: "post-breeding census", PreBreeding: "pre-breeding census", BirthFlow: "birth flow"}
	return cmp.Or(names[b], "breeding not stated")
}

// Breeding chooses between births in a pulse, before or after the census, and a steady flow.
func (s Source) Breeding(when Breeding) Source {
	if when < PostBreeding || when > BirthFlow {
		panic(refusal.New("datasets", "breeding is datasets.PostBreeding, datasets.PreBreeding or datasets.BirthFlow"))
	}
	return s.give(func(g *vital.Given) { g.Breeding = vital.Breeding(when) })
}

// BirthMatrix says which part of a matrix is births, clones included. The NRR, generation
// times and momentum need that: Open("A.csv").BirthMatrix(Open("F.csv")).
func (s Source) BirthMatrix(births Source) Source {
	s.births = &births
	return s.give(func(*vital.Given) {})
}

// FirstRowIsBirths says that the whole first row of a matrix is births, and no other entry.
func (s Source) FirstRowIsBirths() Source {
	return s.give(func(g *vital.Given) { g.FirstRow = true })
}
