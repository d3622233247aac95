package demog_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/demog"
)

// Cohen's example: the women of the United States in 1965.
func Example() {
	model := demog.Must(demog.NewLeslie([]float64{0.4271, 0.8498, 0.1273}, []float64{0.9924, 0.9826}, demog.WithWidth(15)))
	women := demog.Must(model.With([]float64{29413, 20886, 18040}))

	model.Stable().Show()
	fmt.Printf("D₁ = %.4f, D₂ = %.4f\n", women.CohenD1(), women.CohenD2())
	// Output:
	// Stable structure · Share of the total
	// Age (years)  Stable structure
	// 0–14                   0.4020
	// 15–29                  0.3299
	// 30–44                  0.2681
	// A step is 15 years.
	// D₁ = 2.5922, D₂ = 9.0700
}

func ExampleNewLeslie_error() {
	_, err := demog.NewLeslie([]float64{0, 0, 4.2}, []float64{0.1, 0}, demog.WithWidth(5))
	fmt.Println(err)
	// Output: demog: nobody lives to a fertile age: survival is 0 at age 5–9, and births begin at age 10–14
}

// The roots of this matrix are 4 and 1.
func ExampleNewModel() {
	model := demog.Must(demog.NewModel(mat.NewDense(2, 2, []float64{2, 1, 2, 3}), demog.WithLabels("small", "large")))
	fmt.Printf("λ = %.1f, damping ratio %.1f, w = %.3f\n", model.Lambda(), model.DampingRatio(), model.Stable().Values())
	// Output: λ = 4.0, damping ratio 4.0, w = [0.333 0.667]
}

// With half the births at each of two ages, every gap is halved at each step.
func ExampleProjection_Distances() {
	women := demog.Must(demog.Must(demog.ModelFromWeights([]float64{0.5, 0.5})).With([]float64{3, 0}))
	women.Project(3).Distances(demog.Absolute, demog.Power(2)).Percent().Digits(2).Show()
	// Output:
	// Distance from stability · Percent of first value
	// Step     Abs    Abs²
	//    0  100.00  100.00
	//    1   50.00   25.00
	//    2   25.00    6.25
	//    3   12.50    1.56
}

func ExampleSmoothing_Limits() {
	split := demog.Must(demog.NewSmoothing([]float64{0, 0.5, 0, 0.5}, []float64{4, 9, 1, 6}))
	fmt.Printf("period %d, limits %.1f\n", split.Model().Period(), split.Limits())
	// Output: period 2, limits [2.0 7.0]
}

// At a constant death rate of 2%, life expectancy is 50 years at every age.
func ExampleLifeTableFromRates() {
	table := demog.Must(demog.LifeTableFromRates([]float64{0, 15, 30}, []float64{0.02, 0.02, 0.02}))
	fmt.Printf("%.1f %.1f\n", table.Expectancy(0), table.Expectancy(30))
	// Output: 50.0 50.0
}
