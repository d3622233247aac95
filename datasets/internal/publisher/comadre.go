package publisher

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/layout"
	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/seq"
)

// COMADRE and COMPADRE, as Rcompadre's cdb_flatten writes them, after their user guide. A row
// is one matrix, matA, and its parts: survival matU, births matF and clones matC. Each is written row by
// row, as [0 2 0.5 0], and may have NA. The stages are [egg||adult], and ProjectionInterval is the step in years.
func comadre(h *layout.Head) (*layout.Layout, error) {
	rows, sep := h.Header("mata")
	if rows == nil {
		return nil, nil
	}
	l := h.Over(sep, rows[0].Line, append(slices.Clone(rows[0].Cells), "")...)
	l.Headers = l.Headers[:len(rows[0].Cells)]
	l.Values = nil
	l.Unknown = nil
	l.Age = -1
	l.Sex = -1
	l.Publisher, l.Matrix = "COMADRE", func(r text.Row, mark byte) (*matrix.Matrix, error) { return comadreRow(l, r, mark) }
	if contains(h.Stem+strings.Join(rows[min(1, len(rows)-1)].Cells, " "), "compadre") {
		l.Publisher = "COMPADRE"
	}
	if l.Has("matrixname") { // a list of the user's own, from R
		l.Publisher = ""
	}
	return l, nil
}

func comadreRow(l *layout.Layout, r text.Row, mark byte) (*matrix.Matrix, error) {
	m, err := matrix.FromString(r.At(l.Column("mata")), r.Line, mark)
	if err != nil {
		return nil, err
	}
	if stated, ok := field.Number(r.At(l.Column("matrixdimension")), '.'); ok && stated != float64(m.N) {
		return nil, fmt.Errorf("line %d: matA has %d rows, but MatrixDimension is %v", r.Line, m.N, stated)
	}
	if step, ok := field.Number(r.At(l.Column("projectioninterval annualperiodicity")), '.'); ok && step > 0 {
		m.Width = step
	} else {
		m.Note("the file does not give the length of a step, so times are in steps")
	}
	m.Labels = comadreStages(r.At(l.Column("matrixclassauthor")), m)
	if l.Has("matf") {
		m.Births = comadreBirths(l, r, mark, m)
	}
	return m, nil
}

// comadreStages returns the names in a cell such as [egg||adult], or nil if a stage has none. If two are alike, each name gets its stage's number.
func comadreStages(cell string, m *matrix.Matrix) []string {
	stages := seq.Map(strings.Split(strings.TrimSuffix(strings.TrimPrefix(cell, "["), "]"), "||"), strings.TrimSpace)
	if len(stages) != m.N || slices.ContainsFunc(stages, field.Missing) {
		return nil
	}
	if len(slices.Compact(slices.Sorted(slices.Values(stages)))) < m.N {
		m.Note("some stages have the same name, so each name is followed by its stage's number")
		return seq.Of(m.N, func(j int) string { return fmt.Sprintf("%s (%d)", stages[j], j+1) })
	}
	return stages
}

// comadreBirths returns matF plus matC, or nil with a note if they cannot be a part of the whole matrix.
func comadreBirths(l *layout.Layout, r text.Row, mark byte, whole *matrix.Matrix) []float64 {
	births := make([]float64, len(whole.Values))
	for _, name := range []string{"matF", "matC"} {
		j := l.Column(strings.ToLower(name))
		if j < 0 {
			continue
		}
		part, err := matrix.FromString(r.At(j), r.Line, mark)
		if err != nil || part.N != whole.N {
			whole.Note("%s is incomplete, so the file does not say which entries are births", name)
			return nil
		}
		for k, x := range part.Values {
			births[k] += x
			if births[k] > whole.Values[k]*(1+1e-9) {
				whole.Note("in row %d, column %d, %s (%.6g) is more than matA has room for (%.6g), so the file's births are not used", k/part.N+1, k%part.N+1, name, x, whole.Values[k])
				return nil
			}
		}
		if name == "matC" && slices.Max(part.Values) > 0 {
			whole.Note("clones (matC) are counted as births")
		}
	}
	if k := countedTwice(r.At(l.Column("matu")), mark, births, whole); k >= 0 {
		whole.Note("in row %d, column %d, matU and the births add up to more than matA, so the file's births are not used", k/whole.N+1, k%whole.N+1)
		return nil
	}
	return births
}

// countedTwice returns an entry of births that is survival too, beyond any rounding, or else -1.
func countedTwice(matU string, mark byte, births []float64, whole *matrix.Matrix) int {
	survival, err := matrix.FromString(matU, 0, mark)
	if err != nil || survival.N != whole.N {
		return -1
	}
	const rounding = 0.01
	for k, x := range survival.Values {
		if births[k] > 0 && x+births[k]-whole.Values[k] > rounding*max(1, whole.Values[k]) {
			return k
		}
	}
	return -1
}
