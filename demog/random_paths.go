package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Paths is many random futures of one census in an [Environment]. [Environment.ProjectPaths] makes one.
//
// The paths are not kept. Each method runs them again from their seed, and holds only their present step.
type Paths struct {
	environment  *Environment
	start        *Population
	steps, paths int
	seed         uint64
	custom       *[]CustomMeasure // the user's own; a pointer, so that Paths can be compared with ==
}

// ProjectPaths follows some counts along many random paths.
// If the environment is a Markov chain, the first matrix is drawn with its long-run chance.
//
//	weather.ProjectPaths(counts, demog.Random{Steps: 50, Paths: 5000, Seed: 1})
func (e *Environment) ProjectPaths(counts []float64, r Random) *Paths {
	if r.Steps < 1 || r.Paths < 1 {
		refuse("ProjectPaths needs both Steps and Paths, as in demog.Random{Steps: 50, Paths: 1000, Seed: 1}")
	}
	return e.paths(counts, r)
}

func (e *Environment) paths(counts []float64, r Random) *Paths {
	n := e.mean.n
	checkSteps(r.Steps, 1)
	mostPaths := maxCells / (2*n + 16)
	if r.Paths < 1 || r.Paths > mostPaths || float64(r.Steps)*float64(r.Paths) > 2e9 {
		refuse("%d paths of %d steps are too many draws, or none: the limits here are %d paths, and 2000000000 draws", r.Paths, r.Steps, mostPaths)
	}
	if len(counts) != n {
		refuse("there are %d counts, but the models have %d groups", len(counts), n)
	}
	return &Paths{environment: e, start: Must(e.mean.With(counts)), steps: r.Steps, paths: r.Paths, seed: r.Seed, custom: new([]CustomMeasure)}
}

// Steps returns the number of steps.
func (p *Paths) Steps() int { return p.steps }

// Years returns the time of every step, in years from the census. If a step has no length in years, it returns the steps.
func (p *Paths) Years() []float64 { return seq.Spaced(0, p.start.model.Ages().Width(), p.steps+1) }

// At returns the population of every path after a number of steps. Each has the mean matrix as its model.
// A path that has died out is listed as left out.
func (p *Paths) At(step int) Collection {
	if step < 0 || step > p.steps {
		refuse("there is no step %d: these paths have steps 0 to %d", step, p.steps)
	}
	w := p.begin(p.paths)
	for range step {
		w.step()
	}
	c := Collection{custom: *p.custom}
	for k := range p.paths {
		reason := attempt(func() { c.members = append(c.members, w.population(k).asMember()) })
		if reason != "" {
			c.left = append(c.left, leftOut(undescribed.named(fmt.Sprint("Path ", k+1)), reason))
		}
	}
	return c
}

// Last returns the population of every path at the end: see [Paths.At].
func (p *Paths) Last() Collection { return p.At(p.steps) }

// Using makes measures of your own known by their keys, for [Paths.Measures]. See [NewMeasure].
func (p *Paths) Using(measures ...CustomMeasure) *Paths {
	c := *p
	custom := withCustom(*p.custom, measures)
	c.custom = &custom
	return &c
}

// Measures returns a row for each step, and for each key of [Keys] its median over the paths.
// A cell is empty unless the measure is defined in every path. For each path's own values, use [Paths.At].
func (p *Paths) Measures(keys ...string) *display.Table {
	if len(keys) == 0 {
		refuse("name at least one measure, such as \"total\"")
	}
	wanted := seq.Map(keys, func(key string) measure { return lookUp(key, *p.custom) })
	columns := make([][]float64, len(wanted))
	t := p.table(fmt.Sprintf("Medians of %d paths", p.paths), "").Blanks()
	w := p.begin(p.paths)
	for step := range p.steps + 1 {
		if step > 0 {
			w.step()
		}
		samples := sampleAll(wanted, p.paths, func(k int) member { return w.population(k).asMember() })
		for k, s := range samples {
			median := math.NaN()
			if s.reason == "" {
				slices.Sort(s.values)
				median = stat.Quantile(0.5, stat.Empirical, s.values, nil)
			} else {
				t = t.Annotate(notes.Remarkf("%s is not defined in some paths, because %s.", wanted[k].name(), s.reason))
			}
			columns[k] = append(columns[k], median)
		}
	}
	for k, m := range wanted {
		t = t.Column(m.key, columns[k]).Label(m.key, m.label, m.unit(p.start.asMember()))
	}
	return t.RowsBy()
}

