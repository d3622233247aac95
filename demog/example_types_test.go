package demog_test

import (
	"fmt"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

func ExampleModel() {
	model := datasets.US1965().Model()
	fmt.Printf("It grows by %.4f in each step of %v years.\n", model.Lambda(), model.Ages().Width())
	fmt.Printf("Its waves halve in %.1f years.\n", model.HalfLife())
	// Output:
	// It grows by 1.2093 in each step of 15 years.
	// Its waves halve in 15.4 years.
}

// A baby boom puts the population further from its stable structure.
func ExamplePopulation() {
	women := datasets.US1965()
	boom := women.ScaleAges(0, 15, 1.5)
	fmt.Printf("%.1f%% are in the wrong age group, and after the boom %.1f%%.\n", women.KeyfitzDelta(), boom.KeyfitzDelta())
	// Output: 2.8% are in the wrong age group, and after the boom 12.9%.
}

func ExampleProjection() {
	path := datasets.US1965().ProjectTo(2010)
	path.Measures("total", "keyfitz_delta").Digits(2).Show()
	// Output:
	// Projection to 2010: United States 1965
	// Year  Total population (thousand women, ages 0–44)  Keyfitz Δ (percent)
	// 1965                                      68339.00                 2.84
	// 1980                                      82319.75                 2.47
	// 1995                                     102385.93                 1.39
	// 2010                                     121635.91                 0.74
	// Over ages 0–44 only.
	// Women only; a step is 15 years.
	// Source: Keyfitz, Introduction to the Mathematics of Population (1968), as given in Cohen (1979)
}

func ExampleSequence() {
	model := datasets.US1965().Model()
	decline := model.Toward(model.AtReplacement(), 3)
	fmt.Printf("%.3f\n", decline.Table().Values("λ"))
	// Output: [1.209 1.107 1.000]
}

func ExampleLifeTable() {
	table := demog.Must(demog.LifeTableFromSurvivors([]float64{0, 20, 40}, []float64{100, 80, 40}, demog.WithOpenExpectancy(10)))
	fmt.Printf("%.0f years\n", table.Expectancy(0)) // 18 + 12 + 4 in the three groups
	// Output: 34 years
}

func ExampleVector() {
	census := demog.Must(demog.NewVector("Women", []float64{50, 30, 20}, demog.WithWidth(20)))
	fmt.Println(census.Sum(), census.Shares().Values(), census.MedianAge())
	// Output: 100 [0.5 0.3 0.2] 20
}

func ExampleAges() {
	ages := datasets.US1965().Model().Ages()
	fmt.Println(ages.Len(), ages.Width(), ages.Starts(), ages.Labels())
	// Output: 3 15 [0 15 30] [0–14 15–29 30–44]
}

func ExampleMatrix() {
	a := demog.Must(demog.NewLeslie([]float64{1, 4}, []float64{0.5})).Matrix()
	a.Power(2).Minus(a).Table().Digits(1).Show()
	// Output:
	// Difference
	// Age group    1    2
	// 1          2.0  0.0
	// 2          0.0  2.0
}

func ExampleDistance() {
	women := datasets.US1965()
	squares := demog.Convex("Squares", func(rho float64) float64 { return (rho - 1) * (rho - 1) })
	women.Distances(demog.Absolute, demog.Absolute.Threshold(0.05), squares).Digits(4).Show()
	// Output:
	// Distance from stability: United States 1965
	// Measure          Distance
	// Abs                0.1142
	// Abs beyond 0.05    0.0299
	// Squares            0.0080
	// Women only; a step is 15 years.
	// Source: Keyfitz, Introduction to the Mathematics of Population (1968), as given in Cohen (1979)
}

// Each new value is the mean of the two before it.
func ExampleSmoothing() {
	births := demog.Must(demog.NewSmoothing([]float64{0.5, 0.5}, []float64{10, 40}))
	fmt.Println(births.Births(3).Values("Births"), births.Limit())
	// Output: [10 40 25 32.5 28.75 30.625] 30
}

func ExampleStandard() {
	standard := demog.Must(demog.NewStandard([]float64{1, 0.5}, []float64{1, 1}))
	young := demog.Must(demog.NewVector("Young", []float64{3, 1}))
	even := demog.Must(demog.NewVector("Even", []float64{2, 2}))
	fmt.Println(standard.Distance(young, even))
	// Output: 0.5
}

func ExampleCollection() {
	four := demog.Collect(datasets.Austria1985(), datasets.Sweden1993(), datasets.Togo1960(), datasets.Japan1960())
	slowest := four.Measures("half_life", "momentum").Top(1, "half_life")
	fmt.Printf("%s: %.1f years\n", slowest.Data().Labels[0], slowest.Values("half_life")[0])
	// Output: Japan: 28.9 years
}

// One measure serves a collection, a projection and an interval.
func ExampleNewMeasure() {
	girls := demog.NewMeasure("girls", func(p *demog.Population) float64 { return p.Shares().At(0) })
	women := datasets.US1965()
	fmt.Printf("%.3f\n", demog.Collect(women).Using(girls).Measures("girls").Values("girls"))
	fmt.Printf("%.3f\n", women.Project(2).Using(girls).Measures("girls").Values("girls"))
	// Output:
	// [0.430]
	// [0.430 0.396 0.404]
}

func ExampleStudyResult() {
	study := demog.Collect(datasets.KeyfitzFlieger()...).Study("entropy", "stable_mean_age")
	fmt.Printf("%.2f\n", study.Correlation("entropy"))
	// Output: -0.97
}

func ExampleSummary() {
	summary := datasets.US1965().Summary().Table()
	fmt.Printf("%s is %.4f\n", summary.Data().Labels[0], summary.Values("Value")[0])
	// Output: Growth factor λ is 1.2093
}

func ExamplePeople() {
	sweden := datasets.Sweden1993People()
	open := sweden.WithMigrants(demog.MigrantsPerYear(20000))
	for _, people := range []*demog.People{sweden.WithMigrants(), open} {
		fmt.Printf("%.2f million\n", people.ProjectTo(2043).Last().Total()/1e6)
	}
	// Output:
	// 8.86 million
	// 10.41 million
}

func ExampleFuture() {
	future := datasets.Sweden1993People().Project(2)
	fmt.Printf("%v\n%.1f\n", future.Years(), future.Measures("median_age").Values("median_age"))
	// Output:
	// [1993 1998 2003]
	// [38.4 38.8 39.3]
}

func ExampleMigrants() {
	fmt.Println(demog.MigrantsPerYear(20000).Women(0.45).Timed(demog.AtTheEnd))
	// Output: Net migrants are 20000 persons a year, at the ages of Rogers and Castro's schedule, and 45% of them women; they move at the end of a step.
}

func ExampleVitalRates() {
	rates := datasets.Sweden1993People().Rates()[0]
	fmt.Printf("%.2f children per woman\n", rates.Women().TotalFertility())
	// Output: 2.08 children per woman
}

func ExampleSettling() {
	people := datasets.Sweden1993People().ScaleFertility(0.8).WithMigrants(demog.MigrantsPerYear(20000))
	settling := people.Settling()
	fmt.Printf("It tends to %.1f million, with a half-life of %.0f years.\n", settling.Stationary().Total()/1e6, settling.HalfLife())
	// Output: It tends to 5.5 million, with a half-life of 93 years.
}

func ExampleTransients() {
	model := demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.1, 0.6}}, demog.WithFirstRowBirths()))
	adults := demog.Must(model.With([]float64{0, 100})).Transients()
	fmt.Printf("after one step %.2f, and in the end %.2f\n", adults.Reactivity(), adults.Inertia())
	// Output: after one step 4.60, and in the end 3.57
}

