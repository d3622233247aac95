package demog

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog/internal/leslie"
	"github.com/ergodic/ergodic/demog/internal/lifecycle"
	"github.com/ergodic/ergodic/demog/internal/linear"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// Lifetimes is the life of one individual in a model of stages. With the matrix split into births F and survival U,
// N = (I − U)⁻¹ counts the steps spent in each stage, the present one included.
// For one who may reach a stage in which nobody dies, the length of life is +Inf.
type Lifetimes struct {
	model     *Model
	u, births *mat.Dense
	n         lifecycle.Fundamental
	start     []float64 // the chance of starting in each stage
	whose     string
}

// Lifetimes follows a newborn. If newborns enter several stages, it does so in the shares of the stable population's births.
// The model must know its births.
func (m *Model) Lifetimes() *Lifetimes {
	if m.n > maxGeneralSize || m.Ages().partial {
		refuse("lifetimes need every stage or age, and at most %d of them; this model has %s", maxGeneralSize, m.Ages().extent())
	}
	u := m.survivalMatrix()
	l := &Lifetimes{
		model:  m,
		u:      mat.NewDense(m.n, m.n, u),
		births: mat.NewDense(m.n, m.n, needBirths(m.solver)),
		n:      answer(lifecycle.NewFundamental(u, m.n)),
		whose:  "a newborn",
	}
	l.start = linear.Apply(l.births, linear.Ones(m.n))
	switch entered := floats.Count(func(x float64) bool { return x > 0 }, l.start); {
	case entered == 0:
		l.start[0] = 1
		l.whose = "one " + m.Ages().place(0)
	case entered > 1 && m.HasStable() && floats.Sum(linear.Apply(l.births, m.w)) > 0:
		l.start = linear.Apply(l.births, m.w)
		l.whose = "a newborn, whose stage is that of a random birth in the stable population"
	case entered > 1:
		first := slices.IndexFunc(l.start, func(x float64) bool { return x > 0 })
		return l.from(first)
	}
	l.start = linear.Shares(l.start)
	return l
}

// From follows an individual who is now in the named stage. Its ages then count from now.
func (l *Lifetimes) From(stage string) *Lifetimes { return l.from(l.model.Ages().find(stage)) }

func (l *Lifetimes) from(j int) *Lifetimes {
	c := *l
	c.start = make([]float64, l.model.n)
	c.whose = "one " + l.model.Ages().place(j)
	c.start[j] = 1
	return &c
}

func (l *Lifetimes) width() float64 { return l.model.Ages().Width() }

// Times returns N in years, or steps: the time that one now in a column's stage will spend in each row's.
func (l *Lifetimes) Times() Matrix {
	var times mat.Dense
	times.Scale(l.width(), l.n.N)
	from := l.provenance()
	return Matrix{name: from.title("Time to be spent in each stage"), from: from, ages: l.model.Ages(), dense: &times}
}

func (l *Lifetimes) provenance() provenance {
	from := l.model.provenance()
	if l.n.Stay > 1-1e-4 {
		return from.noting(notes.Warningf("some live for about %.2g steps, so these times rest on the last digits of their survival. If that is a rounded 1, they are infinite.", 1/(1-l.n.Stay)))
	}
	return from
}

// Expectancy returns the mean length of life. Each step that is begun alive counts in full.
func (l *Lifetimes) Expectancy() float64 {
	mean, _ := l.n.Moments()
	return l.width() * lifecycle.Weigh(l.start, mean)
}

// Variance returns the variance of the length of life.
func (l *Lifetimes) Variance() float64 {
	mean, square := l.n.Moments()
	steps := variance(lifecycle.Weigh(l.start, mean), lifecycle.Weigh(l.start, square))
	if math.IsNaN(steps) {
		refuse("the length of life has no variance, because %s", noDistribution)
	}
	return l.width() * l.width() * steps
}

const noDistribution = "survival adds up to so much more than 1 that it gives no chances"

// variance is NaN where the formula gives a negative number, as it can if survival adds up to more than 1.
func variance(mean, meanSquare float64) float64 {
	if math.IsInf(mean, 1) {
		return mean
	}
	if meanSquare < mean*mean*(1-1e-6) {
		return math.NaN()
	}
	return max(0, meanSquare-mean*mean)
}

