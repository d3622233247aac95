package demog

import (
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
)

// entryKinds says how much of each entry's elasticity is due to births.
type entryKinds struct {
	ofBirths []float64 // row by row; nil if the births are not known
	assumed  notes.List
}

// ByKind sums a matrix of elasticities by the kind of entry: "Births", "Staying" in a stage, "Moving on" to a later one, and "Moving back".
// An entry that holds both births and survival is shared between them. The stages must be in the order of life.
func (a Matrix) ByKind() *display.Table {
	switch {
	case a.elasticityOf == nil:
		refuse("only elasticities can be summed by kind; get them with Elasticities or ElasticityOf")
	case a.elasticityOf.ofBirths == nil:
		refuse("to sum by kind, the model must know which of its entries are births; give them with WithBirthMatrix or WithFirstRowBirths")
	}
	var births, staying, movingOn, movingBack float64
	for k, ofBirths := range a.elasticityOf.ofBirths {
		to, from := k/a.ages.n, k%a.ages.n
		births += ofBirths
		switch survival := a.At(to, from) - ofBirths; {
		case to == from:
			staying += survival
		case to > from:
			movingOn += survival
		default:
			movingBack += survival
		}
	}
	return a.from.table("").Title(a.name).Annotate(a.elasticityOf.assumed...).
		Rows("Kind of rate", "Births", "Staying", "Moving on", "Moving back").
		Column("Elasticity", []float64{births, staying, movingOn, movingBack})
}
