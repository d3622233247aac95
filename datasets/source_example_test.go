package datasets_test

import (
	"errors"
	"fmt"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

func ExamplePaste() {
	// The United States in 1965, from Cohen (1979).
	us := demog.Must(datasets.Paste(`
		age    women  births  survival
		0-14   29413  0.4271  0.9924
		15-29  20886  0.8498  0.9826
		30-44  18040  0.1273
	`).Population())
	fmt.Printf("λ = %.4f, D₁ = %.4f\n", us.Model().Lambda(), us.CohenD1())
	// Output: λ = 1.2093, D₁ = 2.5922
}

func ExampleSource_Place() {
	counts := datasets.Paste(`
		country,age,women
		Norway,0-49,3
		Norway,50+,1
		Sweden,0-49,6
		Sweden,50+,2`)
	_, err := counts.Place("Sweeden").Census()
	fmt.Println(err)
	fmt.Println(demog.Must(counts.Place("Sweden").Census()).Values())
	// Output:
	// the table: there is no place "Sweeden"; did you mean "Sweden"? the file has Norway, Sweden
	// [6 2]
}

func ExampleSource_LifeTable() {
	life := demog.Must(datasets.Paste("age,mx\n80-84,0.1\n85+,0.2").LifeTable())
	fmt.Printf("%.1f years\n", life.Expectancy(85))
	// Output: 5.0 years
}

func ExampleUN() {
	world, err := datasets.UN().Year(2015).EachPlace()
	if errors.Is(err, datasets.ErrNoWorld) {
		fmt.Println(err) // says how to get the data
		return
	}
	demog.Must(world, err).Measures("tfr", "half_life").Top(5, "half_life").Show()
}
