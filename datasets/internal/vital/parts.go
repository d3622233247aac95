package vital

import (
	"errors"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/demog"
)

// Parts returns whichever of counts, a life table and fertility the files hold.
func (s *Set) Parts() (parts demog.Parts, err error) {
	lacking, found := error(nil), false
	take := func(e error) {
		if errors.Is(e, ErrIncomplete) {
			lacking = e
			return
		}
		found = true
		if err == nil {
			err = e
		}
	}
	var e error
	parts.Census, e = s.Census()
	take(e)
	parts.LifeTable, e = s.LifeTable()
	take(e)
	if s.columns(meaning.Daughters) == nil && !s.pulses() {
		parts.Fertility, e = s.Fertility()
		take(e)
	}
	if !found {
		return parts, lacking
	}
	return parts, err
}
