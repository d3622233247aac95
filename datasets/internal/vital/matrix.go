package vital

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

func (s *Set) ignoreRatio() {
	if s.given.SRB != nil {
		s.notes = append(s.notes, notes.Warningf("the sex ratio at birth is not used, because the matrix already holds the births"))
	}
}

func (s *Set) fromMatrix(t *table.Table, counts *table.Series, options []demog.Option) (*demog.Model, []float64, error) {
	for _, other := range s.tables {
		if other != t && other.Matrix != nil {
			return nil, nil, fmt.Errorf("%s and %s both hold a matrix; choose one", t.Name, other.Name)
		}
	}
	if rates := s.columns(slices.Concat(mortalities, fertilities, []meaning.Quantity{meaning.Survival})...); rates != nil {
		return nil, nil, fmt.Errorf("%s holds a matrix, and %s holds %s for another; leave one out", t.Name, rates[0].Table.Name, rates[0].Quantity)
	}
	s.ignoreRatio()
	m := t.Matrix
	width := m.Width
	var numbers []float64
	if counts != nil {
		own, err := commonWidth(counts)
		numbers = values(counts.Groups)
		if len(numbers) != m.N || width != 0 && err == nil && own != width {
			return nil, nil, counts.Errorf("its %d age groups are not the %d of the matrix in %s", len(numbers), m.N, t.Name)
		}
		if err == nil && own == counts.Groups[0].Width() {
			width = own
		}
	}
	if width != 0 {
		options = append(options, s.withWidth(width)...)
	}
	s.record(Taken{Table: t, Quantity: "matrix", Column: t.MatrixColumns(), Unit: "per step", Ages: fmt.Sprint(m.N, " groups")})
	births, labels, err := s.birthsOf(t)
	if err != nil {
		return nil, nil, err
	}
	if labels != nil {
		options = append(options, demog.WithLabels(labels...))
	}
	if births != nil {
		options = append(options, demog.WithBirthMatrix(mat.NewDense(m.N, m.N, births)))
	}
	model, err := demog.NewModel(mat.NewDense(m.N, m.N, m.Values), s.options(options...)...)
	return model, numbers, s.blame(err)
}

// birthsOf returns the part of a matrix that is births, or nil, and the names of its stages, or nil.
func (s *Set) birthsOf(t *table.Table) (births []float64, labels []string, err error) {
	m, given := t.Matrix, s.given.Births
	if m.Births != nil && (given != nil || s.given.FirstRow) {
		s.note("the births that were given are used in place of those in %s", t.Name)
	}
	switch {
	case s.given.FirstRow:
		s.note("the first row is births, as was chosen")
		return append(slices.Clone(m.Values[:m.N]), make([]float64, m.N*(m.N-1))...), m.Labels, nil
	case given == nil:
		return m.Births, m.Labels, nil
	}
	s.notes = append(s.notes, given.Notes...)
	s.record(Taken{Table: given, Quantity: "birth matrix", Unit: "per step", Ages: fmt.Sprint(given.Matrix.N, " groups")})
	switch own := given.Matrix.Labels; {
	case given.Matrix.N != m.N:
		return nil, nil, fmt.Errorf("the birth matrix in %s has %d rows, but the matrix in %s has %d", given.Name, given.Matrix.N, t.Name, m.N)
	case m.Labels == nil:
		return given.Matrix.Values, own, nil
	case own != nil && !slices.EqualFunc(own, m.Labels, strings.EqualFold):
		return nil, nil, fmt.Errorf("the birth matrix in %s has the stages %s, but the matrix in %s has %s", given.Name, field.List(own), t.Name, field.List(m.Labels))
	}
	return given.Matrix.Values, m.Labels, nil
}

