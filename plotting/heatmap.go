package plotting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

const heatMapKind = "Heat map"

// HeatMap colours a cell for each number of a table or matrix, and prints the numbers when there is room. It takes up to 40,000 cells.
//
// Rows that are numbers, such as ages, run upward. Those of a matrix, and rows that are names, run downward.
// Where signs differ, negative is red, 0 white and positive blue. Positive values that lie around 1 are on a log
// scale that is white at 1. Others get a log scale if a few large ones would leave the rest blank. See [Chart.ColourCentre] and [Chart.ColourRange].
func HeatMap(data display.Tabular) *Chart {
	const most = 40_000
	d := read("HeatMap", data)[0]
	rows, columns := d.labels(), d.series()
	if len(rows)*len(columns) > most {
		fail("HeatMap draws up to %d cells, not %d by %d", most, len(rows), len(columns))
	}
	c := newChart(heatMapKind, d.Title, scene.AtMark, d.Data)
	c.panel.Y = scene.Axis{Label: d.Header, Categories: rows, Reverse: true, Ordered: true}
	c.panelHeight = min(max(30*float64(len(rows))+50, 170), 480)
	m := scene.Mark{Kind: scene.Cells, Name: d.Unit, Style: scene.Style{Opacity: 1}}
	for _, col := range columns {
		c.panel.X.Categories = append(c.panel.X.Categories, col.Heading())
	}
	c.y.index = d.Index
	if d.Across != "" {
		c.panel.X.Label, c.x.index = d.Across, numbersIn(columns)
	}
	if d.Across == "" && slices.Equal(rows, c.panel.X.Categories) { // a square matrix
		c.panel.X.Label, c.x.index = d.Header, d.Index
	} else if d.Index != nil && slices.IsSorted(d.Index) {
		c.panel.Y.Reverse = false
	}
	if _, isMatrix := data.(demog.Matrix); isMatrix { // its entry is what the column's group gives to the row's
		c.panel.X.Label = "From " + strings.ToLower(d.Header)
		c.panel.Y.Label = "To " + strings.ToLower(d.Header)
	}
	c.panel.X.Ordered = c.x.index != nil || len(columns) > 40
	for i := range rows {
		for j, col := range columns {
			m.X = append(m.X, float64(j))
			m.Y = append(m.Y, float64(i))
			m.Z = append(m.Z, col.Values[i])
		}
	}
	c.panel.Marks = []scene.Mark{m}
	return c
}

// numbersIn returns the numbers that some columns are named by, such as years, or nil if any has another name.
func numbersIn(columns []display.Column) (numbers []float64) {
	for _, c := range columns {
		x, err := strconv.ParseFloat(c.Name, 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// heatStyle is what the user has chosen for a heat map.
type heatStyle struct {
	centre, low, high  float64
	centred, hasLimits bool
	hidesNumbers       bool
}

// ColourCentre makes one value of a heat map white, such as 1 for a ratio. Lower values are red, and higher ones blue.
func (c *Chart) ColourCentre(centre float64) *Chart {
	if !finite(centre) {
		fail("ColourCentre needs a finite number, not %g", centre)
	}
	return c.withAxes(setColourCentre(centre))
}

// ColourRange fixes the ends of a heat map's colours. A value beyond an end has that end's colour, and a note counts such values.
func (c *Chart) ColourRange(low, high float64) *Chart {
	if !finite(high-low) || low >= high {
		fail("ColourRange needs two finite numbers, the lower first, not %g and %g", low, high)
	}
	return c.withAxes(setColourRange{low, high})
}

// HideNumbers leaves the numbers out of a heat map's cells. Its tooltips still have them.
func (c *Chart) HideNumbers() *Chart { return c.withAxes(hideNumbers{}) }

type (
	setColourCentre float64
	setColourRange  struct{ low, high float64 }
	hideNumbers     struct{}
)

func (e setColourCentre) apply(c *Chart) {
	c.needHeatMap("ColourCentre")
	c.heat.centre = float64(e)
	c.heat.centred = true
}

func (e setColourRange) apply(c *Chart) {
	c.needHeatMap("ColourRange")
	c.heat.low, c.heat.high = e.low, e.high
	c.heat.hasLimits = true
}

func (hideNumbers) apply(c *Chart) {
	c.needHeatMap("HideNumbers")
	c.heat.hidesNumbers = true
}

func (c *Chart) needHeatMap(method string) {
	if c.kind != heatMapKind {
		fail("%s needs a chart made by HeatMap", method)
	}
}

// colourScale returns the colours of a heat map's cells, and notes the values that lie beyond them.
func (d *draft) colourScale(cells scene.Mark) *scene.Scale {
	h := d.chart.heat
	s := scene.NewScale(cells.Name, d.z.lo, d.z.hi)
	var logScale *scene.Scale
	if !h.hasLimits && !d.palette.grey && d.palette.colours == nil {
		logScale = h.logColours(cells.Name, d.z.all)
	}
	switch {
	case logScale != nil:
		s = logScale
	case h.hasLimits && (h.centred || h.low < 0 && h.high > 0):
		s = scene.Diverging(cells.Name, h.low, h.high, h.centre)
	case h.hasLimits:
		s = scene.NewScale(cells.Name, h.low, h.high)
		s.Min, s.Max = h.low, h.high
	case h.centred:
		reach := cmp.Or(scene.RoundUp(max(h.centre-d.z.lo, d.z.hi-h.centre)), 1)
		low := h.centre - reach
		if d.z.lo >= 0 && h.centre > 0 { // as a ratio is never negative
			low = max(low, 0)
		}
		s = scene.Diverging(cells.Name, low, h.centre+reach, h.centre)
	}

	switch p := d.palette; {
	case s.Log:
	case p.grey: // shades cannot show a side, so they rise from one end to the other
		s.Stops = []string{"#f7f7f7", "#1a1a1a"}
	case len(p.colours) == 1:
		s.Stops = []string{"#f7f7f7", p.colours[0]}
	case p.colours != nil && h.centred:
		s = scene.Centred(cells.Name, s.Min, s.Max, h.centre, p.colours)
	case p.colours != nil:
		s.Stops = p.colours
	case h.centred:
		s.Label = strings.TrimSpace(s.Label + " (white is " + exact(h.centre) + ")")
	}

	beyond := slices.DeleteFunc(slices.Clone(cells.Z), func(v float64) bool { return !(v < s.Min || v > s.Max) })
	if (h.hasLimits || s.Log) && len(beyond) > 0 {
		d.notes = append(d.notes, fmt.Sprintf("Beyond the ends of the colours: %s, from %s to %s.", count(len(beyond), "value"), scene.Format(slices.Min(beyond), 3), scene.Format(slices.Max(beyond), 3)))
	}
	return s
}

// cellText returns the numbers of a heat map, to as many digits as fit cells of
// the given size, or nil.
func cellText(m scene.Mark, scale *scene.Scale, width, height float64) []string {
	if height < scene.TextSize+3 {
		return nil
	}
	for digits := 3; digits >= 2; digits-- {
		text := make([]string, len(m.Z))
		widest := 0.0
		for i, v := range m.Z {
			v = denoised(v, scale.Max-scale.Min)
			if !m.Gap(i) { // Digits before the point are all kept.
				text[i] = scene.Format(v, max(digits, min(int(math.Log10(math.Abs(v)+1))+1, 9)))
			}
			widest = max(widest, typeset.Width(text[i], typeset.Regular(scene.TextSize)))
		}
		if widest+4 <= width {
			return text
		}
	}
	return nil
}
