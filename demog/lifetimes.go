package demog

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog/internal/pattern"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/spelling"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Lifetimes is the life of one individual in a model of stages. With the matrix split into births F and survival U,
// N = (I − U)⁻¹ counts the steps spent in each stage, the present one included.
type Lifetimes struct {
	model     *Model
	u, births *mat.Dense
	n         *mat.Dense
	start     []float64 // the chance of starting in each stage
	whose     string
}

// WithFirstRowBirths tells [NewModel] that the whole first row is births, and no other entry.
func WithFirstRowBirths() Option { return func(in *info) { in.firstRowBirths = true } }

// survivalMatrix returns U, row by row.
func (m *Model) survivalMatrix() []float64 {
	whole, births := m.solver.dense().RawMatrix().Data, needBirths(m.solver)
	return fill(len(whole), func(k int) float64 { return max(0, whole[k]-births[k]) })
}

// whyNotSurvival explains a U that is not chances, or is "".
func (m *Model) whyNotSurvival(u []float64) string {
	for j := range m.n {
		if sum := mat.Sum(mat.NewDense(m.n, m.n, u).ColView(j)); sum > 1+1e-7 {
			return fmt.Sprintf("survival %s adds up to %.6g, which is above 1; some of that column may be births or clones", m.Ages().place(j), sum)
		}
	}
	return ""
}

// Lifetimes follows a newborn. If newborns enter several stages, it does so in the shares of the stable population's births.
// The model must know its births, and everyone must die in the end.
func (m *Model) Lifetimes() *Lifetimes {
	if m.n > maxGeneralSize || m.Ages().partial {
		refuse("lifetimes need every stage or age, and at most %d of them; this model has %s", maxGeneralSize, m.Ages().extent())
	}
	u := m.survivalMatrix()
	need(m.whyNotSurvival(u))
	l := &Lifetimes{model: m, u: mat.NewDense(m.n, m.n, u), births: mat.NewDense(m.n, m.n, needBirths(m.solver)), whose: "a newborn"}
	for _, class := range pattern.Classes(u, m.n) {
		block := mat.NewDense(len(class), len(class), pattern.Block(u, m.n, class))
		if floats.Min(columnSums(block)) > 1-1e-7 {
			refuse("nobody %s ever dies, so lifetimes are infinite", m.Ages().place(class[0]))
		}
	}
	l.n = fundamental(l.u)
	l.start = multiply(l.births, slices.Repeat([]float64{1}, m.n))
	switch entered := floats.Count(func(x float64) bool { return x > 0 }, l.start); {
	case entered == 0:
		l.start[0], l.whose = 1, "one "+m.Ages().place(0)
	case entered > 1 && m.HasStable() && floats.Sum(multiply(l.births, m.w)) > 0:
		l.start, l.whose = multiply(l.births, m.w), "a newborn, whose stage is that of a random birth in the stable population"
	case entered > 1:
		first := slices.IndexFunc(l.start, func(x float64) bool { return x > 0 })
		return l.from(first)
	}
	l.start = shares(l.start)
	return l
}

// fundamental returns (I − U)⁻¹.
func fundamental(u *mat.Dense) *mat.Dense {
	var n mat.Dense
	n.Apply(func(i, j int, x float64) float64 {
		if i == j {
			return 1 - x
		}
		return -x
	}, u)
	if n.Inverse(&n) != nil || mat.Min(&n) < -1e-6 {
		refuse("some live so long that their lifetimes are beyond the digits of the matrix")
	}
	n.Apply(func(_, _ int, x float64) float64 { return max(0, x) }, &n)
	return &n
}

func columnSums(a *mat.Dense) []float64 {
	_, n := a.Dims()
	return fill(n, func(j int) float64 { return mat.Sum(a.ColView(j)) })
}

// From follows an individual who is now in the named stage. Its ages then count from now.
func (l *Lifetimes) From(stage string) *Lifetimes {
	labels := l.model.Ages().Labels()
	j := slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, stage) })
	if j < 0 {
		refuse("there is no stage %q; %s", stage, spelling.Choices(stage, labels))
	}
	return l.from(j)
}

func (l *Lifetimes) from(j int) *Lifetimes {
	c := *l
	c.start, c.whose = make([]float64, l.model.n), "one "+l.model.Ages().place(j)
	c.start[j] = 1
	return &c
}

func (l *Lifetimes) width() float64 { return l.model.Ages().Width() }

// Times returns N in years, or steps: the time that one now in a column's stage will spend in each row's.
func (l *Lifetimes) Times() Matrix {
	return Matrix{ages: l.model.Ages(), dense: l.n}.Scale(l.width()).Named(titled("Time to be spent in each stage", l.model.info.name))
}

// squares returns the mean square of the steps left from each stage, η(2N − I).
func (l *Lifetimes) squares() []float64 {
	eta := columnSums(l.n)
	return fill(len(eta), func(j int) float64 { return 2*floats.Dot(eta, mat.Col(nil, j, l.n)) - eta[j] })
}

// Expectancy returns the mean length of life. Each step that is begun alive counts in full.
func (l *Lifetimes) Expectancy() float64 { return l.width() * floats.Dot(columnSums(l.n), l.start) }

