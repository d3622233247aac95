package scene

import (
	"fmt"
	"math"
)

// A Scale turns values into colours, evenly spaced from Min to Max.
type Scale struct {
	Label    string
	Min, Max float64
	Stops    []string
	Log      bool // it is the logarithms that are evenly spaced
}

var redToBlue = []string{"#b2182b", "#ef8a62", "#fddbc7", "#f7f7f7", "#d1e5f0", "#67a9cf", "#2166ac"}

// NewScale returns ColorBrewer's blues for positive values, its reds for
// negative ones, and both, with white at 0, where signs differ.
func NewScale(label string, lo, hi float64) *Scale {
	stops := redToBlue
	reach := max(-lo, hi)
	if !(reach > 0) {
		reach = 1
	}
	reach = Round(reach, 3)
	switch noise := reach * 1e-12; {
	case lo >= -noise:
		return &Scale{Label: label, Max: reach, Stops: stops[3:]}
	case hi <= noise:
		return &Scale{Label: label, Min: -reach, Stops: stops[:4]}
	}
	return &Scale{Label: label, Min: -reach, Max: reach, Stops: stops}
}

// At returns the colour of a value.
func (s *Scale) At(v float64) string {
	return s.Along((s.Place(v) - s.Place(s.Min)) / (s.Place(s.Max) - s.Place(s.Min)))
}

// Place returns the number by which a value is spaced: itself, or its logarithm.
func (s *Scale) Place(v float64) float64 {
	if s.Log {
		return math.Log(max(v, s.Min))
	}
	return v
}

// Along returns the colour at a share of the way from Min to Max.
func (s *Scale) Along(share float64) string {
	last := len(s.Stops) - 1
	t := min(max(share, 0), 1) * float64(last)
	i := min(int(t), last-1)
	a := RGBA(s.Stops[i], 1)
	b := RGBA(s.Stops[i+1], 1)
	mix := func(a, b uint8) int { return int(float64(a) + (t-float64(i))*(float64(b)-float64(a)) + 0.500001) }
	return fmt.Sprintf("#%02x%02x%02x", mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B))
}

// LogScale returns the blues, for positive values that differ by factors.
func LogScale(label string, lo, hi float64) *Scale {
	return &Scale{Label: label, Min: lo, Max: hi, Stops: redToBlue[3:], Log: true}
}

// RatioScale returns a log scale that is white at a centre, and reaches a factor either side of it. Half is as red as double is blue.
func RatioScale(label string, centre, factor float64) *Scale {
	return &Scale{Label: label, Min: centre / factor, Max: centre * factor, Stops: redToBlue, Log: true}
}

// Diverging returns a scale that is white at a centre, red below it and blue above.
func Diverging(label string, lo, hi, centre float64) *Scale {
	return Centred(label, lo, hi, centre, redToBlue)
}

// Centred returns a scale whose middle stop lies at a centre. Equal distances from the centre are equally strong, so only the further end has its full colour.
func Centred(label string, lo, hi, centre float64, stops []string) *Scale {
	const samples = 60
	reach := max(centre-lo, hi-centre)
	whole := Scale{Min: centre - reach, Max: centre + reach, Stops: stops}
	s := &Scale{Label: label, Min: lo, Max: hi}
	for i := range samples + 1 {
		s.Stops = append(s.Stops, whole.At(lo+(hi-lo)*float64(i)/samples))
	}
	return s
}

// RoundUp returns the least number of two digits that reaches a positive v, or 0 for 0.
func RoundUp(v float64) float64 {
	if v <= 0 {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(v))) - 1)
	return Round(math.Ceil(v/unit)*unit, 3)
}
