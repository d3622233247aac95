package field

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	no := math.NaN()
	for cell, want := range map[string][2]float64{ // with a decimal point, and with a comma
		"12": {12, 12}, "1.5": {1.5, no}, "1,5": {no, 1.5}, "1.234": {1.234, 1234}, "0.234": {0.234, no}, "1234,567": {no, 1234.567},
		"1,234.5": {1234.5, no}, "1.234.567": {no, 1234567}, "12,34,567": {1234567, no}, "1 234,5": {no, 1234.5}, "1’234": {1234, 1234},
		".5": {0.5, no}, "1,5E-2": {no, 0.015}, "−3": {-3, -3}, "１２": {12, 12}, "5 %": {0.05, 0.05},
		"1 2": {no, no}, "1,23.4": {no, no}, "0x10": {no, no}, "1_000": {no, no}, "Inf": {no, no}, "NaN": {no, no}, "5²": {no, no}, "1-4": {no, no}, "": {no, no},
	} {
		for i, mark := range []byte(".,") {
			if got, ok := Number(cell, mark); ok == math.IsNaN(want[i]) || ok && got != want[i] {
				t.Errorf("%q with the mark %c is %v, %v; want %v", cell, mark, got, ok, want[i])
			}
		}
	}
}

func TestAges(t *testing.T) {
	for want, labels := range map[Age]string{
		{Kind: Start, From: 12}:                     "12|12-|12.0|1.2e+01|Age 12|12 years",
		{Kind: Range, From: 5, To: 9}:               "5-9|05 – 09|5 to 9 years|Y5-9|'5-9|5_9",
		{Kind: Exact, To: 1}:                        "<1|Under 1 year|Y_LT1|[0,1)|Less than 1 year",
		{Kind: Open, From: 85}:                      "85+|85 and over|≥85|Y_GE85|85 years or over|85 ans et plus|[85,Inf)",
		{Kind: Range, From: 1, To: 4, Date: true}:   "4-Jan|01-Apr|1/4/2023|2023-04-01",
		{Kind: Range, From: 10, To: 14, Date: true}: "Oct-14|14-Oct|oct.-14|2014-10-01|10/14/24",
	} {
		for label := range strings.SplitSeq(labels, "|") {
			if got, ok := ParseAge(label); !ok || got != want {
				t.Errorf("%q is %+v, %v", label, got, ok)
			}
		}
	}
	for _, label := range []string{"", "-5", "9-5", "1 4", "adult", "45000", "5-9-", "NaN", "6 months"} {
		if got, ok := ParseAge(label); ok {
			t.Errorf("%q is %+v", label, got)
		}
	}
}

func TestPeriods(t *testing.T) {
	for label, want := range map[string][2]int{
		"1985": {1985, 1985}, "X1985": {1985, 1985}, "1985.5": {1985, 1985}, "1959+": {1959, 1959}, "1985-01-01": {1985, 1985},
		"1985-1990": {1985, 1989}, "1985-1989": {1985, 1989}, "1995–00": {1995, 1999}, "85": {}, "1985-1980": {}, "1985 or so": {},
	} {
		if got, ok := ParsePeriod(label); ok != (want[0] != 0) || [2]int{got.First, got.Last} != want {
			t.Errorf("%q is %+v, %v", label, got, ok)
		}
	}
}

// A plain number reads as strconv reads it, with either decimal mark.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1,234.5", "1e-3", "-.5", "1 234"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, ok := Number(s, '.')
		if ok && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Errorf("%q is %v", s, got)
		}
		if want, err := strconv.ParseFloat(s, 64); err == nil && strings.Trim(s, "0123456789.eE+-") == "" {
			comma, _ := Number(strings.Replace(s, ".", ",", 1), ',')
			if !ok || got != want || comma != want {
				t.Errorf("%q is %v and %v, want %v", s, got, comma, want)
			}
		}
	})
}

func FuzzAgeAndPeriod(f *testing.F) {
	for _, seed := range []string{"5 to 9", "85+", "9-May", "1/4/2023", "Y_LT1", "1985-90", "45421"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if a, ok := ParseAge(s); ok && (!(a.From >= 0 && a.From <= MaxAge) || (a.Kind == Range || a.Kind == Exact) && a.To < a.From) {
			t.Errorf("%q is %+v", s, a)
		}
		if p, ok := ParsePeriod(s); ok && (p.Last < p.First || !p.Has(p.First)) {
			t.Errorf("%q is %+v", s, p)
		}
	})
}
