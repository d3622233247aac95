package plotting

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// FitLine adds to a scatter plot the least-squares line through all its points, with the 95 % confidence band of that line.
// A note gives the slope, its standard error and R². Each panel has its own line.
//
// The line is straight as drawn: on a logarithmic axis, it is fitted to the logarithms to base 10.
func (c *Chart) FitLine() *Chart { return c.withAxes(addFit{}) }

type addFit struct{}

func (addFit) apply(c *Chart) {
	if c.kind != scatterKind {
		fail("FitLine needs a chart made by Scatter")
	}
	c.fitted = true
}

// A regression is a least-squares line.
type regression struct {
	n                       float64
	intercept, slope        float64
	meanX, squaresX, sigma2 float64 // Σ(x − x̄)², and the variance of the residuals
	rSquared                float64
}

// regress fits y on x. It needs three points, and two different values of x.
func regress(x, y []float64) (r regression, ok bool) {
	if len(x) < 3 || slices.Min(x) == slices.Max(x) {
		return r, false
	}
	r.n = float64(len(x))
	r.intercept, r.slope = stat.LinearRegression(x, y, nil, false)
	r.rSquared = stat.RSquared(x, y, nil, r.intercept, r.slope)
	r.meanX = stat.Mean(x, nil)
	r.squaresX = stat.Variance(x, nil) * (r.n - 1)
	for i := range x {
		residual := y[i] - r.at(x[i])
		r.sigma2 += residual * residual / (r.n - 2)
	}
	return r, true
}

func (r regression) at(x float64) float64 { return r.intercept + r.slope*x }

func (r regression) slopeError() float64 { return math.Sqrt(r.sigma2 / r.squaresX) }

// errorAt returns the standard error of the line's height.
func (r regression) errorAt(x float64) float64 {
	return math.Sqrt(r.sigma2 * (1/r.n + (x-r.meanX)*(x-r.meanX)/r.squaresX))
}

// A ruler turns the values on an axis into distances along it, and back.
type ruler struct{ log bool }

func (r ruler) distance(v float64) float64 {
	if r.log {
		return math.Log10(v)
	}
	return v
}

func (r ruler) value(distance float64) float64 {
	if r.log {
		return math.Pow(10, distance)
	}
	return distance
}

// addFit draws the line through the points that the panel shows.
func (d *draft) addFit() {
	across, up := ruler{d.panel.X.Log}, ruler{d.panel.Y.Log}
	var x, y []float64
	for _, m := range d.panel.Marks {
		for i := range m.X {
			if !m.Gap(i) {
				x = append(x, across.distance(m.X[i]))
				y = append(y, up.distance(m.Y[i]))
			}
		}
	}
	r, ok := regress(x, y)
	if !ok {
		d.notes = append(d.notes, "No line is fitted: that needs three points, and two different values across.")
		return
	}

	const steps = 40
	t := distuv.StudentsT{Sigma: 1, Nu: r.n - 2}.Quantile(0.975)
	from, to := slices.Min(x), slices.Max(x)
	line := scene.Mark{Kind: scene.Line, Guide: true, Style: scene.Style{Colour: scene.Ink, Opacity: 1, Width: 1.6}}
	low, high := line, line
	for i := range steps + 1 {
		at := from + (to-from)*float64(i)/steps
		line.X = append(line.X, across.value(at))
		line.Y = append(line.Y, up.value(r.at(at)))
		low.Y = append(low.Y, up.value(r.at(at)-t*r.errorAt(at)))
		high.Y = append(high.Y, up.value(r.at(at)+t*r.errorAt(at)))
	}
	low.X, high.X = line.X, line.X
	d.y.add(slices.Concat(low.Y, high.Y)...)
	band := between(scene.Mark{Kind: scene.Area, Guide: true, Style: scene.Style{Colour: scene.Grey, Opacity: 0.3}}, low, high)[0]
	band.Keyed = false
	d.panel.Marks = slices.Concat([]scene.Mark{band}, d.panel.Marks, []scene.Mark{line})
	d.notes = append(d.notes, r.describe(across, up))
}

func (r regression) describe(across, up ruler) string {
	names := map[ruler][2]string{{false}: {"x", "y"}, {true}: {"log₁₀ x", "log₁₀ y"}}
	rSquared := "not defined"
	if finite(r.rSquared) {
		rSquared = fmt.Sprintf("%.3f", max(r.rSquared, 0))
	}
	return fmt.Sprintf("Least squares of %s on %s, with its 95%% confidence band: slope %s (standard error %s), intercept %s, R² %s, from %s.",
		names[up][1], names[across][0], scene.Format(r.slope, 4), scene.Format(r.slopeError(), 3), scene.Format(r.intercept, 4), rSquared, count(int(r.n), "point"))
}
