package demog

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/demog/internal/perron"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// An Environment draws one of some models at random for each step. The structure then never settles,
// but it forgets its start, and the total has a long-run rate of growth (Cohen 1977).
//
// For a model by age, the rates are found from the ages up to the end of childbearing, since the older ages only follow those.
// The exception is an open last group that shrinks more slowly than the rest. All ages then count, and a note says so.
//
// [Environment.Simulate] estimates those rates, and [Environment.ProjectPaths] follows one census along many paths.
type Environment struct {
	models    []*Model    // nil if only their matrices were given
	matrices  [][]float64 // row by row
	chances   []float64   // in the long run
	following [][]float64 // nil if the draws are independent
	mean      *Model
	from      provenance

	longRunOnce sync.Once
	longRun     int // see longRunGroups
}

// NewEnvironment draws the models independently, each with its chance. With no chances, all are equally likely.
// Bare [Rows] serve too, and may be those of a year in which nobody breeds, which is no model by itself.
func NewEnvironment[M *Model | Rows](models []M, chances ...float64) (*Environment, error) {
	if chances == nil {
		chances = slices.Repeat([]float64{1 / float64(len(models))}, len(models))
	}
	if err := checkChances("the chances", chances, len(models)); err != nil {
		return nil, err
	}
	return newEnvironment(models, linear.Shares(chances), nil)
}

// NewMarkovEnvironment draws the models by a Markov chain. Row i of the transitions holds the chance of each model
// in the step after model i, so each row sums to 1. Every model must lead to every other in time.
func NewMarkovEnvironment[M *Model | Rows](models []M, transitions mat.Matrix) (*Environment, error) {
	entries, k, err := checkedCopy("the matrix of transitions", transitions)
	if err != nil {
		return nil, err
	}
	chain := mat.NewDense(k, k, entries)
	following := slices.Collect(slices.Chunk(entries, k))
	for i, row := range following {
		err := checkChances(fmt.Sprintf("the chances in row %d", i+1), row, len(models))
		if err == nil {
			continue
		}
		if k == len(models) && floats.EqualApprox(linear.ColumnSums(chain), linear.Ones(k), 1e-6) {
			return nil, problem("each row of the transitions must sum to 1, but it is the columns that do; transpose it with .T()")
		}
		return nil, err
	}
	if len(pattern.Classes(entries, k)) > 1 {
		return nil, problem("some models of the chain never lead to others, so the long run would depend on the start")
	}
	// The long-run chances are the stationary distribution: the right Perron vector of the transposed chain.
	stationary, err := perron.Solve(mat.DenseCopyOf(chain.T()).RawMatrix().Data, k)
	if err != nil || stationary.Rivals {
		return nil, problem("the chain all but never moves between some of its models")
	}
	return newEnvironment(models, stationary.W, following)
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

// newEnvironment takes a []*Model or a []Rows.
func newEnvironment(given any, chances []float64, following [][]float64) (*Environment, error) {
	e := &Environment{chances: chances, following: following}
	var err error
	switch given := given.(type) {
	case []*Model:
		err = e.setModels(given)
	case []Rows:
		err = e.setRows(given)
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Environment) setModels(models []*Model) error {
	known, err := sameGroups(models)
	if err != nil {
		return err
	}
	if len(models)*known.n*known.n > maxCells {
		return problem("%d models of %d groups are too many: the limit is %d entries in all", len(models), known.n, maxCells)
	}
	e.models = slices.Clone(models)
	e.matrices = entriesOf(models)
	e.mean, err = meanModel(models, e.chances)
	if err != nil {
		return err
	}
	e.from = provenance{desc: e.mean.desc, step: e.mean.desc.width}.unnamed()
	return nil
}

func (e *Environment) setRows(matrices []Rows) error {
	n := len(matrices[0])
	for k, a := range matrices {
		entries, size, err := checkedCopy(fmt.Sprint("matrix ", k+1), a)
		if err != nil {
			return err
		}
		if size != n {
			return problem("the stages differ: matrix %d has %d, but those before it have %d", k+1, size, n)
		}
		e.matrices = append(e.matrices, entries)
	}
	mean, err := recognise(meanEntries(e.matrices, e.chances), nil, n, undescribed.named(meanName))
	if err != nil {
		return err
	}
	e.mean = mean
	warnings := mean.warnings().Of("the mean matrix") // bare rows have none of their own
	e.from = provenance{desc: mean.desc}.unnamed().noting(warnings...)
	return nil
}

// Mean returns the model of the mean matrix. Its λ overstates the growth under independent draws.
func (e *Environment) Mean() *Model { return e.mean }

// Tuljapurkar returns Tuljapurkar's small-noise approximation to the stochastic growth rate, for independent draws.
// It is ln λ − sᵀCs/2λ², where λ and its sensitivities s are those of the mean matrix, and C is the covariance of the entries.
// If the life cycle has parts that do not all lead to each other, each has its own rate, and the total grows at the highest.
func (e *Environment) Tuljapurkar() float64 {
	if e.following != nil {
		refuse("this form of Tuljapurkar's approximation is for independent draws, and these follow a Markov chain")
	}
	n := e.mean.n
	mean := meanEntries(e.matrices, e.chances)
	highest := math.Inf(-1)
	for _, class := range pattern.Classes(mean, n) {
		centre := pattern.Block(mean, n, class)
		part, err := perron.Solve(centre, len(class))
		if errors.Is(err, perron.ErrDiesOut) {
			continue
		}
		if answer(part, err).Rivals {
			refuse("some groups are so weakly linked that λ has no sensitivities")
		}
		blocks := seq.Of(len(e.matrices), func(k int) []float64 { return pattern.Block(e.matrices[k], n, class) })
		variance := floats.Sum(varianceTerms(blocks, centre, sensitivities(part.V, part.W), e.chances))
		highest = max(highest, math.Log(part.Lambda)-variance/(2*part.Lambda*part.Lambda))
	}
	return highest
}

// Table returns each model's long-run "Chance" and its "λ".
func (e *Environment) Table() *display.Table {
	title := "Independent draws"
	if e.following != nil {
		title = "Draws by a Markov chain"
	}
	t := e.from.stepTable(title)
	names := seq.Of(len(e.matrices), func(k int) string { return strconv.Itoa(k + 1) })
	lambdas := make([]float64, len(e.matrices))
	for k, a := range e.matrices {
		if e.models != nil {
			names[k] = cmp.Or(e.models[k].desc.name, names[k])
			lambdas[k] = e.models[k].lambda
			continue
		}
		solution, err := perron.Solve(a, e.mean.n)
		switch {
		case err == nil:
			lambdas[k] = solution.Lambda
		case !errors.Is(err, perron.ErrDiesOut): // a matrix under which all die out has λ = 0
			lambdas[k] = math.NaN()
			t = t.Annotate(notes.Remarkf("λ of matrix %d is not defined, because %v.", k+1, err))
		}
	}
	return t.Rows("Model", names...).Column("Chance", e.chances).Column("λ", lambdas)
}

// Show shows the models and their chances.
func (e *Environment) Show() { e.Table().Show() }

// String returns the models and their chances as aligned text.
func (e *Environment) String() string { return e.Table().String() }

// Notes returns the warnings about the models.
func (e *Environment) Notes() []string { return e.from.notes().Strings() }
