package plotting_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting"
)

var births = display.NewTable("Births").Index("Year", []float64{2000, 2005, 2010}).Unit("Thousands").
	Column("North", []float64{80, 40, 0}).Column("South", []float64{50, 55, 60})

// Outside a notebook, Show prints the chart's alt text.
func ExampleLines() {
	plotting.Lines(births.Select("North")).LogY().Show()
	// Output: Line chart: Births. Across: Year. Up: Thousands, on a log scale. North: from 80 at 2000 to 40 at 2005. Not drawn: 1 value of North (zero or negative, on a log axis).
}

func ExamplePanels() {
	plotting.Panels(plotting.Bars(births).Title("Both"), plotting.Scatter(births, "North", "South")).Alt("Births fall in the north only.").Show()
	// Output: Births fall in the north only.
}

func ExampleSlider() {
	plotting.Slider("r", plotting.Range(0, 0.03, 0.01), func(r float64) *plotting.Chart {
		growth := func(t float64) float64 { return math.Exp(r * t) }
		return plotting.Lines(display.Tabulate("Years", plotting.Range(0, 100, 5), "Size", growth)).Title("Growth")
	}).Start(0.01).Show()
	// Output: Line chart: Growth. r = 0.01. Across: Years. Up: Size. Size: from 1 at 0 to 2.718 at 100.
}

func ExampleRange() {
	fmt.Println(plotting.Range(0, 0.4, 0.1))
	// Output: [0 0.1 0.2 0.3 0.4]
}

func ExampleChart_Save() {
	folder, _ := os.MkdirTemp("", "charts")
	defer os.RemoveAll(folder)

	chart := plotting.Lines(births).Size(336, 250) // 3.5 inches, a journal's column
	fmt.Println(chart.Save(filepath.Join(folder, "births.pdf")))
	fmt.Println(chart.Save("births.doc"))
	// Output:
	// <nil>
	// cannot save births.doc: the name must end in .svg, .pdf, .png or .html
}

func ExampleChart_EditPlot() {
	chart := plotting.Lines(births).EditPlot(func(p *plot.Plot) { p.Y.Max = 100 })
	fmt.Println(chart.Plot().Y.Max)
	// Output: 100
}

func ExamplePyramid() {
	model := demog.Must(demog.NewLeslie([]float64{1, 4}, []float64{0.5}, demog.WithWidth(20), demog.WithName("Two ages")))
	plotting.Pyramid(demog.Must(model.With([]float64{100, 300}))).Show()
	// Output: Age pyramid: Two ages. Across: Percent of the population. Up: Age (years), 0–19 to 20–39. Population: 2 values from 25 to 75. Stable: 2 values from 20 to 80.
}
