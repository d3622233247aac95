// Package typeset measures, wraps and draws a chart's text.
//
// gonum/plot's own handler loses Greek in PDF, and its fonts lack many
// subscripts and superscripts. Here those are ordinary characters set small,
// and text can be drawn as outlines, which every format reproduces.
package typeset

import (
	"slices"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
)

// Family is the CSS list of fonts that have the widths measured here.
const Family = "Arial,'Liberation Sans',Helvetica,sans-serif"

// ScriptScale is the size of a subscript or superscript, relative to its line.
const ScriptScale = 0.72

var fonts = font.NewCache(liberation.Collection())

// Regular returns the charts' font at a size.
func Regular(size float64) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: font.Length(size)}
}

// Bold returns the charts' bold font at a size.
func Bold(size float64) font.Font {
	f := Regular(size)
	f.Weight = xfont.WeightBold
	return f
}

// A Run is a stretch of text on one baseline.
type Run struct {
	Text string
	Rise float64 // of the baseline, in font sizes; 0 for full-sized text
}

func (r Run) scale() float64 {
	if r.Rise == 0 {
		return 1
	}
	return ScriptScale
}

var scripts = []struct {
	from, to []rune
	rise     float64
}{
	{[]rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐᵗˣᵀᵃᵖʳˢ"), []rune("0123456789+−=()nijkmtxTaprs"), 0.38},
	{[]rune("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ"), []rune("0123456789+−=()aeoxhklmnpstijruv"), -0.2},
}

// Runs splits a line where it enters or leaves subscripts and superscripts,
// which it respells as ordinary characters.
func Runs(line string) []Run {
	var runs []Run
	for _, r := range line {
		rise := 0.0
		for _, s := range scripts {
			if i := slices.Index(s.from, r); i >= 0 {
				r, rise = s.to[i], s.rise
			}
		}
		if len(runs) == 0 || runs[len(runs)-1].Rise != rise {
			runs = append(runs, Run{Rise: rise})
		}
		runs[len(runs)-1].Text += string(Printable(r))
	}
	return runs
}

// Printable turns a control character, or another that XML forbids, into a space.
func Printable(r rune) rune {
	if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
		return ' '
	}
	return r
}

// Width returns the width of the longest line of text.
func Width(text string, f font.Font) float64 {
	widest := 0.0
	for line := range strings.SplitSeq(text, "\n") {
		widest = max(widest, setLine(line, f, nil))
	}
	return widest
}

// Wrap breaks text into lines no wider than width, between words if it can.
func Wrap(text string, f font.Font, width float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && Width(line+" "+word, f) <= width {
				line += " " + word
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			line = ""
			for _, r := range word {
				if line != "" && Width(line+string(r), f) > width {
					lines, line = append(lines, line), ""
				}
				line += string(r)
			}
		}
		if line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// Shorten cuts text to one line no wider than width, ending in an ellipsis.
func Shorten(text string, f font.Font, width float64) string {
	text = strings.ReplaceAll(text, "\n", " ")
	if Width(text, f) <= width {
		return text
	}
	runes, n := []rune(text), 0
	for n < len(runes) && Width(string(runes[:n+1])+"…", f) <= width {
		n++
	}
	return string(runes[:n]) + "…"
}
