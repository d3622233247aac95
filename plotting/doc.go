// Package plotting draws tables, populations and models as charts.
//
// A chart labels itself from its data, and each method returns a new chart:
//
//	plotting.Lines(distances).LogY().Title("On the way to stability").Show()
//
// One description is drawn twice: as a static picture by gonum/plot, and as an
// interactive chart by go-echarts. In a notebook the picture shows first, and
// stays wherever scripts or ECharts are missing. [Chart.Save] writes SVG, PDF,
// PNG or HTML.
//
// [Lines], [Bars], [Scatter], [Histogram], [BoxPlot], [Band] and [HeatMap] take any table. [Pyramid], [PyramidBySex],
// [LifeCycle], [Envelope], [Fan], [Roots] and [Dependence] take values from package demog. [Panels] sets charts
// side by side. [Slider] lets a reader drag through a series of them, and [Controls] offers
// several sliders and menus. [Chart.ColourBy], [Chart.PanelsBy] and [Chart.Label] take the columns of a table.
// For a paper, there are [Chart.Size], [Chart.Colours], [Chart.Greyscale] and [Chart.FitLine].
//
// A value that cannot be drawn, such as NaN or a zero on a log axis, leaves a
// gap, and a note under the chart says so. So does any warning of the data. A wrong
// argument panics with a demog.Refusal.
package plotting
