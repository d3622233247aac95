package display_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
)

// These tests hold the verbs against plain, slow loops over records, on random tables with awkward names and missing values.

// A record is one row. A missing text is "", and a missing number NaN.
type record struct {
	place, kind string
	year, x, w  float64
}

// The names of the columns look like a range, a falling order and a pair.
const place, kind, year, x, w = "a:b", "-kind", "Year=x", "x", "X"

var (
	awkwardPlaces = []string{"lx", "Lx", "a b", "a", "b", " a", "é", "<b>,\"", "NA", ""}
	awkwardKinds  = []string{"b", "b c", "c", "-c", "1990:2000", "C"}
)

// randomRecords returns rows that differ in their place, kind and year.
func randomRecords(random *rand.Rand) (records []record) {
	number := func() float64 {
		if random.IntN(6) == 0 {
			return math.NaN()
		}
		return float64(random.IntN(9)-2) * 0.1 // with ties, and sums that round
	}
	for _, p := range awkwardPlaces {
		for _, k := range awkwardKinds {
			for y := 1990.0; y < 1993; y++ {
				if random.IntN(4) == 0 {
					records = append(records, record{p, k, y, number(), math.Abs(number())})
				}
			}
		}
	}
	return shuffled(random, records)
}

func shuffled(random *rand.Rand, records []record) []record {
	return seq.Map(random.Perm(len(records)), func(i int) record { return records[i] })
}

func tableOfRecords(records []record) *display.Table {
	return display.NewTable("").
		TextColumn(place, seq.Map(records, func(r record) string { return r.place })...).
		TextColumn(kind, seq.Map(records, func(r record) string { return r.kind })...).
		Column(year, seq.Map(records, func(r record) float64 { return r.year })).
		Column(x, seq.Map(records, func(r record) float64 { return r.x })).
		Column(w, seq.Map(records, func(r record) float64 { return r.w }))
}

func recordsOf(t *display.Table) []record {
	places, kinds, years, xs, ws := t.Strings(place), t.Strings(kind), t.Values(year), t.Values(x), t.Values(w)
	return seq.Of(t.Len(), func(i int) record { return record{places[i], kinds[i], years[i], xs[i], ws[i]} })
}

func onRandomTables(t *testing.T, test func(t *testing.T, records []record, random *rand.Rand)) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 30))
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, randomRecords(random), random) })
	}
}

// same compares as text, in which NaN equals NaN.
func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if g, w := fmt.Sprintf("%#v", got), fmt.Sprintf("%#v", want); g != w {
		t.Errorf("%s:\ngot  %s\nwant %s", what, g, w)
	}
}

