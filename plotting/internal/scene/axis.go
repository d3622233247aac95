package scene

import (
	"math"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

// An Axis is numeric, or a row of categories one unit apart.
type Axis struct {
	Label      string
	Min, Max   float64
	Log        bool
	Whole      bool // ticks fall on whole numbers
	Every      bool // on each of them, if there is room
	Grid       bool
	Hidden     bool
	Reverse    bool
	Mirror     bool // it runs both ways from 0, and its labels have no sign
	Categories []string
	Room       float64 // the width that a category's name may have, if that is more than the usual
	Ordered    bool    // a reader can infer the categories whose labels are left out
}

// At returns the value that lies a share of the way along the axis.
func (a Axis) At(share float64) float64 {
	if a.Reverse {
		share = 1 - share
	}
	if a.Log {
		return math.Exp(math.Log(a.Min) + share*(math.Log(a.Max)-math.Log(a.Min)))
	}
	return a.Min + share*(a.Max-a.Min)
}

// Share is the inverse of At.
func (a Axis) Share(v float64) float64 {
	share := (v - a.Min) / (a.Max - a.Min)
	if a.Log {
		share = (math.Log(v) - math.Log(a.Min)) / (math.Log(a.Max) - math.Log(a.Min))
	}
	if a.Reverse {
		return 1 - share
	}
	return share
}

// A Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Label string
}

// Slant is the angle, in degrees, of labels too long to stand side by side.
const Slant = 45

// Ticks returns the ticks that fit an axis of the given length, and whether
// their labels must slant.
func (a Axis) Ticks(length float64, horizontal bool) (ticks []Tick, slanted bool) {
	switch {
	case a.Hidden:
		return nil, false
	case a.Categories != nil:
		return a.categoryTicks(length, horizontal)
	}
	room := 32.0
	if a.Every {
		room = 16
	} else if horizontal {
		room = 48
	}
	for most := max(length/room, 2.5); ; most *= 0.8 {
		if a.Log {
			ticks = logTicks(a.Min, a.Max, most)
		} else {
			ticks = linearTicks(a.Min, a.Max, most, a.Whole)
		}
		for i := 0; a.Mirror && i < len(ticks); i++ {
			ticks[i].Label = strings.TrimPrefix(ticks[i].Label, "−")
		}
		if !horizontal || most < 2 || a.standApart(ticks, length) {
			return ticks, false
		}
	}
}

// standApart reports whether labels have room side by side. On a logarithmic axis they are not evenly spaced.
func (a Axis) standApart(ticks []Tick, length float64) bool {
	const space = 8
	for i := 1; i < len(ticks); i++ {
		apart := length * math.Abs(a.Share(ticks[i].Value)-a.Share(ticks[i-1].Value))
		if apart < Widest(ticks[i-1:i+1])+space/2 {
			return false
		}
	}
	return (Widest(ticks)+space)*float64(len(ticks)) <= length
}

// Widest returns the width of the widest label.
func Widest(ticks []Tick) float64 {
	width := 0.0
	for _, t := range ticks {
		width = max(width, typeset.Width(t.Label, typeset.Regular(TickSize)))
	}
	return width
}

func (a Axis) categoryTicks(length float64, horizontal bool) (ticks []Tick, slanted bool) {
	const usual, lineHeight = 170, 14
	longest := max(usual, a.Room)
	f := typeset.Regular(TickSize)
	room := length / float64(len(a.Categories))
	for i, name := range a.Categories {
		ticks = append(ticks, Tick{float64(i), typeset.Shorten(name, f, longest)})
	}
	need := float64(lineHeight)
	if !horizontal && room >= 2*lineHeight {
		if wrapped := a.wrapped(usual*2/3, int(min(room/lineHeight, 3))); wrapped != nil {
			return wrapped, false
		}
	}
	if horizontal {
		need = Widest(ticks) + 6
		if wrapped := a.wrapped(room-6, 3); wrapped != nil {
			return wrapped, false
		}
		slanted = !a.Ordered || need > 70
		if slanted {
			need = lineHeight * 1.3
		}
	}
	var kept []Tick
	for i := 0; i < len(ticks); i += int(NiceStep(max(need/room, 1))) {
		kept = append(kept, ticks[i])
	}
	return kept, slanted
}

