package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// Paths is many futures of one census in an [Environment]. They are not kept: each method
// runs the same paths again from their seed, and holds only their present step.
type Paths struct {
	environment  *Environment
	start        *Population
	steps, paths int
	seed         uint64
}

// Project describes so many paths of so many steps from some counts. A Markov chain starts at its long-run chances.
func (e *Environment) Project(counts []float64, steps, paths int, seed uint64) *Paths {
	n := e.mean.n
	if checkSteps(steps, 1); paths < 1 || paths > maxCells/(2*n+16) || float64(steps)*float64(paths) > 2e9 {
		refuse("%d paths of %d steps are too many draws, or none: the limits here are %d paths, and 2000000000 draws", paths, steps, maxCells/(2*n+16))
	}
	if len(counts) != n {
		refuse("there are %d counts, but the models have %d groups", len(counts), n)
	}
	return &Paths{e, Must(e.mean.With(counts)), steps, paths, seed}
}

// each calls visit with the total of each of the first paths, at every step from 0.
func (p *Paths) each(paths int, visit func(totals []float64)) {
	const batch, span = 256, 16 // paths to a job, and steps between meetings
	n, logLambda := p.start.model.n, math.Log(p.environment.mean.lambda)
	process, ones := p.environment.process(n), linear.Ones(n)
	draws := seq.Of(paths, func(k int) random.Draws { return process.Draws(p.seed, k) })
	x, growth := slices.Repeat(linear.Shares(p.start.x), paths), make([]float64, paths)
	totals := seq.Of(min(span, p.steps+1), func(int) []float64 { return slices.Repeat([]float64{p.start.Total()}, paths) })
	report := progress("Simulating", (p.steps+span-1)/span, float64(paths)*float64(p.steps) > 1e7)
	visit(totals[0])
	for done := 0; done < p.steps; done += span {
		steps := totals[:min(span, p.steps-done)]
		parallel.Each((paths+batch-1)/batch, func(b int) {
			spare := make([]float64, n)
			for k := b * batch; k < min(paths, (b+1)*batch); k++ {
				for _, step := range steps {
					growth[k] += logLambda + draws[k].Advance(x[k*n:(k+1)*n], spare, ones, 1)
					step[k] = p.start.Total() * math.Exp(growth[k])
				}
			}
		})
		for _, step := range steps {
			visit(step)
		}
		report()
	}
}

func (p *Paths) table(title, unit string) *display.Table {
	ages := p.start.model.Ages()
	from := p.environment.from
	t := from.stepTable(title)
	if from.description().whom != unstated { // people, of whom a reader may expect migrants
		t = t.Annotate(notes.Note{Text: "There are no migrants.", Severity: notes.Caption})
	}
	return ages.covering(t).Index("Time ("+ages.timeUnit()+")", linear.Scaled(ages.Width(), seq.Spaced(0, 1, p.steps+1))).Unit(unit)
}

// totalUnit says whom the totals count. Their scale is that of the counts, which is not known.
func (p *Paths) totalUnit() string {
	if counted := p.environment.from.description().whom; counted != unstated {
		return "Total, " + counted.only()
	}
	return "Total"
}

// Quantiles returns the total at each step that each share of the paths is below, in columns such as "2.5%". The default shares are those of a fan chart.
func (p *Paths) Quantiles(at ...float64) *display.Table {
	if at == nil {
		at = []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}
	}
	if !(floats.Min(at) >= 0 && floats.Max(at) <= 1) || floats.HasNaN(at) {
		refuse("a quantile is a share from 0 to 1, and these are %v", at)
	}
	columns := make([][]float64, len(at))
	p.each(p.paths, func(totals []float64) {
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

// ChanceBelow returns the "Chance" that the total has been below a threshold at some census up to each step, with Wilson's 95% interval from "Low" to "High".
func (p *Paths) ChanceBelow(threshold float64) *display.Table {
	checkFactor("the threshold", threshold)
	const z = 1.959964
	fallen, count, n := make([]bool, p.paths), 0.0, float64(p.paths)
	var chance, low, high []float64
	p.each(p.paths, func(totals []float64) {
		for k, total := range totals {
			if total < threshold && !fallen[k] {
				fallen[k], count = true, count+1
			}
		}
		centre, reach := (count+z*z/2)/(n+z*z), z*math.Sqrt(count*(n-count)/n+z*z/4)/(n+z*z)
		chance, low, high = append(chance, count/n), append(low, max(0, centre-reach)), append(high, min(1, centre+reach))
	})
	return p.table(fmt.Sprintf("Chance of having fallen below %v", threshold), "Chance").Column("Chance", chance).Column("Low", low).Column("High", high)
}

// Totals keeps the first paths, and returns a column for each.
func (p *Paths) Totals(paths int) *display.Table {
	if paths < 1 || paths > min(p.paths, 10_000) {
		refuse("from 1 to %d paths can be kept, not %d", min(p.paths, 10_000), paths)
	}
	checkSteps(p.steps, paths)
	var rows [][]float64
	p.each(paths, func(totals []float64) { rows = append(rows, slices.Clone(totals)) })
	return addByAge(p.table("Some paths", p.totalUnit()), Ages{n: paths, labels: seq.Of(paths, func(k int) string { return fmt.Sprint("Path ", k+1) })}, rows)
}

// Table returns the [Paths.Quantiles].
func (p *Paths) Table() *display.Table { return p.Quantiles() }

// Show shows the quantiles.
func (p *Paths) Show() { p.Table().Show() }

// String returns the quantiles as aligned text.
func (p *Paths) String() string { return p.Table().String() }

// Notes returns the warnings about the models.
func (p *Paths) Notes() []string { return p.environment.Notes() }
