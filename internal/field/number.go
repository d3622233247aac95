package field

import (
	"math"
	"strconv"
	"strings"
)

// Uncomputed stands in a workbook's cell that has a formula, but no stored value.
const Uncomputed = "(a formula with no value)"

// HowToCompute is the remedy for such cells.
const HowToCompute = "open the workbook in Excel or LibreOffice and save it, which stores the values of its formulas"

// Missing reports whether a cell holds one of the usual marks for no value.
func Missing(s string) bool {
	if _, ok := simple(s); ok {
		return false
	}
	switch strings.ToLower(plain(s)) {
	case ".", "..", "...", "…", ":", "n/a", "n.a.", "#n/a", Uncomputed:
		return true
	}
	return Unfilled(s)
}

// Blank reports whether a cell is empty or holds only a dash.
func Blank(s string) bool {
	s = plain(s)
	return s == "" || s == "-"
}

// Unfilled reports a cell that is blank, or holds what R or pandas write for a blank one. Unlike a publisher's dots, it does not say that a value went unobserved.
func Unfilled(s string) bool {
	switch strings.ToLower(plain(s)) {
	case "na", "<na>", "nan", "null", "none":
		return true
	}
	return Blank(s)
}

// Value reads a cell of a column of numbers, which may also be infinite, or missing and so NaN.
func Value(s string, mark byte) (float64, bool) {
	if v, ok := Number(s, mark); ok {
		return v, true
	}
	if v := Infinity(s); v != 0 {
		return v, true
	}
	return math.NaN(), Missing(s)
}

// Infinity returns the infinite number that a cell names as R, pandas or Go write it, or 0.
func Infinity(s string) float64 {
	word := strings.TrimLeft(s, "+-")
	switch {
	case len(s) > len(word)+1 || !strings.EqualFold(word, "inf") && !strings.EqualFold(word, "infinity"):
		return 0
	case s[0] == '-':
		return math.Inf(-1)
	}
	return math.Inf(1)
}

// Numeric reports whether a cell is a number with either decimal mark.
func Numeric(s string) bool {
	_, point := Number(s, '.')
	if point {
		return true
	}
	_, comma := Number(s, ',')
	return comma
}

// Number reads a finite number whose decimal mark is '.' or ','. The other of
// the two, a space or an apostrophe may separate thousands, and a percent sign
// divides by 100.
func Number(s string, mark byte) (float64, bool) {
	if point, ok := simple(s); ok && (point < 0 || mark == '.') {
		v, err := strconv.ParseFloat(s, 64)
		return v + 0, err == nil // adding 0 makes −0 into 0
	}
	s, percent := strings.CutSuffix(plain(s), "%")
	s = strings.TrimSpace(s)
	end := strings.IndexAny(s, string(mark)+"eE")
	if end < 0 {
		end = len(s)
	}
	whole, ok := ungroup(s[:end])
	if !ok {
		return 0, false
	}
	rest := s[end:]
	if mark == ',' {
		if strings.Contains(rest, ".") {
			return 0, false
		}
		rest = strings.Replace(rest, ",", ".", 1)
	}
	s = whole + rest
	if strings.Trim(s, "0123456789+-.eE") != "" || strings.ContainsAny(s, "xX_") {
		return 0, false
	}
	v, err := strconv.ParseFloat(s, 64)
	if percent {
		v /= 100
	}
	return v + 0, err == nil && !math.IsInf(v, 0)
}

// simple reports whether a cell is only digits, with at most one point among them and perhaps a minus sign, as most are.
// It returns how many digits stand before the point, or -1.
func simple(s string) (point int, ok bool) {
	s = strings.TrimPrefix(s, "-")
	point = -1
	for i := range len(s) {
		if s[i] == '.' && point < 0 && i > 0 && i < len(s)-1 {
			point = i
		} else if s[i] < '0' || s[i] > '9' {
			return -1, false
		}
	}
	return point, s != "" && len(s) < 100
}

// ungroup removes thousands separators, which must mark off threes, or in the
// Indian way twos before the last three.
func ungroup(s string) (string, bool) {
	at := strings.IndexAny(s, ".,' ")
	if at < 0 {
		return s, true
	}
	groups := strings.Split(s, s[at:at+1])
	lead := strings.TrimLeft(groups[0], "+-")
	if lead == "" || len(lead) > 3 || lead[0] == '0' {
		return "", false
	}
	for i, g := range groups[1:] {
		indian := len(g) == 2 && s[at] == ',' && i < len(groups)-2
		if len(g) != 3 && !indian || strings.Trim(g, "0123456789") != "" {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

// Plain writes a number without an exponent or rounding noise.
func Plain(v float64) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	if v != 0 && (math.Abs(v) > 1e15 || math.Abs(v) < 1e-9) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