// breeding returns the chance of ever being in a stage that gives birth, and the mean steps up to the end of the first such.
func (l *Lifetimes) breeding() (chance, steps float64) {
	fertility := linear.ColumnSums(l.births)
	fertile := seq.Of(len(fertility), func(j int) bool { return fertility[j] > 0 })
	chance, steps, err := lifecycle.FirstPassage(l.u.RawMatrix().Data, l.start, fertile)
	if err != nil {
		refuse("%v", err)
	}
	if chance > 1+1e-7 {
		refuse("%s", noDistribution)
	}
	return chance, steps
}

// ChanceOfBreeding returns the chance of living to a stage that gives birth.
func (l *Lifetimes) ChanceOfBreeding() float64 {
	chance, _ := l.breeding()
	return chance
}

// AgeAtFirstBirth returns, for those who live to a stage that gives birth, their mean age at the end of their first step in one.
func (l *Lifetimes) AgeAtFirstBirth() float64 {
	chance, steps := l.breeding()
	if chance < 1e-300 {
		refuse("%s never reaches a stage that gives birth", l.whose)
	}
	return l.width() * steps
}

// A lifeStep is one age of the cohort.
type lifeStep struct {
	survivors float64 // lₓ
	survival  float64 // lₓ over the lₓ before
	fertility float64 // mₓ, the offspring of one who is alive
	weight    float64 // f = lₓmₓλ⁻⁽ˣ⁺¹⁾
}

// ages yields the cohort at x = 0, 1, …, until all have died. It follows ln lₓ, since f can matter where lₓ is too small for floating point.
func (l *Lifetimes) ages(yield func(lifeStep) bool) {
	fertility := linear.ColumnSums(l.births)
	stages := l.start
	logSurvivors, survival := 0.0, 1.0
	for x := 0; survival > 0; x++ {
		logSurvivors += math.Log(survival)
		stages = linear.Scaled(1/survival, stages)
		step := lifeStep{survivors: math.Exp(logSurvivors), survival: survival, fertility: floats.Dot(fertility, stages)}
		step.weight = math.Exp(logSurvivors + math.Log(step.fertility) - float64(x+1)*math.Log(l.model.lambda))
		if !yield(step) {
			return
		}
		stages = linear.Apply(l.u, stages)
		survival = floats.Sum(stages)
	}
}

// ByAge returns, for ages 0 to a number of steps, the "Survivorship" lₓ, the "Fertility" mₓ of those alive, and Kim's "f" = lₓmₓλ⁻⁽ˣ⁺¹⁾.
func (l *Lifetimes) ByAge(steps int) *display.Table {
	checkSteps(steps, l.model.n*l.model.n)
	var alive, fertility, f []float64
	for step := range l.ages {
		alive = append(alive, step.survivors)
		fertility = append(fertility, step.fertility)
		f = append(f, step.weight)
		if len(alive) > steps {
			break
		}
	}
	return l.model.provenance().stepTable("By age").
		Annotate(l.model.notes()...).
		Index("Age ("+l.model.Ages().timeUnit()+")", seq.Spaced(0, l.width(), len(alive))).
		Column("Survivorship", alive).Column("Fertility", fertility).Column("f", f)
}

