package display_test

import (
	"fmt"

	"github.com/ergodic/ergodic/display"
)

func ExampleTable() {
	women := display.NewTable("United States 1965").Rows("Age", "0–14", "15–29", "30–44").
		Column("Thousands", []float64{29413, 20886, 18040})
	women.Show()
	fmt.Print(women.Head(1).CSV())
	// Output:
	// United States 1965
	// Age    Thousands
	// 0–14       29413
	// 15–29      20886
	// 30–44      18040
	// Age,Thousands
	// 0–14,29413
}

func ExampleCheck() {
	display.Checks(
		display.Check("D₁", 2.592245, 2.5922).Digits(4).Source("Cohen"),
		display.Check("Δ", 2.836802, 2.8355).Digits(4).Differs(0.005, "The cause is not known."),
	).Show()
	// Output:
	// ✓ agrees: D₁ (Cohen)
	//   computed 2.592245, expected 2.5922; gap 0.000045, tolerance ±0.00005
	// ≈ differs: Δ
	//   computed 2.836802, expected 2.8355; gap 0.0013, stated bound ±0.005
	//   The cause is not known.
}

func ExampleComparison_Mark() {
	for _, answer := range []float64{display.Blank, 0.2, 5} {
		display.Check("Question 1", answer, 1/0.2).Hint("Invert the rate.").Mark()
	}
	// Output:
	// ? not answered: Question 1
	//   Hint: Invert the rate.
	// ✗ not yet: Question 1
	//   Your answer is 0.2.
	//   Hint: Invert the rate.
	// ✓ right: Question 1
	//   Your answer is 5.
}

func ExampleGroups() {
	places := display.NewTable("").TextColumn("region", "North", "South", "North").Column("tfr", []float64{1.5, 3, 1.9})
	places.GroupBy("region").Mean("tfr").Digits(1).Show()
	// Output:
	// region  tfr, mean
	// North         1.7
	// South         3.0
}