// fromLeslieColumns reads a table of the matrix's own entries: its first row, and
// the survival below its diagonal.
func (s *Set) fromLeslieColumns(counts *table.Series, options []demog.Option) (*demog.Model, []float64, error) {
	survival, err := s.series([]meaning.Quantity{meaning.Survival}, s.sex, "")
	if err != nil {
		return nil, nil, err
	}
	births, err := s.series([]meaning.Quantity{meaning.Births, meaning.Daughters, meaning.Fertility}, meaning.Female, "")
	if err != nil {
		return nil, nil, err
	}
	if births == nil {
		return nil, nil, s.lacks(part{"the first row of the matrix (a column named births)", fertilities})
	}
	if err := checkLeslieColumns(births, survival, counts); err != nil {
		return nil, nil, err
	}
	n := len(births.Groups)
	last := *survival.Last()
	switch {
	case len(survival.Groups) < n || !(last.Value > 0):
	case last.Open() && !survival.LastUnsure:
		options = append(options, demog.WithOpenGroup(last.Value))
	default:
		survival.Note("the survival of %s in the last age group is not used; write its age as %s+ if its survivors stay in it", last.Text, field.Plain(last.From))
	}
	if births.Quantity != meaning.Births {
		births.Note("beside survival, %s is read as the first row of the Leslie matrix: daughters alive after one step", field.Quote(births.Header))
	}
	s.keep(births)
	s.keep(survival)
	s.take(births, "daughters per step", false)
	s.take(survival, "per step", false)
	s.ignoreRatio()
	if width, err := commonWidth(births); err == nil && width == births.Groups[0].Width() {
		options = append(options, s.withWidth(width)...)
	} else if err := numberedStages(births); err != nil {
		return nil, nil, err
	}
	model, err := demog.NewLeslie(values(births.Groups), values(survival.Groups)[:n-1], s.options(options...)...)
	if err != nil || counts == nil {
		return model, nil, s.blame(err)
	}
	return model, values(counts.Groups), nil
}

func checkLeslieColumns(births, survival, counts *table.Series) error {
	if table.Human(births.Groups) && births.Quantity != meaning.Births || births.Per > 1 {
		return births.Errorf(`beside survival, it may be the first row of a Leslie matrix or births per woman per year; call it "births" if it is the row, or else replace survival by mx, qx, lx or Lx`)
	}
	if survival.Per > 1 {
		scale(survival, survival.Per)
	}
	ages := starts(births.Groups)
	n := len(births.Groups)
	if own := starts(survival.Groups); !slices.Equal(own, ages) && !slices.Equal(own, ages[:n-1]) {
		return survival.Errorf("its ages are not those of %s", field.Quote(births.Header))
	}
	if counts != nil && !slices.Equal(starts(counts.Groups), ages) {
		return counts.Errorf("its ages are not those of %s", field.Quote(births.Header))
	}
	steps := *survival
	steps.Groups = steps.Groups[:n-1]
	if err := cmp.Or(complete(births), complete(&steps)); err != nil {
		return err
	}
	for _, g := range survival.Groups {
		if g.Value > 1 {
			return survival.Fault(g, "a survival of %s is above 1; if the column counts the survivors of a cohort, add %s", g.Text, survival.Call("lx"))
		}
	}
	if v := values(steps.Groups); n > 2 && v[0] == 1 && !survival.Chosen && slices.IsSortedFunc(v, func(a, b float64) int { return cmp.Compare(b, a) }) && v[len(v)-1] < 1 {
		survival.Note("survival starts at 1 and falls, as survivorship from birth would; it is read as survival from each age to the next, so if it is from birth, call it lx")
	} else if n > 2 && v[0] == 1 && !survival.Chosen {
		survival.Note("survival starts at 1; it is read as survival from each age to the next, so if it is from the age before, add %s", survival.Call("survival into age"))
	}
	return nil
}

// numberedStages accepts the ages 1, 2, 3, …, which number the groups of a matrix.
func numberedStages(series *table.Series) error {
	for i, g := range series.Groups {
		if g.From != float64(i+1) {
			return series.Fault(g, "a Leslie matrix needs equal age groups from 0, or groups numbered 1, 2, 3")
		}
	}
	return nil
}
