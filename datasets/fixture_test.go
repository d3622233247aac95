package datasets_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/demog"
)

// An invented population of women in five-year groups, the last 55+.
var (
	ageLabels = strings.Fields("0-4 5-9 10-14 15-19 20-24 25-29 30-34 35-39 40-44 45-49 50-54 55+")
	women     = []float64{12500, 11800, 11050, 10400, 9900, 9100, 8300, 7600, 6400, 5200, 950, 14300}
	lived     = []float64{488000, 484500, 483100, 481200, 478300, 474900, 470800, 465200, 457400, 446100, 429700, 1830500}
	asfr      = []float64{0, 0, 0.001, 0.045, 0.15, 0.165, 0.11, 0.05, 0.012, 0.001, 0, 0}
	deathRate = []float64{0.006, 0.0007, 0.0005, 0.001, 0.0013, 0.0016, 0.002, 0.0028, 0.004, 0.006, 0.009, 0.045}
)

// tableOf writes a header and a line for each age. In the format, %[1]s is the
// age, and the columns follow.
func tableOf(header, format string, columns ...[]float64) string {
	lines := []string{header}
	for i, age := range ageLabels {
		args := []any{age}
		for _, c := range columns {
			args = append(args, c[i])
		}
		lines = append(lines, fmt.Sprintf(format, args...))
	}
	return strings.Join(lines, "\n") + "\n"
}

// rowsOf is tableOf without a header.
func rowsOf(format string, columns ...[]float64) string { return tableOf("", format, columns...)[1:] }

func times(factor float64, values []float64) []float64 {
	scaled := slices.Clone(values)
	for i := range scaled {
		scaled[i] = math.Round(scaled[i]*factor*1e9) / 1e9
	}
	return scaled
}

var clean = tableOf("age,population,Lx,fertility", "%s,%.0f,%.0f,%g", women, lived, asfr)

func edit(s string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(s, pair[0]) {
			panic("the fixture has no " + pair[0])
		}
		s = strings.ReplaceAll(s, pair[0], pair[1])
	}
	return s
}

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantNear(t *testing.T, what string, got, want []float64, relative float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= relative*math.Abs(b) }) {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}

// wantLeslie holds a model to the textbook formulas, for person-years on a radix
// of 1 whose last group is open.
func wantLeslie(t *testing.T, m *demog.Model, years, fertility []float64, srb float64) {
	t.Helper()
	n := len(years)
	s, b := make([]float64, n), make([]float64, n)
	for j := range n - 1 {
		s[j] = years[j+1] / years[j]
		b[j] = years[0] / 2 * (fertility[j] + s[j]*fertility[j+1]) / (1 + srb)
	}
	s[n-1] = years[n-1] / (years[n-2] + years[n-1])
	s[n-2] = s[n-1]
	wantNear(t, "births", m.Births().Values(), b, 1e-11)
	wantNear(t, "survival", m.Survival().Values(), s, 1e-11)
}

// yearsFrom is the life table of five-year death rates, with deaths in mid-group.
func yearsFrom(rates []float64) []float64 {
	var years []float64
	alive := 1.0
	for _, m := range rates[:len(rates)-1] {
		dead := alive * 5 * m / (1 + 2.5*m)
		years, alive = append(years, 5*alive-2.5*dead), alive-dead
	}
	return append(years, alive/rates[len(rates)-1])
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one with %q", phrases)
	}
	wantPhrases(t, err.Error(), phrases...)
}

func notesOf(m interface{ Notes() []string }) string { return strings.Join(m.Notes(), "\n") }

// must returns a function, so that it can take the two results of a call.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
