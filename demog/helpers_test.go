package demog

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/internal/seq"
)

func TestMain(m *testing.M) {
	// The property tests are seeded. A flag on the command line still overrides this.
	for name, value := range map[string]string{"rapid.seed": "1965", "rapid.checks": "200", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

type reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// near allows a gap of tolerance, times the size of want if that is above 1.
func near(t reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && (math.IsInf(want, 0) || !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want)))) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func nearAll(t reporter, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Errorf("%s = %v, want %v", what, got, want)
		return
	}
	for j := range want {
		near(t, fmt.Sprintf("%s[%d]", what, j), got[j], want[j], tolerance)
	}
}

func entries(a mat.Matrix) []float64 { return mat.DenseCopyOf(a).RawMatrix().Data }

func mentions(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}

func fails(t *testing.T, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one with %q", words)
		return
	}
	mentions(t, err.Error(), words...)
}

func errOf[T any](_ T, err error) error { return err }

func list(x ...float64) []float64 { return x }

func square(x ...float64) *mat.Dense {
	n := int(math.Sqrt(float64(len(x))))
	return mat.NewDense(n, n, x)
}

func leslieModel(b, s []float64, options ...Option) *Model { return Must(NewLeslie(b, s, options...)) }

func census(m *Model, counts ...float64) *Population { return Must(m.With(counts)) }

func cohen() *Population {
	return census(leslieModel(list(0.4271, 0.8498, 0.1273), list(0.9924, 0.9826), WithWidth(15), WithYear(1965)), 29413, 20886, 18040)
}

// sparse draws 0 one time in three.
func sparse(t *rapid.T, label string, n int, low, high float64) []float64 {
	return seq.Of(n, func(int) float64 {
		if rapid.IntRange(0, 2).Draw(t, label+" is zero") == 2 {
			return 0
		}
		return rapid.Float64Range(low, high).Draw(t, label)
	})
}

// anyLeslie may be periodic, and may have ages past childbearing and an open group.
func anyLeslie(t *rapid.T) *Model {
	n := rapid.IntRange(2, 9).Draw(t, "n")
	b := sparse(t, "b", n, 0.2, 2)
	b[rapid.IntRange(0, n-1).Draw(t, "fertile")] = 1
	s := rapid.SliceOfN(rapid.Float64Range(0.5, 1), n-1, n-1).Draw(t, "s")
	stay := 0.0
	if b[n-1] == 0 {
		stay = sparse(t, "stay", 1, 0.1, 0.4)[0]
	}
	return leslieModel(b, s, WithOpenGroup(stay))
}

// anyModel is a Leslie model, or an irreducible matrix of any other shape.
func anyModel(t *rapid.T) *Model {
	if rapid.Bool().Draw(t, "Leslie") {
		return anyLeslie(t)
	}
	n := rapid.IntRange(2, 6).Draw(t, "n")
	a := square(sparse(t, "a", n*n, 0.2, 2)...)
	for j := range n {
		a.Set((j+1)%n, j, 0.5)
	}
	return Must(NewModel(a))
}

func anyCensus(t *rapid.T, m *Model) *Population {
	return census(m, rapid.SliceOfN(rapid.Float64Range(1, 100), m.n, m.n).Draw(t, "x")...)
}