func (p *Paths) table(title, unit string) *display.Table {
	ages := p.start.model.Ages()
	from := p.environment.from
	t := from.stepTable(title)
	if from.description().whom != unstated { // people, of whom a reader may expect migrants
		t = t.Annotate(notes.Note{Text: "There are no migrants.", Severity: notes.Caption})
	}
	return ages.covering(t).Index("Time ("+ages.timeUnit()+")", p.Years()).Unit(unit)
}

// totalUnit says whom the totals count. Their scale is that of the counts, which is not known.
func (p *Paths) totalUnit() string {
	if counted := p.environment.from.description().whom; counted != unstated {
		return "Total, " + counted.only()
	}
	return "Total"
}

// Quantiles returns quantiles of the total at each step, in columns such as "2.5%". The default ones are those of a fan chart.
// Each is the total of one of the paths, as R's quantile gives with type = 1.
func (p *Paths) Quantiles(at ...float64) *display.Table {
	if at == nil {
		at = []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}
	}
	if !(floats.Min(at) >= 0 && floats.Max(at) <= 1) || floats.HasNaN(at) {
		refuse("a quantile is a share from 0 to 1, and these are %v", at)
	}
	columns := make([][]float64, len(at))
	p.eachStep(p.paths, func(totals []float64) {
		slices.Sort(totals)
		for k, share := range at {
			columns[k] = append(columns[k], stat.Quantile(share, stat.Empirical, totals, nil))
		}
	})
	t := p.table(fmt.Sprintf("Quantiles of %d paths", p.paths), p.totalUnit())
	for k, share := range at {
		t = t.Column(fmt.Sprintf("%.6g%%", 100*share), columns[k])
	}
	return t
}

// ChanceBelow returns the "Chance" that the total has been below a threshold at some census up to each step:
// the risk of quasi-extinction. "Low" to "High" is Wilson's 95% interval for that chance.
func (p *Paths) ChanceBelow(threshold float64) *display.Table {
	checkFactor("the threshold", threshold)
	fallen := make([]bool, p.paths)
	count := 0
	var chances, lows, highs []float64
	p.eachStep(p.paths, func(totals []float64) {
		for k, total := range totals {
			if total < threshold && !fallen[k] {
				fallen[k] = true
				count++
			}
		}
		low, high := random.Wilson(count, p.paths)
		chances = append(chances, float64(count)/float64(p.paths))
		lows = append(lows, low)
		highs = append(highs, high)
	})
	t := p.table(fmt.Sprintf("Chance of having fallen below %v", threshold), "Chance")
	return t.Column("Chance", chances).Column("Low", lows).Column("High", highs)
}

// Totals keeps the first paths, and returns a column for each.
func (p *Paths) Totals(paths int) *display.Table {
	if paths < 1 || paths > min(p.paths, 10_000) {
		refuse("from 1 to %d paths can be kept, not %d", min(p.paths, 10_000), paths)
	}
	checkSteps(p.steps, paths)
	var rows [][]float64
	p.eachStep(paths, func(totals []float64) { rows = append(rows, slices.Clone(totals)) })
	names := seq.Of(paths, func(k int) string { return fmt.Sprint("Path ", k+1) })
	return addByAge(p.table("Some paths", p.totalUnit()), Ages{n: paths, labels: names}, rows)
}

// Table returns the [Paths.Quantiles].
func (p *Paths) Table() *display.Table { return p.Quantiles() }

// Show shows the quantiles.
func (p *Paths) Show() { p.Table().Show() }

// String returns the quantiles as aligned text.
func (p *Paths) String() string { return p.Table().String() }

// Notes returns the warnings about the models.
func (p *Paths) Notes() []string { return p.environment.Notes() }
