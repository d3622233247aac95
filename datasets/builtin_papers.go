package datasets

import (
	"slices"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
	"github.com/ergodic/ergodic/internal/seq"
)

const sourceEdiev = "Ediev (2003), On monotonic convergence to stability, Demographic Research 8(2)"

// printedTable adds one column for each name, from rows of printed numbers.
func printedTable(t *display.Table, rows [][]float64, names ...string) *display.Table {
	for j, name := range names {
		column := make([]float64, len(rows))
		for i, row := range rows {
			column[i] = row[j]
		}
		t = t.Column(name, column)
	}
	return t
}

// CohenTable1 returns table 1 of Cohen (1979) as printed: Sₜ and Rₜ for [US1965], in thousands, for t = 1…18.
func CohenTable1() *display.Table {
	t := display.NewTable("Cohen's table 1, as printed").Index("Step", seq.Spaced(1, 1, len(cohenTable1))).
		Unit("Number (thousand women)").Source("Cohen (1979), The cumulative distance from an observed to a stable age structure")
	return printedTable(t, cohenTable1, "S 0–14", "S 15–29", "S 30–44", "R 0–14", "R 15–29", "R 30–44")
}

// EdievTable returns table "A1", "A2", "A3" or "8.3" of Ediev (2003) as printed,
// misprint included. "A1 corrected" has 0.000089 for the 0.00089 of 2035, as its own percentage implies. The first three have the columns "Kullback", "Abs", "Abs²" and
// "Abs⁴", and the same with " %" after them. Table 8.3 is labelled as [USWomen] is,
// with its last row repeated as a column so that it is square.
func EdievTable(name string) *display.Table {
	t := display.NewTable("Ediev's table " + name + ", as printed").Source(sourceEdiev)
	if name == "8.3" {
		last := edievTable83[len(usGroups)]
		names := append(slices.Clone(usGroups[:]), allUSWomen)
		return printedTable(t.Rows("Population", names...), edievTable83, usGroups[:]...).
			Column(allUSWomen, append(slices.Clone(last), 0)).Digits(2)
	}
	rows, known := map[string][][]float64{"A1": edievA1, "A2": edievA2, "A3": edievA3, "A1 corrected": edievA1}[name]
	if name == "A1 corrected" {
		const year2035 = 10
		rows = slices.Clone(rows)
		rows[year2035] = slices.Concat([]float64{rows[year2035][0] / 10}, rows[year2035][1:])
	}
	if !known {
		panic(refusal.New("datasets", `Ediev's tables are "A1", "A1 corrected", "A2", "A3" and "8.3", not %q`, name))
	}
	return printedTable(t.Index("Year", seq.Spaced(1985, 5, len(rows))), rows,
		"Kullback", "Abs", "Abs²", "Abs⁴", "Kullback %", "Abs %", "Abs² %", "Abs⁴ %")
}

// Austria1985FittedToEdiev returns [Austria1985] with its childbearing and its counts at ages 0-49 fitted to Ediev's
// table A1. It is an estimate of the inputs that he used, and no independent data. It predicts his tables A2 and A3.
func Austria1985FittedToEdiev() *demog.Population {
	return Austria1985().FitDistances(EdievTable("A1 corrected"), demog.Kullback, demog.Absolute, demog.Power(2), demog.Power(4)).
		Named("Austria 1985, fitted to Ediev's table A1")
}

// EdievStandard returns Ediev's standard pattern of potentials for groups of 1 year
// (his table 8.1) or 5 years (table 8.2). It comes from Brass models with a life expectancy of 65 and no growth.
func EdievStandard(width int) *demog.Standard {
	u := edievU5
	v := edievV5
	table := "8.2"
	if width == 1 {
		u = edievU1
		v = edievV1
		table = "8.1"
	} else if width != 5 {
		panic(refusal.New("datasets", "Ediev's standard has age groups of 1 or 5 years, not %d", width))
	}
	return demog.Must(demog.NewStandard(u, v, demog.WithWidth(float64(width)), demog.WithName("Ediev's table "+table), demog.WithSource(sourceEdiev)))
}
