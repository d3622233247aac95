package show

import (
	"bytes"
	"io"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/refusal"
)

// Plot shows a *plot.Plot of gonum's as a picture. It knows the plot only by one method, so that other cells link no code for charts.
func Plot[Length ~float64](p interface {
	WriterTo(width, height Length, format string) (io.WriterTo, error)
}) {
	const width, height = 480, 300 // in points
	var svg bytes.Buffer
	picture, err := p.WriterTo(width, height, "svg")
	if err == nil {
		_, err = picture.WriteTo(&svg)
	}
	if err != nil {
		panic(refusal.New("plotting", "the plot cannot be drawn: %v", err))
	}
	display.Output{Text: "A plot made with gonum/plot.", SVG: svg.String()}.Show()
}
