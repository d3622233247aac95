// Chart is a notebook cell that draws a chart.
package main

import (
	"math"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting"
)

func main() {
	plotting.Lines(display.Tabulate("x", plotting.Range(0, 9, 0.1), "sin x", math.Sin)).Show()
}
