package plotting_test

import (
	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting"
)

var twoStages = demog.Must(demog.NewModel(demog.Rows{{0, 4}, {0.1, 0.6}}, demog.WithLabels("young", "adult"), demog.WithFirstRowBirths()))

func ExampleBars() {
	plotting.Bars(births).Show()
	// Output: Bar chart: Births. Across: Year, 2000 to 2010. Up: Thousands. North: 3 values from 0 to 80. South: 3 values from 50 to 60.
}

func ExampleScatter() {
	plotting.Scatter(births, "North", "South").Show()
	// Output: Scatter plot: Births. Across: North. Up: South. South: 3 values from 50 to 60.
}

func ExampleHistogram() {
	plotting.Histogram(births, "South").BinWidth(10).Show()
	// Output: Histogram: Births. Across: South (Thousands). Up: Count. Count: 2 values from 1 to 2.
}

func ExampleBoxPlot() {
	plotting.BoxPlot(births, "North", "").Show()
	// Output: Box plot: Births. Up: North (Thousands). Median: 1 value from 40 to 40.
}

func ExampleChart_FitLine() {
	plotting.Scatter(births, "North", "South").FitLine().Show()
	// Output: Scatter plot: Births. Across: North. Up: South. South: 3 values from 50 to 60. Least squares of y on x, with its 95% confidence band: slope −0.125 (standard error 0), intercept 60, R² 1.000, from 3 points.
}

func ExampleBand() {
	plotting.Band(births, "North", "South").Show()
	// Output: Band chart: Births. Across: Year. Up: Thousands. North: from 80 at 2000 to 0 at 2010. South: from 50 at 2000 to 60 at 2010.
}

func ExampleHeatMap() {
	plotting.HeatMap(twoStages.Matrix()).Show()
	// Output: Heat map: Projection matrix. Across: From stage, young to adult. Down: To stage, young to adult. 4 values from 0 to 4.
}

func ExamplePyramidBySex() {
	plotting.PyramidBySex(datasets.Sweden1993People()).Show()
	// Output: Age pyramid: Sweden 1993. Across: Percent of the population. Up: Age (years), 0–4 to 85+. Men: 18 values from 0.5648 to 3.897. Women: 18 values from 1.293 to 3.738.
}

func ExamplePyramidOfCounts() {
	plotting.PyramidOfCounts(datasets.Sweden1993People()).Show()
	// Output: Age pyramid: Sweden 1993. Across: Number (people). Up: Age (years), 0–4 to 85+. Men: 18 values from 49,100 to 338,700. Women: 18 values from 112,400 to 324,900.
}

func ExampleRoots() {
	plotting.Roots(twoStages).Show()
	// Output: Roots in the complex plane: Roots. Across: Real part. Up: Imaginary part. Model 1: 2 values from 0 to 0.
}

func ExampleLifeCycle() {
	plotting.LifeCycle(twoStages).Show()
	// Output: Life-cycle graph: Life cycle. young to adult, 0.1; adult to young, 4; adult to adult, 0.6.
}

func ExampleLifeCycleElasticities() {
	plotting.LifeCycleElasticities(twoStages).Show()
	// Output: Life-cycle graph: Elasticities of λ. young to adult, 0.286; adult to young, 0.286; adult to adult, 0.429.
}

func ExampleEnvelope() {
	plotting.Envelope(twoStages.Transients(), 10).Show()
	// Output: Band chart: Transients. Across: Time (steps). Up: Size over steady growth, on a log scale. Lowest: from 1 at 0 to 0.3572 at 10. Highest: from 1 at 0 to 3.571 at 10.
}

func ExampleFan() {
	steady := demog.Must(demog.NewEnvironment([]demog.Rows{{{2}}}))
	plotting.Fan(steady.ProjectPaths([]float64{10}, demog.Random{Steps: 3, Paths: 100, Seed: 1})).Show()
	// Output: Fan chart: Quantiles of 100 paths. Across: Time (steps). Up: Total. 2.5%: from 10 at 0 to 80 at 3. 97.5%: from 10 at 0 to 80 at 3. 10%: from 10 at 0 to 80 at 3. 90%: from 10 at 0 to 80 at 3. 25%: from 10 at 0 to 80 at 3. 75%: from 10 at 0 to 80 at 3.
}

func ExampleDependence() {
	smoothing := demog.Must(demog.NewSmoothing([]float64{0, 0.5, 0.5}, []float64{1, 2, 3}))
	plotting.Dependence(smoothing.Dependence(5)).Show()
	// Output: Graph of which cohort draws on which: Births at ages 2, 3. Across: Time (steps). Arcs run from a cohort to those that draw on it. Squares are first values. Numbers count the first values drawn on.
}

func ExampleControls() {
	plotting.Controls().Menu("Region", []string{"North", "South"}).Draw(func(region string) *plotting.Chart {
		return plotting.Lines(births.Select(region))
	}).Show()
	// Output: Line chart: Births. Region = North. Across: Year. Up: Thousands. North: from 80 at 2000 to 0 at 2010.
}

// Each method returns a new chart.
func ExampleChart() {
	plotting.Lines(births).Title("Births by region").YLabel("Births a year").HLine(50, "Target").Show()
	// Output: Line chart: Births by region. Across: Year. Up: Births a year. North: from 80 at 2000 to 0 at 2010. South: from 50 at 2000 to 60 at 2010.
}

func ExampleWaves() {
	plotting.Waves(demog.Must(twoStages.With([]float64{100, 0})).Waves(), 5).Show()
	// Output:
	// 2 panels: Births as a trend plus waves. Line chart: Births and their trend. Across: Step. Up: Number in group 1 (young). Births: from 100 at 0 to 27.84 at 5. Trend: from 28.57 at 0 to 28.57 at 5. Line chart: The slowest waves. Across: Step. Up: Percent of the trend. Wave 1: from 250 at 0 to −2.56 at 5.
}
