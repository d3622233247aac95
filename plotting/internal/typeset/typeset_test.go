package typeset

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
)

func TestRuns(t *testing.T) {
	if got, want := fmt.Sprint(Runs("μ₃/σ⁻¹²")), "[{μ 0} {3 -0.2} {/σ 0} {−12 0.38}]"; got != want {
		t.Errorf("Runs = %s, want %s", got, want)
	}
}

func TestTheFontHasOurNotation(t *testing.T) {
	notation := "λΔφψρμσ′≤≥∞–−×…‖→≈B̂x̄"
	for _, s := range scripts {
		if len(s.from) != len(s.to) {
			t.Fatalf("%c and %c differ in length", s.from, s.to)
		}
		notation += string(s.from)
	}
	for r := range lookalikes {
		notation += string(r)
	}
	var missing []rune
	h := Outlines(func(r rune) { missing = append(missing, r) }).(handler)
	h.outline(notation+"日", Regular(12), vg.Point{})
	h.outline(notation, Bold(12), vg.Point{})
	if string(missing) != "日" {
		t.Errorf("missing = %c, want only 日", missing)
	}
}

func TestAnAccentRisesOverACapital(t *testing.T) {
	rise := func(s string) (y float64) {
		setLine(s, Regular(100), func(_ *sfnt.Font, g glyph) { y = g.y })
		return y
	}
	if rise("B̂") < rise("x̂")+10 || Width("B̂", Regular(12)) != Width("B", Regular(12)) {
		t.Errorf("the accent is at %g over B and %g over x, or takes up width", rise("B̂"), rise("x̂"))
	}
}

func TestWrapLosesNothingAndFits(t *testing.T) {
	text := "A long title\nwith an " + strings.Repeat("unbreakable", 5) + " word"
	lines := Wrap(text, Regular(12), 100)
	for _, line := range lines {
		if Width(line, Regular(12)) > 100 {
			t.Errorf("%q is too wide", line)
		}
	}
	if lines[0] != "A long title" || strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.Join(strings.Fields(text), "") {
		t.Errorf("lines = %q", lines)
	}
}
