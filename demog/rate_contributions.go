package demog

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic/ergodic/demog/internal/pathsum"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
)

// ContributionsOf says why a measure differs from a reference's. It splits the difference among the rates, so that the parts add up to the whole.
//
//	plotting.Bars(japan.ContributionsOf("half_life_single_years", togo))
//
// If both models were made from life tables, the parts are the fertility and the mortality of each age. Otherwise they are the entries.
// Each part is the change that its rate makes, as all the rates move together along a straight line from the reference's to
// this model's (Horiuchi, Wilmoth and Pletcher 2008). It refuses models with different groups, and a measure that jumps on the way.
func (m *Model) ContributionsOf(key string, reference *Model) *Contributions {
	if reference == nil {
		refuse("the reference is missing (nil)")
	}
	return m.asMember().contributions(key, reference.asMember())
}

// ContributionsOf is [Model.ContributionsOf], where the census is one more part of any measure that depends on it.
func (p *Population) ContributionsOf(key string, reference *Population) *Contributions {
	if reference == nil {
		refuse("the reference is missing (nil)")
	}
	return p.asMember().contributions(key, reference.asMember())
}

func (mb member) contributions(key string, reference member) *Contributions {
	m := lookUp(key, nil)
	if m.inSteps {
		refuse("%s moves in whole steps, so it jumps on the way from one to the other, and has no parts", key)
	}
	needSameGroups(mb.model, reference.model)
	way := newWay(mb, reference, m.needsCounts)
	mine, theirs := endOfWay(m, mb, way, 1), endOfWay(m, reference, way, 0)
	if mine.unit != theirs.unit && mine.unit != "" && theirs.unit != "" {
		refuse("%s is in %q for one, and in %q for the reference; give both one unit, or choose a measure that has none", key, mine.unit, theirs.unit)
	}

	parts, err := pathsum.Parts(func(t []float64) float64 {
		var e entry
		if reason := attempt(func() { e = m.take(way.at(t)) }); reason != "" {
			e.reason = reason
		}
		if e.reason != "" {
			refuse("%s has no parts: at %.3g%% of the way from the reference's rates to these, it is %s", key, 100*slices.Max(t), e.why())
		}
		return e.value
	}, way.size())
	if _, jumps := errors.AsType[pathsum.Jump](err); jumps {
		refuse("%s has no parts: %v from the reference's rates to these, and no one rate is the cause of a jump", key, err)
	} else if err != nil {
		refuse("%s has no parts: %v from the reference's rates to these", key, err)
	}

	c := way.label(parts)
	c.actual = mine.value - theirs.value
	c.unit = display.Column{Name: "Contribution", Unit: mine.unit}.Heading()
	c.terms.from = mb.provenance().and(reference.provenance()).unnamed()
	c.terms.name = "Why the " + uncapitalised(m.name()) + " differs" + against(mb.desc, reference.desc)
	c.remarks = c.remarks.With(notes.Captionf("The values are %.6g and %.6g.%s", mine.value, theirs.value, c.byKind())).With(mine.notes...).With(theirs.notes.Only(notes.Warning)...)
	if c.fertility == nil && (mb.model.narrowest().origin != nil || reference.model.narrowest().origin != nil) {
		c.remarks = c.remarks.With(notes.Captionf("The parts are entries of the matrix, since the two do not both have a life table and fertility rates in these groups."))
	}
	return c
}

// needSameGroups refuses two models whose rates do not answer to each other, and says how to make them.
func needSameGroups(m, reference *Model) {
	mine, theirs := m.Ages(), reference.Ages()
	if !mine.differ(theirs) && mine.open == theirs.open {
		return
	}
	remedy := ""
	switch {
	case mine.areStages() || theirs.areStages() || mine.differInTime(theirs) || !mine.timed() || !theirs.timed():
	case mine.width != theirs.width:
		remedy = sameWidthAdvice(m, reference)
	default:
		remedy = "; cut both at one age with Below"
	}
	refuse("the two have different groups, so their rates cannot be compared: one has %d, %s, and the reference %d, %s%s",
		mine.n, mine.describe(), theirs.n, theirs.describe(), remedy)
}

// sameWidthAdvice prefers splitting, which keeps the life tables.
func sameWidthAdvice(a, b *Model) string {
	if a.desc.width < b.desc.width {
		a, b = b, a
	}
	if a.narrowest().origin != nil {
		return fmt.Sprintf("; split the wider groups with Regroup(%v)", b.desc.width)
	}
	return fmt.Sprintf("; join the narrower groups with Regroup(%v)", a.desc.width)
}

// endOfWay measures a member, and makes sure that the way, at its end t, gives the same. Otherwise the measure rests on something that is no part of it.
func endOfWay(m measure, mb member, way *way, t float64) entry {
	whose := cmp.Or(mb.desc.name, map[float64]string{0: "the reference", 1: "this one"}[t])
	own := m.take(mb)
	if own.reason != "" {
		refuse("%s has no parts: for %s it is %s", m.key, whose, own.why())
	}
	rebuilt := m.take(way.at(slices.Repeat([]float64{t}, way.size())))
	if !(math.Abs(rebuilt.value-own.value) <= 1e-7*math.Abs(own.value)+1e-12) {
		refuse("%s has no parts: for %s it rests on %s", m.key, whose, way.lacks(mb))
	}
	return own
}
