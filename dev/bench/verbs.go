package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/display"
)

// A verb is one call on a long table of places, years and ages. other has a row for each place and year.
type verb struct {
	name string
	call func(long, other *display.Table) *display.Table
}

// timedVerbs begins with those that pandas does too, in the order of its job.
var timedVerbs = []verb{
	{"GroupBy, Sum", func(t, _ *display.Table) *display.Table { return t.GroupBy("place", "year").Sum("women") }},
	{"JoinBy", func(t, other *display.Table) *display.Table { return t.JoinBy(other, "place", "year") }},
	{"Wide", func(t, _ *display.Table) *display.Table { return t.Wide("year", "women") }},
	{"Sort", func(t, _ *display.Table) *display.Table { return t.Sort("age", "-women") }},
	{"Top", func(t, _ *display.Table) *display.Table { return t.Top(10, "women") }},
	{"Filter", func(t, _ *display.Table) *display.Table { return t.Filter("age", "!=", "0-4") }},
	{"Gather", func(t, _ *display.Table) *display.Table { return t.Gather("what", "value", "year", "women") }},
	{"Stack", func(t, _ *display.Table) *display.Table { return t.Stack(t) }},
	{"Join", func(t, _ *display.Table) *display.Table {
		return t.RowsBy("place", "year", "age").Join(t.RowsBy("place", "year", "age"))
	}},
	{"FillDown", func(t, _ *display.Table) *display.Table { return t.FillDown("place", "age") }},
	{"Split, AsNumbers", func(t, _ *display.Table) *display.Table { return t.Split("age", "-", "from", "to").AsNumbers("from") }},
	{"JoinBy, few matching", func(t, other *display.Table) *display.Table { return t.JoinBy(other.Head(10), "place", "year") }},
	{"Compute in groups", func(t, _ *display.Table) *display.Table {
		return t.GroupBy("place").Compute("x", func(r display.Row) float64 { return r.Rank("women") + r.CumSum("women") - r.Lag(1).Number("women") })
	}},
}

// comparedColumns has, for the verbs that pandas does too, the column that comes last in its result.
var comparedColumns = map[string]string{"GroupBy, Sum": "women", "JoinBy": "gdp", "Wide": "2049"}

// compareVerbs times the verbs at two sizes, to show that their time and memory are in proportion, and three of them beside pandas.
// It runs on one thread, which the garbage collector shares.
func compareVerbs(python string, rounds int) error {
	folder, err := os.MkdirTemp("", "ergodic-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	quarter, _, err := timeVerbs(folder, 250_000, rounds)
	if err != nil {
		return err
	}
	whole, answers, err := timeVerbs(folder, 1_000_000, rounds)
	if err != nil {
		return err
	}
	theirs, about, err := timePeersVerbs(python, folder, rounds, answers)
	if err != nil {
		return err
	}

	n := len(timedVerbs)
	var names []string
	for _, v := range timedVerbs {
		names = append(names, v.name)
	}
	ratio := func(a, b []float64) []float64 { return floats.DivTo(make([]float64, n), a, b) }
	display.NewTable("A million rows").Rows("Verb", names...).
		Column("ms", whole.milliseconds).Column("× a quarter's", ratio(whole.milliseconds, quarter.milliseconds)).
		Column("MB allocated", whole.megabytes).Column("× a quarter's MB", ratio(whole.megabytes, quarter.megabytes)).
		Column("pandas, ms", theirs).Column("× pandas", ratio(whole.milliseconds, theirs)).
		Significant(3).Blanks().Note(runtime.Version() + "; " + about + ".").Show()
	return nil
}

// costs holds a number for each verb.
type costs struct{ milliseconds, megabytes []float64 }

// timeVerbs writes the two tables into a folder, and times each verb. An answer is a number of rows, and the sum of a column.
func timeVerbs(folder string, rows, rounds int) (c costs, answers [][]float64, err error) {
	long, other, err := verbTables(folder, rows)
	if err != nil {
		return c, nil, err
	}
	for _, v := range timedVerbs {
		best := math.Inf(1)
		var before, after runtime.MemStats
		var result *display.Table
		for range rounds {
			runtime.GC()
			runtime.ReadMemStats(&before)
			start := time.Now()
			result = v.call(long, other)
			best = min(best, time.Since(start).Seconds())
			runtime.ReadMemStats(&after)
		}
		c.milliseconds = append(c.milliseconds, 1000*best)
		c.megabytes = append(c.megabytes, float64(after.TotalAlloc-before.TotalAlloc)/1e6)
		if column, compared := comparedColumns[v.name]; compared {
			answers = append(answers, []float64{float64(result.Len()), floats.Sum(result.Values(column))})
		}
	}
	return c, answers, nil
}

// timePeersVerbs returns pandas' milliseconds for each verb, or NaN where it has no such job.
func timePeersVerbs(python, folder string, rounds int, ours [][]float64) (milliseconds []float64, about string, err error) {
	milliseconds = make([]float64, len(timedVerbs))
	floats.AddConst(math.NaN(), milliseconds)
	for round := range rounds {
		peer, err := peerJob(python, "verbs", folder)
		if err != nil {
			return nil, "", err
		}
		for k, row := range peer.Answers {
			if gap := worstGap(ours[k:k+1], [][]float64{row[1:]}); !(gap < 1e-9) {
				return nil, "", fmt.Errorf("%s differs from pandas' by %.2g", timedVerbs[k].name, gap)
			}
			if round == 0 || 1000*row[0] < milliseconds[k] {
				milliseconds[k] = 1000 * row[0]
			}
		}
		about = peer.About
	}
	return milliseconds, about, nil
}

// verbTables writes and reads a table of 100 years and 20 ages for each place, and another by place and year.
// The rows of both are shuffled, since sorted ones are the easy case.
func verbTables(folder string, rows int) (long, other *display.Table, err error) {
	const years, ages = 100, 20
	random := rand.New(rand.NewPCG(1, 2))
	longText := bytes.NewBufferString("place,year,age,women\n")
	for _, i := range random.Perm(rows) {
		age := 5 * (i % ages)
		fmt.Fprintf(longText, "Place %d,%d,%d-%d,%.4f\n", i/(years*ages), 1950+i/ages%years, age, age+4, 5000*random.Float64())
	}
	otherText := bytes.NewBufferString("place,year,gdp\n")
	for _, i := range random.Perm(rows / ages) {
		fmt.Fprintf(otherText, "Place %d,%d,%.4f\n", i/years, 1950+i%years, 5000*random.Float64())
	}
	read := func(name string, content *bytes.Buffer) (*display.Table, error) {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, content.Bytes(), 0o600); err != nil {
			return nil, err
		}
		return datasets.ReadTable(path)
	}
	long, errLong := read("long.csv", longText)
	other, errOther := read("other.csv", otherText)
	return long, other, errors.Join(errLong, errOther)
}
