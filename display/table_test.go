package display

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in\n%s", part, text)
		}
	}
}

func panicOf(f func()) (message string) {
	defer func() { message = fmt.Sprint(recover()) }()
	f()
	return ""
}

func years() *Table {
	return NewTable("T").Index("Year", []float64{1985, 1990, 1995}).Column("a", []float64{-4, 2, 1}).Column("b", []float64{10, 5, 0})
}

func TestTextStaysText(t *testing.T) {
	const hostile = "=</td><img src=x onerror=1> | $x$ \\input{a} 5% [b](c)\x1b[2J\nz"
	table := NewTable(hostile).Rows(hostile, hostile).TextColumn(hostile, hostile).Column("n", []float64{-1}).Note(hostile).Source(hostile)
	check := Check(hostile, 1, 2).Hint(hostile).marking()
	for name, c := range map[string]struct {
		text      string
		forbidden []string
	}{
		"HTML":     {table.HTML() + check.HTML + Text("%s", hostile).HTML, []string{"<img"}},
		"Markdown": {table.Markdown(), []string{"><img", " | $", " [b]", "\nz"}},
		"LaTeX":    {table.LaTeX(), []string{`\input`, "5%", " $x", "\nz"}},
		"text":     {table.String() + check.Text, []string{"\x1b", "\nz"}},
	} {
		for _, part := range c.forbidden {
			if strings.Contains(c.text, part) {
				t.Errorf("%s has %q:\n%s", name, part, c.text)
			}
		}
	}
	rows, err := csv.NewReader(strings.NewReader(table.CSV())).ReadAll()
	if want := []string{"'" + hostile, "'" + hostile, "-1"}; err != nil || !slices.Equal(rows[1], want) {
		t.Errorf("CSV %q, %v", rows, err)
	}
}

func TestExports(t *testing.T) {
	table := NewTable("Roots").Rows("Name", "λ₂").Column("x", []float64{1.0 / 3})
	contains(t, table.CSV(), "λ₂,0.3333333333333333\n")
	contains(t, table.Markdown(), "|:--|--:|\n| λ₂ | 0.3333 |")
	contains(t, table.LaTeX(), `\begin{tabular}{lr}`, `$\lambda${}$_2$ & 0.3333 \\`)
}

func TestNumbersAreNeverHidden(t *testing.T) {
	for want, values := range map[string][]float64{
		"1 20 4397428":              {1, 20, 4397428},
		"0.5000 -0.2500 0.0000":     {0.5, -0.25, math.Copysign(0, -1)},
		"0.500000 3.00e-09":         {0.5, 3e-9},
		"Inf -Inf NA 1.5000":        {math.Inf(1), math.Inf(-1), math.NaN(), 1.5},
		"2.00e-20 1.00e-21":         {2e-20, 1e-21},
		"1e+300 1":                  {1e300, 1},
		"123456.500 0.250 1.00e-04": {123456.5, 0.25, 1e-4},
		"123456789 0.25":            {123456789, 0.25},
	} {
		if got := strings.Join(numberFormat{}.write(values), " "); got != want {
			t.Errorf("%v is shown as %q, want %q", values, got, want)
		}
	}
}

func TestReshaping(t *testing.T) {
	table := years()
	for want, got := range map[string]*Table{
		"Year,a,b\n1985,-100,100\n1990,50,50\n1995,25,0\n": table.Percent(),
		"Year,b\n1990,5\n":                 table.Select("b").Between(1990, 1992),
		"Year,x,y\n1985,-4,10\n1995,1,0\n": table.Every(2).Rename("x", "y"),
		"Year,a,abs\n1985,-4,4\n":          table.Select("a").Head(1).Beside("abs", table.Map(math.Abs).Head(1)),
		"Year,a,b\n1995,1,0\n":             table.Select("a").Join(table.Select("b")).Tail(1),
	} {
		if got.CSV() != want {
			t.Errorf("got\n%swant\n%s", got.CSV(), want)
		}
	}
	table.Values("a")[0], table.Data().Columns[0].Values[0] = 9, 9
	if table.CSV() != years().CSV() {
		t.Error("the table was changed")
	}
}

func TestWrongArguments(t *testing.T) {
	for want, call := range map[string]func(){
		"has 1 values, but the table has 3":         func() { years().Column("c", []float64{1}) },
		`no column "c"; there are ["a" "b" "Year"]`: func() { years().Values("c") },
		"two columns named":                         func() { years().Join(years()).Values("a") },
		`"1985" in one and "1990"`:                  func() { years().Head(2).Join(years().Tail(2)) },
		"starts at 0":                               func() { years().Tail(1).Percent() },
		"pair 1":                                    func() { Values("", 1, "x") },
		"tolerance":                                 func() { Check("", 1, 1).Within(math.Inf(1)) },
		"stated reason":                             func() { Check("", 1, 1).Differs(1, "") },
		"cannot compare":                            func() { Check("", struct{}{}, 1) },
		"two or more":                               func() { CheckFalls("", []float64{1}) },
	} {
		contains(t, panicOf(call), want)
	}
}
