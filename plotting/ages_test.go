package plotting

import (
	"testing"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

func TestAnAgeGroupStandsAtItsMiddle(t *testing.T) {
	census := demog.Must(demog.NewVector("Women", []float64{3, 2, 1}, demog.WithWidth(10)))
	same(t, "the ages of counts", Lines(census).still().Panels[0].Marks[0].X, []float64{5, 15, 25})
	life := demog.Must(demog.LifeTableFromRates([]float64{0, 1, 5}, []float64{0.1, 0.01, 0.05}))
	same(t, "the ages of death rates", Lines(life.Rates()).still().Panels[0].Marks[0].X, []float64{0.5, 3, 7})
	same(t, "the ages of survivors", Lines(life.Survivors()).still().Panels[0].Marks[0].X, []float64{0, 1, 5})
}

func TestALineUnderAnotherStaysVisible(t *testing.T) {
	table := display.NewTable("").Index("x", []float64{0, 1}).
		Column("under", []float64{0, 1}).Column("over", []float64{0, 1.001}).Column("apart", []float64{1, 0})
	var widths []float64
	for _, m := range Lines(table).still().Panels[0].Marks {
		widths = append(widths, m.Width)
	}
	same(t, "the widths", widths, []float64{7, 2, 2})
}
