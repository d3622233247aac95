package demog

import "github.com/ergodic/ergodic/demog/internal/pattern"

// Period returns the greatest common divisor of the lengths of the life cycle's
// loops: for a Leslie model, of the fertile ages that anyone reaches. The age
// structure of every population settles exactly when the period is 1.
func (m *Model) Period() int {
	m.needValue()
	return m.solver.period()
}

// IsPrimitive reports whether some power of the matrix has no zero. Ages past
// childbearing make this false, although their structure still settles: ask
// [Model.Reproductive] for the block that matters, or look at [Model.Period].
func (m *Model) IsPrimitive() bool { return len(m.solver.core()) == m.n && m.Period() == 1 }

// FirstPositivePower returns the least t for which Aᵗ has no zero. The model must be primitive.
func (m *Model) FirstPositivePower() int {
	if !m.IsPrimitive() {
		refuse("no power of this matrix is positive, because it is not primitive; if ages past childbearing are the cause, drop them with Reproductive")
	}
	return pattern.FirstPositivePower(m.solver.dense().RawMatrix().Data, m.n)
}
