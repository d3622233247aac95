package demog

import "github.com/ergodic/ergodic/display"

// entryKinds says how much of each entry of a projection matrix is births.
type entryKinds struct {
	birthShares []float64 // row by row; nil if the births are not known
}

// ByKind sums a matrix of elasticities by the kind of entry: "Births", "Staying" in a stage, "Moving on" to a later one, and "Moving back".
// An entry that holds both births and survival is shared between them. The stages must be in the order of life.
func (a Matrix) ByKind() *display.Table {
	switch {
	case a.elasticityOf == nil:
		refuse("only elasticities can be summed by kind; get them with Elasticities or ElasticityOf")
	case a.elasticityOf.birthShares == nil:
		refuse("to sum by kind, the model must know which of its entries are births; give them with WithBirthMatrix or WithFirstRowBirths")
	}
	var births, staying, movingOn, movingBack float64
	for k, share := range a.elasticityOf.birthShares {
		to, from := k/a.ages.n, k%a.ages.n
		births += share * a.At(to, from)
		switch survival := (1 - share) * a.At(to, from); {
		case to == from:
			staying += survival
		case to > from:
			movingOn += survival
		default:
			movingBack += survival
		}
	}
	return a.from.table("").Title(a.name).
		Rows("Kind of rate", "Births", "Staying", "Moving on", "Moving back").
		Column("Elasticity", []float64{births, staying, movingOn, movingBack})
}