// A tenth of the young become adults, who then live 1/(1 − 0.6) steps.
func ExampleLifetimes() {
	model := demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.1, 0.6}}, demog.WithFirstRowBirths()))
	life := model.Lifetimes()
	fmt.Printf("%.2f steps, and a chance of breeding of %.1f\n", life.Expectancy(), life.ChanceOfBreeding())
	// Output: 1.25 steps, and a chance of breeding of 0.1
}

func ExampleContributions() {
	before := demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.1, 0.6}}, demog.WithLabels("young", "adult")))
	after := demog.Must(demog.NewModel(demog.Rows{{0, 3}, {0.1, 0.8}}, demog.WithLabels("young", "adult")))
	after.Contributions(before).Table().Digits(3).Show()
	// Output:
	// Contributions to the difference in λ
	// From → to      Contribution
	// adult → adult         0.151
	// adult → young        -0.073
	// The terms add up to 0.0781782, and λ differs by 0.078233.
}

// A good year doubles the population, and a bad year halves it. The mean year has growth, but the long run has none.
func ExampleEnvironment() {
	weather := demog.Must(demog.NewEnvironment([]demog.Rows{{{2}}, {{0.5}}}))
	growth := weather.Simulate(demog.Random{Steps: 100000, Seed: 1}).Growth()
	fmt.Println(weather.Mean().Lambda(), growth.Low < 0 && 0 < growth.High)
	// Output: 1.25 true
}

func ExampleSimulation() {
	simulation := demog.Must(demog.NewEnvironment(datasets.PolarBears())).Simulate(demog.Random{Steps: 100000, Seed: 1})
	fmt.Printf("growth %.2f, and forgetting %.1f, for a step\n", simulation.Growth().Value, simulation.Forgetting().Value)
	// Output: growth -0.07, and forgetting 0.5, for a step
}

func ExamplePaths() {
	weather := demog.Must(demog.NewEnvironment([]demog.Rows{{{2}}, {{0.5}}}))
	paths := weather.ProjectPaths([]float64{100}, demog.Random{Steps: 2, Paths: 10000, Seed: 1})
	fmt.Printf("%.1f\n", paths.ChanceBelow(60).Values("Chance"))
	fmt.Printf("%.0f\n", paths.Last().Measures("total").GroupBy().Median().Values("total"))
	// Output:
	// [0.0 0.5 0.5]
	// [100]
}

func ExampleUncertainty() {
	model := demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.1, 0.6}}, demog.WithFirstRowBirths()))
	lambda := model.Uncertainty(demog.FromCounts(200, 50)).Intervals("lambda")
	fmt.Printf("%.1f, from %.1f to %.1f\n", lambda.Values("Estimate")[0], lambda.Values("Low")[0], lambda.Values("High")[0])
	// Output: 1.0, from 0.8 to 1.2
}

func ExampleWaves() {
	waves := datasets.Austria1985().Waves().Table()
	fmt.Printf("The slowest wave is %.0f years long, and halves in %.0f.\n", waves.Values("Wave length")[0], waves.Values("Half-life")[0])
	// Output: The slowest wave is 28 years long, and halves in 19.
}