// wrapped returns every category's label on up to so many lines, or nil if that
// would split a word.
func (a Axis) wrapped(width float64, most int) []Tick {
	var ticks []Tick
	for i, name := range a.Categories {
		lines := typeset.Wrap(name, typeset.Regular(TickSize), width)
		if width < TickSize || len(lines) > most || strings.Join(lines, " ") != strings.Join(strings.Fields(name), " ") {
			return nil
		}
		ticks = append(ticks, Tick{float64(i), strings.Join(lines, "\n")})
	}
	return ticks
}

// NiceStep returns the least of 1, 2 and 5 times a power of ten that reaches v.
func NiceStep(v float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= v*(1-1e-9) {
			return m * unit
		}
	}
	return 10 * unit
}

func linearTicks(lo, hi, most float64, whole bool) []Tick {
	step := NiceStep((hi - lo) / most)
	for math.Floor(hi/step+1e-9)-math.Ceil(lo/step-1e-9) < 1 {
		step = NiceStep(step * 0.4)
	}
	if whole && math.Floor(hi) >= math.Ceil(lo) {
		step = max(step, 1)
	}
	largest := max(-lo, hi)
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []Tick
	first := math.Ceil(lo/step - 1e-9)
	for k := range int(math.Floor(hi/step+1e-9)-first) + 1 {
		v := Round((first+float64(k))*step, 14)
		label := decimal(v, decimals, largest >= 1e4)
		if v == 0 {
			label = "0"
		} else if largest >= 1e9 || largest < 1e-4 {
			label = scientific(v)
		}
		ticks = append(ticks, Tick{min(max(v, lo), hi), label})
	}
	return ticks
}

// logTicks returns as many round numbers as there is room for: several in each decade, or else some powers of ten.
func logTicks(lo, hi, most float64) []Tick {
	first := int(math.Ceil(math.Log10(lo) - 1e-9))
	last := int(math.Floor(math.Log10(hi) + 1e-9))
	if last-first < 3 {
		for _, multiples := range [][]float64{{1, 1.5, 2, 3, 5, 7}, {1, 2, 3, 5}, {1, 2, 5}, {1, 3}} {
			ticks := multipleTicks(lo, hi, multiples)
			if len(ticks) < 3 && last-first < 2 {
				return linearTicks(lo, hi, most, false)
			}
			if float64(len(ticks)) <= max(most, 3) {
				return ticks
			}
		}
	}
	step := int(NiceStep(max(float64(last-first)/(most*1.4), 1)))
	plain := first >= -4 && last <= 6 // few enough zeros to write out
	var ticks []Tick
	for e := first; e <= last; e++ {
		if e%step != 0 {
			continue
		}
		label := power(e)
		if plain {
			label = Format(math.Pow10(e), 1)
		}
		ticks = append(ticks, Tick{min(max(math.Pow10(e), lo), hi), label})
	}
	return ticks
}

// multipleTicks returns the given multiples of each power of ten, from lo to hi.
func multipleTicks(lo, hi float64, multiples []float64) []Tick {
	var ticks []Tick
	for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi*(1+1e-9); e++ {
		for _, m := range multiples {
			if v := Round(m*math.Pow10(e), 2); lo*(1-1e-9) <= v && v <= hi*(1+1e-9) {
				ticks = append(ticks, Tick{min(max(v, lo), hi), Format(v, 2)})
			}
		}
	}
	return ticks
}

// Round rounds to a number of significant digits, and never returns −0.
func Round(v float64, digits int) float64 {
	if v == 0 {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

// Format writes a number for a reader, to at most so many significant digits.
func Format(v float64, digits int) string {
	v = Round(v, digits)
	if size := math.Abs(v); size != 0 && (size < 1e-4 || size >= 1e9) {
		return scientific(v)
	}
	return decimal(v, -1, math.Abs(v) >= 1e4)
}

func decimal(v float64, decimals int, grouped bool) string {
	s := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	whole, _, _ := strings.Cut(s, ".")
	for i := len(whole) - 3; grouped && i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	if v < 0 {
		return "−" + s
	}
	return s
}

func scientific(v float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	e, _ := strconv.Atoi(exponent)
	return strings.Replace(mantissa, "-", "−", 1) + "×" + power(e)
}

func power(e int) string {
	return "10" + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0']
	}, strconv.Itoa(e))
}
