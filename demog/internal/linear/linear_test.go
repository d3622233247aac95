package linear

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestByHand(t *testing.T) {
	a := mat.NewDense(2, 2, []float64{1, 2, 3, 4})
	x := []float64{1, 3}
	for name, pair := range map[string][2][]float64{
		"Apply":      {Apply(a, x), {7, 15}},
		"ColumnSums": {ColumnSums(a), {4, 6}},
		"Scaled":     {Scaled(2, x), {2, 6}},
		"Shares":     {Shares(x), {0.25, 0.75}},
		"x itself":   {x, {1, 3}},
	} {
		if !slices.Equal(pair[0], pair[1]) {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}
