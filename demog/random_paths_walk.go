package demog

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// walkers is some of the paths, each at its present step.
type walkers struct {
	*Paths
	draws     []random.Draws
	shares    []float64 // of each path in turn, by group
	logGrowth []float64 // of each path's total, since the census
}

// begin returns the first so many paths, at the census.
func (p *Paths) begin(paths int) *walkers {
	process := p.environment.process(p.start.model.n)
	return &walkers{
		Paths:     p,
		draws:     seq.Of(paths, func(k int) random.Draws { return process.Draws(p.seed, k) }),
		shares:    slices.Repeat(linear.Shares(p.start.x), paths),
		logGrowth: make([]float64, paths),
	}
}

func (w *walkers) sharesOf(path int) []float64 {
	n := w.start.model.n
	return w.shares[path*n : (path+1)*n]
}

// advance moves every path on by one step for each row of totals, and writes each path's total into that row.
func (w *walkers) advance(totals [][]float64) {
	const batchSize = 256
	paths, n := len(w.draws), w.start.model.n
	logLambda := math.Log(w.environment.mean.lambda) // by which the process's matrices are divided
	ones := linear.Ones(n)
	census := w.start.Total()
	parallel.Each((paths+batchSize-1)/batchSize, func(batch int) {
		spare := make([]float64, n)
		for k := batch * batchSize; k < min(paths, (batch+1)*batchSize); k++ {
			for _, row := range totals {
				w.logGrowth[k] += logLambda + w.draws[k].Advance(w.sharesOf(k), spare, ones, 1)
				row[k] = census * math.Exp(w.logGrowth[k])
			}
		}
	})
}

// step moves every path on by one step.
func (w *walkers) step() { w.advance([][]float64{make([]float64, len(w.draws))}) }

// population returns one path's present counts, under the mean matrix. It refuses if the path has died out or overflowed.
func (w *walkers) population(path int) *Population {
	total := w.start.Total() * math.Exp(w.logGrowth[path])
	p := Must(w.environment.mean.With(linear.Scaled(total, w.sharesOf(path))))
	p.desc = w.environment.from.description().named(fmt.Sprint("Path ", path+1))
	p.computed = true
	return p
}

// eachStep calls visit with the total of each of the first paths, at every step from 0. visit may reorder the totals.
func (p *Paths) eachStep(paths int, visit func(totals []float64)) {
	const span = 16 // the steps that the cores take between meetings
	w := p.begin(paths)
	visit(slices.Repeat([]float64{p.start.Total()}, paths))
	room := seq.Of(min(span, p.steps), func(int) []float64 { return make([]float64, paths) })
	step := progress("Simulating", (p.steps+span-1)/span)
	for done := 0; done < p.steps; done += span {
		rows := room[:min(span, p.steps-done)]
		w.advance(rows)
		for _, totals := range rows {
			visit(totals)
		}
		step()
	}
}
