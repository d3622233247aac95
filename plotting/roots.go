package plotting

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Roots draws the eigenvalues of models in the complex plane, on equal scales,
// with circles of radius λ and |λ₂|. The wider the gap between the circles, the
// sooner a population settles.
func Roots(models ...*demog.Model) *Chart {
	if len(models) == 0 || slices.Contains(models, nil) {
		fail("Roots needs one or more models, none of them nil")
	}
	var names []string
	for _, m := range models {
		names = append(names, m.Name())
	}
	c := newChart("Roots in the complex plane", "Roots", scene.AtMark)
	c.panel.X = scene.Axis{Label: "Real part", Grid: true}
	c.panel.Y = scene.Axis{Label: "Imaginary part", Grid: true}
	c.panel.Equal = true
	c.x.linear = true
	c.y.linear = true
	c.panelHeight = 440
	if len(names) == 1 && names[0] != "" {
		c.panel.Title += ": " + names[0]
	} else if len(names) > 1 {
		c.notes = []string{"The solid circles have radius λ, and the dashed ones |λ₂|."}
	}
	var circles, dots []scene.Mark
	for i, name := range unique(names, "Model") {
		m := scene.Mark{Kind: scene.Dots, Name: name, Style: scene.Nth(i), Keyed: len(names) > 1}
		m.Size = 9
		roots := models[i].Roots()
		c.warnOf(name, roots, len(names) > 1)
		values := roots.Values()
		if len(values) > 40 {
			m.Size = 5
		}
		lambda := cmplx.Abs(values[0])
		for j, z := range values {
			label := "Root " + strconv.Itoa(j+1) + ", modulus " + scene.Format(cmplx.Abs(z), 6)
			if m.Keyed {
				label = name + ". " + label
			}
			m.X = append(m.X, denoised(real(z), lambda))
			m.Y = append(m.Y, denoised(imag(z), lambda))
			m.Labels = append(m.Labels, label)
			if j > 1 {
				continue
			}
			ring := circle(cmplx.Abs(z), m.Colour)
			ring.Name = []string{"λ", "|λ₂|"}[j] + " = " + scene.Format(cmplx.Abs(z), 5)
			ring.Keyed = !m.Keyed
			if m.Keyed {
				ring.Group = name
			}
			if j == 1 {
				ring.Dash = []float64{5, 4}
			}
			circles = append(circles, ring)
		}
		dots = append(dots, m)
	}
	c.panel.Marks = append(circles, dots...)
	return c
}

// denoised returns 0 for a value that is only rounding error beside size.
func denoised(v, size float64) float64 {
	if math.Abs(v) < 1e-12*size {
		return 0
	}
	return v
}

func circle(radius float64, colour string) scene.Mark {
	m := scene.Mark{Kind: scene.Line, Guide: true, Style: scene.Style{Colour: colour, Opacity: 0.8, Width: 1.2}}
	m.X, m.Y = arc(0, radius, radius, 2*math.Pi, 96)
	return m
}

// arc returns points on an ellipse whose centre is on the x axis.
func arc(centre, width, height, angle float64, steps int) (x, y []float64) {
	for i := range steps + 1 {
		sin, cos := math.Sincos(angle * float64(i) / float64(steps))
		x = append(x, centre+width*math.Round(cos*1e4)/1e4)
		y = append(y, height*math.Round(sin*1e4)/1e4)
	}
	return x, y
}
