package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// With one matrix nothing is random. This one has the roots 4 and 1, w = (1, 2) and v = (1, 1).
func TestOneMatrix(t *testing.T) {
	d := New([][]float64{{2, 1, 2, 3}}, 2, []float64{1}, nil).Draws(1, 0)
	x := make([]float64, 2)
	burnIn, forgot := d.Forget(x)
	if !forgot {
		t.Error("it did not forget its start")
	}
	near(t, "the structure", x, []float64{1.0 / 3, 2.0 / 3}, 1e-11)
	near(t, "the growth", []float64{d.Advance(x, make([]float64, 2), []float64{1, 1}, 1001) / 1001}, []float64{math.Log(4)}, 1e-11)
	near(t, "the elasticities", d.Elasticities(x, burnIn, 1200), []float64{200, 200, 200, 600}, 1e-9)
	near(t, "the lead", []float64{d.Lead(x, burnIn, 100) / 100}, []float64{math.Log(4)}, 1e-9)
}

// A single group grows by e in the first matrix alone, so its growth is the share of the steps that draw that one.
func TestDrawsHaveTheirChances(t *testing.T) {
	const steps = 200_000
	matrices := [][]float64{{math.E}, {1}}
	for name, following := range map[string][][]float64{"independent": nil, "by a chain": {{0.7, 0.3}, {0.1, 0.9}}} {
		d := New(matrices, 1, []float64{0.25, 0.75}, following).Draws(1, 0)
		share := d.Advance([]float64{1}, []float64{0}, []float64{1}, steps) / steps
		near(t, name, []float64{share}, []float64{0.25}, 0.008) // four standard errors of the chain
	}
}

func TestStreamsDependOnSeedAndNumberAlone(t *testing.T) {
	first := func(seed uint64, number int) uint64 {
		source := Source(seed, number)
		return source.Uint64()
	}
	own := first(1, 2)
	if own != first(1, 2) || own == first(2, 1) || own == first(1, 3) {
		t.Error("streams must repeat for the same seed and number, and only then")
	}
}

// Newcombe (1998), Statistics in Medicine 17, table II.
func TestWilson(t *testing.T) {
	low, high := Wilson(81, 263)
	near(t, "81 of 263", []float64{low, high}, []float64{0.2553, 0.3662}, 5e-5)
	low, high = Wilson(0, 20)
	near(t, "0 of 20", []float64{low, high}, []float64{0, 0.1611}, 5e-5)
}
