package plotting

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// Colours gives the series their colours, in the order of the legend. A colour is written "#0072b2", or has a name from CSS, such as "firebrick".
// For a heat map, give two or more, from the lowest value to the highest.
func (c *Chart) Colours(colours ...string) *Chart {
	if len(colours) == 0 {
		fail("Colours needs at least one colour")
	}
	return c.with(palette{colours: seq.Map(colours, hexColour)})
}

// Colors is [Chart.Colours].
func (c *Chart) Colors(colours ...string) *Chart { return c.Colours(colours...) }

// Greyscale draws the chart without colour. Series then differ in their shade, and lines and points in their dashes and shapes too.
func (c *Chart) Greyscale() *Chart { return c.with(palette{grey: true}) }

func hexColour(colour string) string {
	lower := strings.ToLower(colour)
	if named, ok := colornames.Map[lower]; ok {
		return fmt.Sprintf("#%02x%02x%02x", named.R, named.G, named.B)
	}
	if !regexp.MustCompile(`^#[0-9a-f]{6}$`).MatchString(lower) {
		fail(`there is no colour %q; %swrite one as "#0072b2", or by its name in CSS`, colour, spelling.Hint(lower, colornames.Names))
	}
	return lower
}

// A palette replaces the colours of a chart. Its zero value leaves them.
type palette struct {
	colours []string
	grey    bool
}

func (p palette) apply(c *Chart) { c.palette = p }

func (p palette) isSet() bool { return p.grey || p.colours != nil }

// A colourGroup is what has one colour: an entry of the legend, or the data of a panel that has no legend.
type colourGroup struct {
	name   string // "" if it is in no legend
	filled bool   // it is bars or an area
}

func colourGroupOf(m scene.Mark) colourGroup {
	return colourGroup{m.Entry(), m.Kind == scene.Columns || m.Kind == scene.Rows || m.Kind == scene.Area}
}

// legendOf returns the entries of the legends of some panels, each once.
func legendOf(drafts []*draft) (all []colourGroup) {
	for _, d := range drafts {
		for _, m := range d.panel.Marks {
			if m.Keyed && !slices.ContainsFunc(all, func(s colourGroup) bool { return s.name == m.Entry() }) {
				all = append(all, colourGroupOf(m))
			}
		}
	}
	return all
}

// paint gives a panel's marks the palette's colours. legend has the series of the whole figure, so that each looks the same in every panel.
func (p palette) paint(d *draft, legend []colourGroup) {
	d.palette = p
	if p.colours != nil && len(p.colours) < len(legend) {
		fail("Colours has %d, but the chart has %d series: %q", len(p.colours), len(legend), seq.Map(legend, func(s colourGroup) string { return s.name }))
	}
	place := func(m scene.Mark) int {
		return slices.IndexFunc(legend, func(s colourGroup) bool { return s.name == m.Entry() })
	}

	// A mark with no entry, such as an arrowhead, follows the first mark that had the same colour.
	became := map[string]string{}
	for _, m := range d.panel.Marks {
		if k := place(m); k >= 0 && became[m.Colour] == "" {
			became[m.Colour] = p.colourOf(k, legend)
		}
	}
	var unkeyed []colourGroup
	var unkeyedColours []string
	for _, m := range d.panel.Marks {
		neutral := m.Colour == scene.Ink || m.Colour == scene.Grey || m.Kind == scene.Cells
		if !neutral && became[m.Colour] == "" && !slices.Contains(unkeyedColours, m.Colour) {
			unkeyed = append(unkeyed, colourGroup{filled: m.Kind == scene.Columns || m.Kind == scene.Rows})
			unkeyedColours = append(unkeyedColours, m.Colour)
		}
	}
	for k, colour := range unkeyedColours {
		became[colour] = p.colourOf(k, unkeyed)
	}

	for i, m := range d.panel.Marks {
		if k := place(m); k >= 0 {
			d.panel.Marks[i].Colour = p.colourOf(k, legend)
		} else if became[m.Colour] != "" && m.Colour != scene.Ink && m.Colour != scene.Grey {
			d.panel.Marks[i].Colour = became[m.Colour]
		}
	}
	if fills := slices.DeleteFunc(slices.Clone(legend), func(s colourGroup) bool { return !s.filled }); p.grey && len(fills) > 5 {
		d.notes = append(d.notes, fmt.Sprintf("%d shades of grey are hard to tell apart; they run from dark to light in the order of the legend.", len(fills)))
	}
}

// colourOf returns the colour of the k-th of some series. In grey, lines and points get the darker shades, so that they show on bars.
func (p palette) colourOf(k int, all []colourGroup) string {
	if !p.grey {
		return p.colours[k%len(p.colours)]
	}
	rank, alike := 0, 0
	for i, s := range all {
		if s.filled == all[k].filled {
			alike++
			if i < k {
				rank++
			}
		}
	}
	share := float64(rank) / float64(max(alike-1, 1))
	switch {
	case all[k].filled && alike == 1:
		return "#a6a6a6"
	case all[k].filled:
		return greys("#595959", "#d4d4d4").At(share)
	}
	return greys(scene.Ink, "#a0a0a0").At(share)
}

func greys(stops ...string) *scene.Scale { return &scene.Scale{Max: 1, Stops: stops} }
