package display

import (
	"math"
	"strconv"
	"strings"
)

type numberStyle int

const (
	automatic numberStyle = iota
	decimals
	significant
)

// A numberFormat says how numbers are shown. Its zero value is automatic.
type numberFormat struct {
	style  numberStyle
	digits int
}

func newFormat(style numberStyle, digits, least int) numberFormat {
	if digits < least || digits > 17 {
		refuse("cannot show %d digits: choose from %d to 17", digits, least)
	}
	return numberFormat{style, digits}
}

// Digits shows every number with n decimals. The numbers themselves are not rounded. For one column, see [Table.DigitsOf].
func (t *Table) Digits(n int) *Table { return t.formatted(newFormat(decimals, n, 0)) }

// Significant shows every number with up to n significant digits.
func (t *Table) Significant(n int) *Table { return t.formatted(newFormat(significant, n, 1)) }

func (t *Table) formatted(format numberFormat) *Table {
	c := *t
	c.format = format
	return &c
}

// DigitsOf shows one column with n decimals, whatever [Table.Digits] says of the others.
func (t *Table) DigitsOf(name string, n int) *Table {
	c := t.numbers(name)
	c.lore.format = newFormat(decimals, n, 0)
	return t.replaced(name, c)
}

// missing stands for NaN, as in R.
const missing = "NA"

func special(x float64) (string, bool) {
	switch {
	case math.IsNaN(x):
		return missing, true
	case math.IsInf(x, 1):
		return "Inf", true
	case math.IsInf(x, -1):
		return "-Inf", true
	}
	return "", false
}

// fixed writes x with a number of decimals, and never as -0.
func fixed(x float64, digits int) string {
	if s, ok := special(x); ok {
		return s
	}
	if math.Abs(x) >= 1e15 {
		return general(x, 5)
	}
	s := strconv.FormatFloat(x, 'f', digits, 64)
	if strings.Trim(s, "-0.") == "" {
		return strings.TrimPrefix(s, "-")
	}
	return s
}

// general writes x with up to n significant digits, or exactly if n is -1.
// Only sizes below 1e-6 or from 1e15 get an exponent.
func general(x float64, n int) string {
	if s, ok := special(x); ok {
		return s
	}
	size := math.Abs(x)
	if size == 0 {
		return "0"
	}
	s := strconv.FormatFloat(x, 'g', n, 64)
	if size >= 1e-6 && size < 1e-3 {
		rounded, _ := strconv.ParseFloat(s, 64) // s is a number
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	if size >= 1 && size < 1e15 && strings.Contains(s, "e") {
		return strconv.FormatFloat(x, 'f', min(n, 0), 64)
	}
	return s
}

// write writes a column of numbers. The automatic style gives
// the largest value five digits and the smallest three, with the decimal points
// in line, and turns to exponents for a value that would otherwise vanish.
func (f numberFormat) write(values []float64) []string {
	largest := 0.0
	smallest := math.Inf(1)
	whole := true
	for _, x := range values {
		if _, ok := special(x); !ok {
			largest = max(largest, math.Abs(x))
			whole = whole && x == math.Trunc(x)
		}
	}
	noise := 1e-14 * min(largest, 1)
	for _, x := range values {
		if math.Abs(x) > noise {
			smallest = min(smallest, math.Abs(x))
		}
	}
	digits := 0
	if !whole {
		order := func(x float64) int { return int(math.Floor(math.Log10(x) + 1e-9)) }
		digits = max(0, min(max(4-order(largest), 2-order(smallest)), 6, 8-order(largest)))
		if largest < 10 {
			digits = max(4, min(digits, max(3-order(largest), 2-order(smallest))))
		}
	}
	cells := make([]string, len(values))
	for i, x := range values {
		switch size := math.Abs(x); {
		case f.style == decimals:
			cells[i] = fixed(x, f.digits)
		case f.style == significant:
			cells[i] = general(x, f.digits)
		case !whole && size > noise && size < math.Pow10(1-digits) && size < 1e-3:
			cells[i] = strconv.FormatFloat(x, 'e', 2, 64)
		case !whole && size > noise && size < math.Pow10(1-digits):
			cells[i] = general(x, 3)
		default:
			cells[i] = fixed(x, digits)
		}
	}
	return cells
}

// number reads any of the kinds of number that a cell is likely to hold.
func number(v any) (float64, bool) {
	switch x := v.(type) {
	case float64:
		return x, true
	case float32:
		return float64(x), true
	case int:
		return float64(x), true
	case int64:
		return float64(x), true
	}
	return 0, false
}
