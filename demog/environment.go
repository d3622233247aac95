package demog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
	"github.com/ergodic/ergodic/demog/internal/random"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/parallel"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Environment draws one of some models at random for each step. The structure then never settles,
// but it forgets its start, and the total has a long-run rate of growth (Cohen 1977).
//
// Its simulations take a seed, which gives the same result on any number of cores. Their memory does not grow with the steps.
type Environment struct {
	models    []*Model
	chances   []float64   // in the long run
	following [][]float64 // nil if the draws are independent
	mean      *Model
}

// NewEnvironment draws the models independently, each with its chance. With no chances, all are equally likely.
func NewEnvironment(models []*Model, chances ...float64) (*Environment, error) {
	if chances == nil {
		chances = slices.Repeat([]float64{1 / float64(len(models))}, len(models))
	}
	if err := checkChances("the chances", chances, len(models)); err != nil {
		return nil, err
	}
	return newEnvironment(models, shares(chances), nil)
}

// NewMarkovEnvironment draws the models by a Markov chain. Row i of the transitions holds the chance of each model
// in the step after model i, so each row sums to 1. Every model must lead to every other in time.
func NewMarkovEnvironment(models []*Model, transitions mat.Matrix) (*Environment, error) {
	entries, k, err := checkedCopy("the matrix of transitions", transitions)
	if err != nil {
		return nil, err
	}
	following, chain := slices.Collect(slices.Chunk(entries, k)), mat.NewDense(k, k, entries)
	for i, row := range following {
		if err := checkChances(fmt.Sprintf("the chances in row %d", i+1), row, len(models)); err != nil {
			if floats.EqualApprox(columnSums(chain), slices.Repeat([]float64{1}, k), 1e-6) && k == len(models) {
				return nil, problem("each row of the transitions must sum to 1, but it is the columns that do; transpose it with .T()")
			}
			return nil, err
		}
	}
	if len(pattern.Classes(entries, k)) > 1 {
		return nil, problem("some models of the chain never lead to others, so the long run would depend on the start")
	}
	steady, err := perron.Solve(mat.DenseCopyOf(chain.T()).RawMatrix().Data, k)
	if err != nil || steady.Rivals {
		return nil, problem("the chain all but never moves between some of its models")
	}
	return newEnvironment(models, steady.W, following)
}

func checkChances(what string, chances []float64, models int) error {
	switch j := slices.IndexFunc(chances, func(c float64) bool { return !usable(c) }); {
	case models == 0:
		return problem("an environment needs at least one model")
	case len(chances) != models:
		return problem("%s number %d, but there are %d models", what, len(chances), models)
	case j >= 0:
		return problem("of %s, number %d %s", what, j+1, fault(chances[j]))
	case math.Abs(floats.Sum(chances)-1) > 1e-6:
		return problem("%s must sum to 1, but sum to %.7g", what, floats.Sum(chances))
	}
	return nil
}

func newEnvironment(models []*Model, chances []float64, following [][]float64) (*Environment, error) {
	if m := models[0]; m != nil && len(models)*m.n*m.n > maxCells {
		return nil, problem("%d models of %d groups are too many: the limit is %d entries in all", len(models), m.n, maxCells)
	}
	mean, err := meanModel(models, chances)
	if err != nil {
		return nil, err
	}
	return &Environment{slices.Clone(models), chances, following, mean}, nil
}

// Mean returns the model of the mean matrix. Its λ overstates the growth under independent draws.
func (e *Environment) Mean() *Model { return e.mean }

// Tuljapurkar returns his approximation to ln λₛ, for independent draws: ln λ̄ − sᵀCs/2λ̄², at the mean matrix.
func (e *Environment) Tuljapurkar() float64 {
	if e.following != nil {
		refuse("this form of Tuljapurkar's approximation is for independent draws, and these follow a Markov chain")
	}
	return math.Log(e.mean.lambda) - floats.Sum(varianceTerms(e.models, e.mean, e.chances))/(2*e.mean.lambda*e.mean.lambda)
}

// process returns the draws of the first n groups. Each matrix is divided by the mean's λ, to keep the numbers in range.
func (e *Environment) process(n int) *random.Process {
	groups := fill(n, func(j int) int { return j })
	return random.New(fill(len(e.models), func(k int) []float64 {
		return scaled(1/e.mean.lambda, pattern.Block(e.models[k].solver.dense().RawMatrix().Data, e.mean.n, groups))
	}), n, e.chances, e.following)
}

// counting returns how many groups count for the long run. As for one Leslie matrix, the ages past childbearing do not.
func (e *Environment) counting() int {
	if s, ok := e.mean.solver.(*ageSolver); ok {
		return s.Fertile
	}
	return e.mean.n
}

// runs is how many independent runs share a simulation's steps. Their spread gives its error, however the draws are correlated.
const runs = 64

// simulate shares some steps among the runs. Each starts from a census that has forgotten its own start.
func (e *Environment) simulate(steps int, seed uint64, run func(k int, d *random.Draws, x []float64, burnIn, steps int)) (note string) {
	n := e.counting()
	p := e.process(n)
	if most := int(min(1e10, 2e11/float64(p.Entries()))); steps < 1000 || steps > most {
		refuse("a simulation of these matrices takes from 1000 to %d draws, not %d", most, steps)
	}
	report := progress("Simulating", runs, float64(steps)*float64(p.Entries()) > 3e8)
	var remembered atomic.Bool
	parallel.Each(runs, func(k int) {
		d, x := p.Draws(seed, k), make([]float64, n)
		burnIn, forgot := d.Forget(x)
		if !forgot {
			remembered.Store(true)
		}
		if !(floats.Sum(x) > 0) {
			refuse(diesOut)
		}
		run(k, &d, x, burnIn, (steps+runs-1)/runs)
		report()
	})
	if remembered.Load() {
		return "Warning: the structure had not forgotten its start after 20,000 steps, so the interval may be too narrow."
	}
	return ""
}