func nearly(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func keeping(records []record, keep func(record) bool) []record {
	return slices.DeleteFunc(append([]record{}, records...), func(r record) bool { return !keep(r) })
}

func TestFilterIsALoop(t *testing.T) {
	onRandomTables(t, func(t *testing.T, records []record, random *rand.Rand) {
		table, v := tableOfRecords(records), float64(random.IntN(5))*0.1
		for comparison, keep := range map[string]func(record) bool{
			"==": func(r record) bool { return r.x == v },
			"!=": func(r record) bool { return r.x < v || r.x > v },
			"<":  func(r record) bool { return r.x < v },
			"<=": func(r record) bool { return r.x <= v },
			">":  func(r record) bool { return r.x > v },
			">=": func(r record) bool { return r.x >= v },
		} {
			same(t, comparison, recordsOf(table.Filter(x, comparison, v)), keeping(records, keep))
		}
		a, b := records[0].place, records[1].place
		same(t, "== text", recordsOf(table.Filter(place, "==", a, b)), keeping(records, func(r record) bool { return r.place == a || r.place == b }))
		same(t, "!= text", recordsOf(table.Filter(place, "!=", a, b)), keeping(records, func(r record) bool { return r.place != a && r.place != b }))
		same(t, "!= numbers", recordsOf(table.Filter(year, "!=", 1990, 1992)), keeping(records, func(r record) bool { return r.year == 1991 }))
	})
}

func TestSortIsAStableSort(t *testing.T) {
	last := func(missing bool) int { return map[bool]int{true: 1}[missing] }
	onRandomTables(t, func(t *testing.T, records []record, _ *rand.Rand) {
		want := slices.Clone(records)
		slices.SortStableFunc(want, func(a, b record) int {
			return cmp.Or(last(a.place == "")-last(b.place == ""), cmp.Compare(strings.ToLower(a.place), strings.ToLower(b.place)), cmp.Compare(a.place, b.place),
				last(math.IsNaN(a.x))-last(math.IsNaN(b.x)), cmp.Compare(b.x, a.x))
		})
		same(t, "sorted", recordsOf(tableOfRecords(records).Sort(place, "-"+x)), want)
	})
}

func TestSummariesAreLoopsAndAddUpToTheWhole(t *testing.T) {
	onRandomTables(t, func(t *testing.T, records []record, _ *rand.Rand) {
		groups := tableOfRecords(records).GroupBy(place, kind)
		sums, counts, means := groups.Sum(x), groups.Count().Values("n"), groups.WeightedMean(w, x).Values(x)
		whole, rows := 0.0, 0
		for i, got := range sums.Values(x) {
			own := keeping(records, func(r record) bool { return r.place == sums.Strings(place)[i] && r.kind == sums.Strings(kind)[i] })
			sum, products, weights := math.NaN(), 0.0, 0.0
			for _, r := range keeping(own, func(r record) bool { return !math.IsNaN(r.x) }) {
				if math.IsNaN(sum) {
					sum = 0
				}
				sum += r.x
				if !math.IsNaN(r.w) {
					products += r.x * r.w
					weights += r.w
				}
			}
			nearly(t, "a sum", got, sum)
			nearly(t, "a count", counts[i], float64(len(own)))
			nearly(t, "a weighted mean", means[i], products/weights)
			rows += len(own)
			if !math.IsNaN(got) {
				whole += got
			}
		}
		same(t, "the rows of all groups", rows, len(records))
		nearly(t, "the sum of the sums", whole, tableOfRecords(records).GroupBy().Sum(x).Values(x)[0])
	})
}

// cellsByKey returns the numbers of a long table that are not missing, by the rest of their rows.
func cellsByKey(t *display.Table) map[string]float64 {
	cells := map[string]float64{}
	for i, value := range t.Values(x) {
		if !math.IsNaN(value) {
			cells[fmt.Sprintf("%q %q %q", t.Strings(place)[i], t.Strings(kind)[i], t.Strings(year)[i])] = value
		}
	}
	return cells
}

func TestGatherAndWideUndoEachOther(t *testing.T) {
	onRandomTables(t, func(t *testing.T, records []record, _ *rand.Rand) {
		long := tableOfRecords(records).Drop(w)
		for _, across := range []string{kind, year} {
			wide := long.Wide(across, x)
			back := wide.Gather(across, x, wide.Names()...)
			if got, want := cellsByKey(back), cellsByKey(long); !maps.Equal(got, want) {
				t.Errorf("across %s:\ngot  %v\nwant %v", across, got, want)
			}
			same(t, "wide again", back.Wide(across, x).CSV(), wide.CSV())
		}
	})
}

func TestJoinByIsALoop(t *testing.T) {
	onRandomTables(t, func(t *testing.T, records []record, random *rand.Rand) {
		// Every key has its exact twin here, or none in any letter case.
		others := keeping(shuffled(random, records), func(r record) bool { return r.year != 1991 })
		joined := tableOfRecords(records).Drop(w).JoinBy(tableOfRecords(others).Drop(x), place, kind, year)
		want := seq.Map(records, func(r record) record {
			if r.year == 1991 || r.place == "" {
				r.w = math.NaN()
			}
			return r
		})
		same(t, "joined", recordsOf(joined), want)
	})
}

func TestRowsKnowTheirGroupAsALoopDoes(t *testing.T) {
	onRandomTables(t, func(t *testing.T, records []record, _ *rand.Rand) {
		groups := tableOfRecords(records).GroupBy(place)
		of := func(f func(display.Row) float64) []float64 { return groups.Compute("new", f).Values("new") }
		lags := of(func(r display.Row) float64 { return r.Lag(1).Number(x) })
		leads := of(func(r display.Row) float64 { return r.Lag(-1).Number(x) })
		ranks := of(func(r display.Row) float64 { return r.Rank("-" + x) })
		running := of(func(r display.Row) float64 { return r.CumSum(x) })
		sums := of(func(r display.Row) float64 { return r.Sum(year) })
		positions := of(func(r display.Row) float64 { return float64(r.Position()) })
		none := []record{{x: math.NaN()}}
		for i, own := range records {
			inGroup := func(r record) bool { return r.place == own.place }
			before, after := keeping(records[:i], inGroup), keeping(records[i+1:], inGroup)
			rank, sum, years := 1+0*own.x, own.x, own.year
			for k, r := range slices.Concat(before, after) {
				years += r.year
				if r.x > own.x {
					rank++
				}
				if k < len(before) {
					sum += r.x
				}
			}
			nearly(t, "the lag", lags[i], slices.Concat(none, before)[len(before)].x)
			nearly(t, "the lead", leads[i], slices.Concat(after, none)[0].x)
			nearly(t, "the rank", ranks[i], rank)
			nearly(t, "the running sum", running[i], sum)
			nearly(t, "the group's sum", sums[i], years)
			nearly(t, "the position", positions[i], float64(len(before)+1))
		}
	})
}

func TestTheOrderOfRowsChangesNoResult(t *testing.T) {
	ratio := func(a, b float64) float64 { return a / b }
	onRandomTables(t, func(t *testing.T, records []record, random *rand.Rand) {
		first, second := tableOfRecords(records), tableOfRecords(shuffled(random, records))
		named := first.RowsBy(place, kind, year)
		for name, result := range map[string]func(*display.Table) *display.Table{
			"Sum":          func(t *display.Table) *display.Table { return t.GroupBy(place).Sum(x) },
			"Mean":         func(t *display.Table) *display.Table { return t.GroupBy(kind, year).Mean(x) },
			"Median":       func(t *display.Table) *display.Table { return t.GroupBy(kind).Median(x) },
			"SD":           func(t *display.Table) *display.Table { return t.GroupBy(kind).SD(x) },
			"WeightedMean": func(t *display.Table) *display.Table { return t.GroupBy(place).WeightedMean(w, x) },
			"Sort":         func(t *display.Table) *display.Table { return t.Sort(place, kind, year) },
			"Wide": func(t *display.Table) *display.Table {
				return t.Drop(w).Wide(year, x).Select("1990", "1991", "1992").Sort(place, kind)
			},
			"Join": func(t *display.Table) *display.Table {
				return named.Select(x).Join(t.RowsBy(place, kind, year).Select(w))
			},
			"Combine": func(t *display.Table) *display.Table {
				return named.Combine("ratio", t.RowsBy(place, kind, year), ratio)
			},
			"Rank": func(t *display.Table) *display.Table {
				return t.GroupBy(year).Compute("rank", func(r display.Row) float64 { return r.Rank(x) }).Sort(place, kind, year)
			},
		} {
			same(t, name, result(second).CSV(), result(first).CSV())
		}
	})
}
