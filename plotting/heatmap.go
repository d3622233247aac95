package plotting

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// HeatMap colours a cell for each number of a table or matrix, and prints the
// numbers when there is room. Where signs differ, negative is red, 0 white and
// positive blue. It takes up to 40,000 cells.
func HeatMap(data display.Tabular) *Chart {
	const most = 40_000
	d := read("HeatMap", data)[0]
	rows, columns := d.labels(), d.series()
	if len(rows)*len(columns) > most {
		fail("HeatMap draws up to %d cells, not %d by %d", most, len(rows), len(columns))
	}
	c := newChart("Heat map", d.Title, scene.AtMark, d.Data)
	c.panel.Y = scene.Axis{Label: d.Header, Categories: rows, Reverse: true, Ordered: true}
	c.panelHeight = min(max(30*float64(len(rows))+50, 170), 480)
	m := scene.Mark{Kind: scene.Cells, Name: d.Unit, Style: scene.Style{Opacity: 1}}
	for _, col := range columns {
		c.panel.X.Categories = append(c.panel.X.Categories, col.Heading())
	}
	c.y.index = d.Index
	if slices.Equal(rows, c.panel.X.Categories) { // a square matrix
		c.panel.X.Label, c.x.index = d.Header, d.Index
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