// Variance returns the variance of the length of life.
func (l *Lifetimes) Variance() float64 {
	return max(0, l.width()*l.width()*floats.Dot(l.squares(), l.start)-l.Expectancy()*l.Expectancy())
}

// breeding returns the chance of ever being in a stage that gives birth, and the steps up to the end of the first such, times that chance.
func (l *Lifetimes) breeding() (chance, steps float64) {
	fertility, before := columnSums(l.births), mat.DenseCopyOf(l.u)
	for j, f := range fertility {
		if f > 0 {
			before.SetCol(j, make([]float64, len(fertility)))
		}
	}
	n := fundamental(before)
	visits := multiply(n, l.start)
	for j, weighted := range multiply(n, visits) { // Σ (t + 1)U′ᵗ = N′²
		if fertility[j] > 0 {
			chance, steps = chance+visits[j], steps+weighted
		}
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
	return l.width() * steps / chance
}

// ages calls visit with the survivors lₓ and their offspring per step mₓ at x = 0, 1, …, until it returns false or all have died.
func (l *Lifetimes) ages(visit func(lx, mx float64) bool) {
	fertility, x := columnSums(l.births), l.start
	for lx := 1.0; lx > 1e-280 && visit(lx, floats.Dot(fertility, x)/lx); lx = floats.Sum(x) {
		x = multiply(l.u, x)
	}
}

// ByAge returns, for ages 0 to a number of steps, the "Survivorship" lₓ, the "Fertility" mₓ of those alive, and Kim's "f" = lₓmₓλ⁻⁽ˣ⁺¹⁾.
func (l *Lifetimes) ByAge(steps int) *display.Table {
	checkSteps(steps, l.model.n*l.model.n)
	var alive, fertility, f []float64
	l.ages(func(lx, mx float64) bool {
		alive, fertility = append(alive, lx), append(fertility, mx)
		f = append(f, l.weight(lx, mx, len(alive)))
		return len(alive) <= steps
	})
	return noted(display.NewTable(titled("By age", l.model.info.name)), l.model.Notes()).Index("Age ("+l.model.Ages().timeUnit()+")", scaled(l.width(), counting(0, len(alive)))).
		Column("Survivorship", alive).Column("Fertility", fertility).Column("f", f)
}

func (l *Lifetimes) weight(lx, mx float64, steps int) float64 {
	return math.Exp(math.Log(lx*mx) - float64(steps)*math.Log(l.model.lambda))
}

// Leslie returns the model by age that has a newborn's survivorship and fertility, as far as the age by which all but 1e-10 of the
// stable births have come. It has the same λ, and leads to f, its entropy, and all that the papers say of Leslie matrices.
func (l *Lifetimes) Leslie() *Model {
	var births, survival []float64
	before, sum := 1.0, 0.0
	l.ages(func(lx, mx float64) bool {
		births, survival, before = append(births, mx), append(survival, min(1, lx/before)), lx
		sum += l.weight(lx, mx, len(births))
		return sum < 1-1e-10 && len(births) < maxLeslieSize
	})
	if math.Abs(sum-1) > 1e-8 {
		refuse("within %d steps the births of %s do not add up to the model's growth: f sums to %.6g", len(births), l.whose, sum)
	}
	return Must(newLeslie(births, survival[1:], l.model.info.with(changedBy("by age"), func(in *info) {
		in.labels, in.spans, in.origin, in.open, in.stay, in.closedEnd = nil, nil, nil, false, 0, true
	})))
}

// Table returns for each stage the "Time spent" there by the individual, and the "Life expectancy" and its "Variance" of one now in it.
func (l *Lifetimes) Table() *display.Table {
	ages, h := l.model.Ages(), l.width()
	eta, squares, unit := columnSums(l.n), l.squares(), ages.timeUnit()
	t := ages.table(titled("Lifetimes", l.model.info.name)).Column("Time spent", scaled(h, multiply(l.n, l.start))).Column("Life expectancy", scaled(h, eta)).
		Column("Variance", fill(ages.n, func(j int) float64 { return h * h * max(0, squares[j]-eta[j]*eta[j]) })).Unit(unit)
	note := fmt.Sprintf("Time spent is that of %s, who lives %.5g %s on average, with a variance of %.5g", l.whose, l.Expectancy(), unit, l.Variance())
	if chance := l.ChanceOfBreeding(); chance >= 1e-300 {
		note += fmt.Sprintf(", and has a chance of %.3g of reaching a stage that gives birth, at a mean age of %.4g", chance, l.AgeAtFirstBirth())
	}
	return noted(t, append(l.model.Notes(), note+". Each step that is begun alive counts in full."))
}

// Show shows the table.
func (l *Lifetimes) Show() { l.Table().Show() }

// String returns the table as aligned text.
func (l *Lifetimes) String() string { return l.Table().String() }

// BirthMatrix returns the part of the matrix that is births. It panics if that is not known.
func (m *Model) BirthMatrix() Matrix {
	return Matrix{titled("Births", m.info.name), m.Ages(), mat.NewDense(m.n, m.n, needBirths(m.solver))}
}

// KnowsBirths reports whether the model has a [Model.BirthMatrix].
func (m *Model) KnowsBirths() bool { return m.IsLeslie() || m.solver.birthMatrix() != nil }
