package vital

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/internal/field"
)

// A pulseTable is lₓ and mₓ at ages that are equally far apart. m has a last 0 that l has not.
type pulseTable struct {
	width float64
	l, m  []float64
}

// mostSteps limits the groups that unequal ages are spread over.
const mostSteps = 1000

// inEqualSteps puts a table on the longest step that all its ages are multiples of. Between two of its ages nobody breeds,
// and the death rate is taken to be constant. The NRR and r rest on the given ages alone, so that assumption does not touch them.
func (s *Set) inEqualSteps(alive *table.Series, l, m []float64) (pulseTable, error) {
	ages := starts(alive.Groups)[:len(l)]
	oldest := ages[len(ages)-1]
	width := 0.0
	for parts := 1.0; width == 0; parts++ {
		step := alive.Groups[1].From / parts
		switch {
		case !slices.ContainsFunc(ages, func(age float64) bool { return !multiple(age, step) }):
			width = step
		case oldest/step > mostSteps:
			return pulseTable{}, alive.Errorf("its ages are not equally far apart, and a step that fits them all would make more than %d groups; round the ages", mostSteps)
		}
	}

	equal := pulseTable{width: width, l: []float64{l[0]}, m: []float64{m[0]}}
	var gaps []float64 // the ages after which more than one step passes
	for x := 1; x < len(ages); x++ {
		steps := math.Round((ages[x] - ages[x-1]) / width)
		if steps > 1 {
			gaps = append(gaps, ages[x-1])
		}
		for k := 1.0; k < steps; k++ {
			equal.l = append(equal.l, l[x-1]*math.Pow(l[x]/l[x-1], k/steps))
			equal.m = append(equal.m, 0)
		}
		equal.l = append(equal.l, l[x])
		equal.m = append(equal.m, m[x])
	}
	equal.m = append(equal.m, 0)
	if gaps != nil && 2*len(gaps) < len(ages)-1 {
		s.warn(alive.Table, "most ages are %s apart, but no row gives age %s, so nobody breeds at it; a row may be missing", field.Plain(width), field.Plain(gaps[0]+width))
	}
	if gaps != nil {
		s.note("the ages are not equally far apart, so a step is %s %s, with a constant death rate and no births between the given ages. "+
			"The NRR and r do not depend on that, but the stable ages and life expectancy do", field.Plain(width), s.timeUnit)
	}
	return equal, nil
}