const diesOut = "some order of these matrices leaves nobody alive, so there is no long run"

// progress returns a function to call as each of some parts is done. It moves a bar, if the work is long.
func progress(label string, parts int, long bool) func() {
	if !long {
		return func() {}
	}
	bar, done := display.NewProgress(label, parts), new(atomic.Int64)
	return func() { bar.Set(int(done.Add(1))) }
}

func estimateOf(name, note string, values []float64) Estimate {
	if slices.Contains(values, math.Inf(1)) {
		return Estimate{math.Inf(1), 0, math.Inf(1), math.Inf(1), name, "After some orders of the matrices every census has the same structure, so the rate of forgetting is infinite."}
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	se := deviation / math.Sqrt(runs)
	reach := max(se*distuv.StudentsT{Sigma: 1, Nu: runs - 1}.Quantile(0.975), 1e-14) // no narrower than rounding error
	return Estimate{mean, se, mean - reach, mean + reach, name, note}
}

// Growth estimates the stochastic growth rate ln λₛ, the mean of ln(Nₜ₊₁/Nₜ) for a step, from so many steps in all.
func (e *Environment) Growth(steps int, seed uint64) Estimate {
	// Any positive weights give the same rate. The mean's reproductive values give it with less noise.
	weights := slices.Repeat([]float64{1}, e.counting())
	if v := e.mean.v; v != nil && floats.Min(v[:len(weights)]) > 0 {
		weights = v[:len(weights)]
	}
	rates := make([]float64, runs)
	note := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, _, steps int) {
		floats.Scale(1/floats.Dot(weights, x), x)
		if rates[k] = math.Log(e.mean.lambda) + d.Advance(x, make([]float64, len(x)), weights, steps)/float64(steps); !usable(math.Abs(rates[k])) {
			refuse(diesOut)
		}
	})
	return estimateOf("Stochastic growth rate ln λₛ", note, rates)
}

// Forgetting estimates the rate of forgetting for a step: the lead of the first Lyapunov exponent over the second. The Hilbert
// distance between two populations in the same environment falls at that rate. For one matrix it is the logarithm of the damping ratio.
func (e *Environment) Forgetting(steps int, seed uint64) Estimate {
	rates := make([]float64, runs)
	note := e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		if rates[k] = d.Lead(x, burnIn, steps) / float64(steps); !(floats.Sum(x) > 0) {
			refuse(diesOut)
		}
	})
	return estimateOf("Rate of forgetting", note, rates)
}

// Elasticities estimates the change in ln λₛ for a proportional change in an entry of all the matrices (Tuljapurkar 1990). They sum to 1.
func (e *Environment) Elasticities(steps int, seed uint64) Matrix {
	n := e.counting()
	each := make([][]float64, runs)
	e.simulate(steps, seed, func(k int, d *random.Draws, x []float64, burnIn, steps int) {
		each[k] = d.Elasticities(x, burnIn, steps)
	})
	for _, sums := range each[1:] {
		floats.Add(each[0], sums)
	}
	total := floats.Sum(each[0])
	if !(total > 0) {
		refuse(diesOut)
	}
	return newMatrix("Stochastic elasticity", e.mean.Ages(), func(i, j int) float64 {
		if max(i, j) >= n {
			return 0
		}
		return each[0][i*n+j] / total
	})
}

// Summary sets the simulated rates beside the approximation and the mean matrix's, all for a step.
func (e *Environment) Summary(steps int, seed uint64) *display.Table {
	exact := func(name string, of func() float64) Estimate {
		row := Estimate{math.NaN(), math.NaN(), math.NaN(), math.NaN(), name, ""}
		if why := attempt(func() { row.Value = of() }); why != "" {
			row.note = name + ": not defined, because " + why + "."
		}
		return row
	}
	return estimates("A random environment, per step", e.Growth(steps, seed), exact("Tuljapurkar's approximation", e.Tuljapurkar),
		exact("ln λ of the mean matrix", func() float64 { return math.Log(e.mean.lambda) }), e.Forgetting(steps, seed),
		exact("ln damping ratio of the mean matrix", func() float64 { return math.Log(e.mean.DampingRatio()) })).
		Note(fmt.Sprintf("Low to High is a 95%% interval, from %d steps in %d independent runs, with the seed %d.", steps, runs, seed))
}

// Table returns each model's long-run "Chance" and its "λ".
func (e *Environment) Table() *display.Table {
	k, title := len(e.models), "Independent draws"
	if e.following != nil {
		title = "Draws by a Markov chain"
	}
	return display.NewTable(title).Rows("Model", fill(k, func(i int) string { return cmp.Or(e.models[i].info.name, strconv.Itoa(i+1)) })...).
		Column("Chance", e.chances).Column("λ", fill(k, func(i int) float64 { return e.models[i].lambda }))
}

// Show shows the models and their chances.
func (e *Environment) Show() { e.Table().Show() }
