package vital

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/internal/field"
)

// ErrIncomplete marks files that lack a part of what was asked for.
var ErrIncomplete = errors.New("the data is incomplete")

// A part is something that a result needs: how to supply it, and the quantities that would.
type part struct {
	how        string
	quantities []meaning.Quantity
}

var (
	addCounts    = part{"counts by age (a column named population, or Counts or --population)", []meaning.Quantity{meaning.Counts}}
	addMortality = part{"mortality (a column named mx, qx, lx or Lx)", mortalities}
	addFertility = part{"fertility (a column named fertility)", fertilities}

	addTotalFertility = part{how: "the total fertility rate (tfr.txt, or a column named tfr) that the percentages divide"}
)

// addExposure also says how to read the column of events as rates, if it may hold those.
func addExposure(events *table.Column) part {
	how := "the population or exposure that the " + string(events.Quantity) + " happened to"
	rates := map[meaning.Quantity]string{meaning.Deaths: "mx", meaning.Births: "fertility"}[events.Quantity]
	if events.MayBeRates() {
		how += fmt.Sprintf(" (or, if %s holds their rates, %s)", field.Quote(events.Header), events.Call(rates))
	}
	return part{how, []meaning.Quantity{meaning.Exposure}}
}

// lacks says what to add, and how to read any column that was not understood and might be it.
func (s *Set) lacks(parts ...part) error {
	hows := make([]string, len(parts))
	wanted := []meaning.Quantity{}
	for i, p := range parts {
		hows[i] = p.how
		wanted = append(wanted, p.quantities...)
	}
	err := fmt.Errorf("%s: %w; add %s, in the same file or another", s.files(), ErrIncomplete, strings.Join(hows, " and "))
	if advice := table.CaptionAdvice(s.tables); advice != "" && slices.Contains(wanted, meaning.Counts) {
		err = fmt.Errorf("%w. %s", err, advice)
	}
	if advice := table.Advice(s.tables, wanted); advice != "" {
		err = fmt.Errorf("%w. %s", err, advice)
	}
	return err
}