// Leslie returns the model by age that has a newborn's survivorship and fertility, as far as the age by which all but 1e-10 of the
// stable births have come. It has the same λ, and leads to f, its entropy, and all that the papers say of Leslie matrices.
func (l *Lifetimes) Leslie() *Model {
	var births, survival []float64
	sum := 0.0
	last := 0.0
	offspring := 0.0
	for step := range l.ages {
		if step.survival > 1+1e-7 {
			refuse("in step %d of its life, the survival of %s is %.6g, and a Leslie matrix has none above 1", len(births), l.whose, step.survival)
		}
		births = append(births, step.fertility)
		survival = append(survival, min(1, step.survival))
		sum += step.weight
		offspring += step.survivors * step.fertility
		last = max(step.weight, last/2) // a little memory, for births that come only every few steps
		if sum >= 1-1e-10 || len(births) == maxLeslieSize {
			break
		}
	}
	switch {
	case math.Abs(sum-1) <= 1e-8:
	case sum < 1 && len(births) == maxLeslieSize && last > 1e-15:
		refuse("a model by age has at most %d groups in this library, and by that age %s has had only %.7g of the stable births", maxLeslieSize, l.whose, sum)
	default:
		refuse("the births of %s do not add up to the model's growth: f sums to %.6g", l.whose, sum)
	}
	desc := l.model.desc.withScenario("by age").noting(l.model.warnings()...).edited(func(d *description) {
		d.labels, d.spans = nil, nil
		d.open = false
		d.stages = false
		d.partial = true
	})
	inLife := lifecycle.Weigh(linear.ColumnSums(l.births), l.n.Visits(l.start))
	if offspring < (1-1e-4)*inLife {
		desc = desc.noting(notes.Warningf("the ages stop after %d steps, when a newborn has had %.5g of its %.5g offspring. "+
			"The later ones hardly count for λ, but they do for the NRR and the generation times: take those from the model by stage.", len(births), offspring, inLife))
	}
	byAge := Must(newLeslie(leslie.Rates{Births: births, Survival: survival[1:]}, desc))
	byAge.declaredBirths = l.model.declaredBirths
	return byAge
}

// Table returns for each stage the "Time spent" there by the individual, and the "Life expectancy" and its "Variance" of one now in it.
func (l *Lifetimes) Table() *display.Table {
	ages, h := l.model.Ages(), l.width()
	mean, square := l.n.Moments()
	t := ages.rows(l.provenance().table("Lifetimes")).Unit(ages.timeUnit()).
		Column("Time spent", linear.Scaled(h, l.n.Visits(l.start))).
		Column("Life expectancy", linear.Scaled(h, mean)).
		Column("Variance", seq.Of(ages.n, func(j int) float64 { return h * h * variance(mean[j], square[j]) }))

	life := fmt.Sprintf("who lives %.5g %s on average", l.Expectancy(), ages.timeUnit())
	why := attempt(func() { life += fmt.Sprintf(", with a variance of %.5g", l.Variance()) })
	if why != "" || floats.HasNaN(t.Values("Variance")) {
		t = t.Annotate(notes.Remarkf("A variance is not defined where %s.", noDistribution))
	}
	if math.IsInf(l.Expectancy(), 1) {
		life = "who may live for ever"
	}
	var chance, steps float64
	if why := attempt(func() { chance, steps = l.breeding() }); why != "" {
		life += ", and whose chance of breeding is not defined, because " + why
	} else if chance >= 1e-300 {
		life += fmt.Sprintf(", and has a chance of %.3g of reaching a stage that gives birth, at a mean age of %.4g", chance, h*steps)
	}
	t = t.Annotate(l.provenance().notes()...).Annotate(notes.Remarkf("Time spent is that of %s, %s. Each step that is begun alive counts in full.", l.whose, life))
	for j := range ages.n {
		if math.IsInf(l.n.N.At(j, j), 1) {
			return t.Annotate(notes.Remarkf("Nobody ever dies who is once %s. A time is Inf for all who may get there.", ages.place(j)))
		}
	}
	return t
}

// Notes returns the assumptions behind the model, and warnings about it.
func (l *Lifetimes) Notes() []string { return l.provenance().notes().Strings() }

// Show shows the table.
func (l *Lifetimes) Show() { l.Table().Show() }

// String returns the table as aligned text.
func (l *Lifetimes) String() string { return l.Table().String() }

// LifeExpectancy returns the years that a newborn can expect to live, from the model's [LifeTable] at its present mortality.
// For a matrix that was given with its births, it is [Lifetimes.Expectancy].
func (m *Model) LifeExpectancy() float64 {
	if m.declaredBirths || !m.IsLeslie() {
		return m.Lifetimes().Expectancy()
	}
	_, life := m.narrowest().vitalRates("life expectancy")
	return life.Expectancy(0)
}
