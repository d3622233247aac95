package table

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/internal/field"
)

// detectBirthPulse recognises the births in an ecologist's life table, which come in a pulse at exact ages.
// Their header is bx, or an mx that a demographer would take for death rates.
func (c *Column) detectBirthPulse() {
	alive := c.beside(meaning.Survivors, meaning.Probabilities, meaning.Survival)
	if alive == nil || c.Table.Publisher != "" || c.beside(meaning.PersonYears) != nil {
		return
	}
	groups := c.numbers()
	atExactAges := alive.Quantity != meaning.Survival && hasBareAges(groups)
	switch {
	case c.isMxOfBirths(groups, alive), atExactAges && c.isBxPerHead(groups):
		c.Quantity = meaning.Fertility
		c.Per = 1
		c.Pulse = true
	case atExactAges && c.isEcologistsFertility(groups):
		c.Pulse = true
	}
}

func (t *Table) hasPulse() bool {
	return slices.ContainsFunc(t.columns, func(c *Column) bool { return c.Pulse })
}

// hasBareAges reports ages that are single numbers, except perhaps the last.
func hasBareAges(groups []Group) bool {
	return len(groups) > 1 && !slices.ContainsFunc(groups[:len(groups)-1], func(g Group) bool { return !g.Bare() })
}

// isMxOfBirths reports a column mx that starts at 0, and cannot be the death rates of those alive beside it.
func (c *Column) isMxOfBirths(groups []Group, alive *Column) bool {
	symbol, _, _ := strings.Cut(c.Header, "(") // as in "mx (eggs/female/day)"
	readAsDeathRates := c.Quantity == meaning.DeathRates && !c.Chosen && (c.headerIs("mx") || field.Fold(symbol) == "mx")
	return readAsDeathRates && contradicts(groups, alive) && groups[0].Value == 0
}

// isBxPerHead reports a column bx that holds births for each individual, and not the numbers of births.
func (c *Column) isBxPerHead(groups []Group) bool {
	if c.Quantity != meaning.Births || !c.Ecological {
		return false
	}
	tooFewForCounts := largest(groups) < 20 && c.beside(meaning.Exposure) == nil
	return !Human(groups) || tooFewForCounts
}

// isEcologistsFertility reports fertility at ages that are not human, under an ecologist's headers.
func (c *Column) isEcologistsFertility(groups []Group) bool {
	isFertility := c.Quantity == meaning.Fertility || c.Quantity == meaning.Daughters
	if !isFertility || Human(groups) || c.Per > 1 {
		return false
	}
	l := c.Table.layout
	ageIsX := l.Age >= 0 && field.Fold(l.Headers[l.Age]) == "x"
	return ageIsX || c.Ecological || c.headerIs("mx bx b m fecundity maternity")
}

// MayBeFromBirth reports survival that starts at 1 and only falls, as survivorship from birth does.
func (c *Column) MayBeFromBirth() bool { return likeSurvivors(c.numbers()) }

// Contradicts returns the column whose survivors these death rates cannot be of, or nil.
func (c *Column) Contradicts() *Column {
	if alive := c.beside(meaning.Survivors, meaning.Probabilities, meaning.Survival); alive != nil && c.Table.Publisher == "" && contradicts(c.numbers(), alive) {
		return alive
	}
	return nil
}

// contradicts reports whether death rates, in any usual unit, are far from those that a column implies at most ages.
func contradicts(rates []Group, alive *Column) bool {
	l := alive.numbers()
	for _, per := range []float64{1, 1000, 1e5} {
		agree, compared := 0, 0
		for j := 0; j < min(len(rates), len(l)-1); j++ {
			share := map[meaning.Quantity]float64{meaning.Survivors: l[j+1].Value / l[j].Value, meaning.Probabilities: 1 - l[j].Value, meaning.Survival: l[j].Value}[alive.Quantity]
			if share > 0 && share <= 1 && rates[j].From == l[j].From {
				implied := -math.Log(share) / (l[j+1].From - l[j].From)
				given := rates[j].Value / per
				compared++
				if given < 2*implied+1e-4 && given > implied/2-1e-4 {
					agree++
				}
			}
		}
		if 10*agree >= 7*compared {
			return false
		}
	}
	return true
}
