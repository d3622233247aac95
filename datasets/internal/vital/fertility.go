package vital

import (
	"math"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/field"
)

const defaultSRB = 1.05

var fertilities = []meaning.Quantity{meaning.Fertility, meaning.Daughters, meaning.FertilityShare, meaning.Births}

// Fertility returns the rates in equal groups from age 0.
func (s *Set) Fertility() (demog.Vector, error) {
	f, err := s.fertilityAsGiven()
	if err != nil {
		return demog.Vector{}, err
	}
	if f == nil {
		return demog.Vector{}, s.lacks(addFertility)
	}
	if stopsHigh(f) {
		s.warn(f.Table, "fertility stops at age %s while it is still high, so the total is that of these ages alone; the file may be cut short", f.Last())
	}
	width := usualWidth(f.Groups)
	g := grid{width: width, top: math.Ceil(f.Last().To/width-1e-9) * width}
	if !(g.top/width <= table.MaxGroups) {
		return demog.Vector{}, f.Errorf("groups this narrow would number more than the limit of %d", table.MaxGroups)
	}
	rates, err := s.average(f, g)
	if err != nil {
		return demog.Vector{}, err
	}
	unit := "births per woman " + s.perTime()
	if f.Quantity == meaning.Daughters {
		unit = "daughters per woman " + s.perTime()
	}
	if f.Pulse {
		unit = "offspring per female"
	} else {
		s.note("total fertility is %.7g %s per woman", totalFertility(f.Groups), map[bool]string{true: "daughters", false: "children"}[f.Quantity == meaning.Daughters])
	}
	v, err := demog.NewVector("Fertility", rates, s.options(append(s.withWidth(width), demog.WithUnit(unit))...)...)
	return v, s.blame(err)
}

// fertility is [Set.fertilityAsGiven] for a model, which needs all the childbearing ages.
func (s *Set) fertility() (*table.Series, error) {
	f, err := s.fertilityAsGiven()
	if f != nil && stopsHigh(f) {
		return nil, f.Fault(*f.Last(), "fertility stops here while it is still high; the file may be cut short, and if not, add a row with 0 for the next age")
	}
	return f, err
}

// endsEarly reports human fertility that has no rates for the last childbearing ages.
func endsEarly(f *table.Series) bool {
	last := f.Last()
	return table.Human(f.Groups) && last.To >= 15 && last.To < 45 && last.Value > 0
}

func stopsHigh(f *table.Series) bool {
	return endsEarly(f) && f.Last().Value > 0.1*slices.Max(values(f.Groups))
}

// fertilityAsGiven reads rates per woman per year, or returns nil if the files have none.
// Every group is closed: an open one is taken to be as wide as the others.
func (s *Set) fertilityAsGiven() (*table.Series, error) {
	f, err := s.series(fertilities[:3], meaning.Female, "", meaning.Both)
	if births := s.columns(meaning.Births); err == nil && (f == nil || !f.Chosen && births != nil && births[0].Chosen) {
		f, err = s.births()
	}
	if f == nil {
		return nil, err
	}
	fillInfertile(f)
	if err := complete(f); err != nil {
		return nil, err
	}
	ages := agesOf(f)
	if last := f.Last(); last.Open() {
		last.To = last.From + usualWidth(f.Groups)
	}
	if first := &f.Groups[0]; first.From == 0 && first.To >= 12 && first.Width() > 2*usualWidth(f.Groups) {
		first.From = first.To - usualWidth(f.Groups) // "under 15"
		f.Note("fertility under age %s is placed at age %s", field.Plain(first.To), first)
	}
	switch f.Quantity {
	case meaning.Births:
		for len(f.Groups) > 1 && f.Last().Value == 0 {
			f.Groups = f.Groups[:len(f.Groups)-1]
		}
		f, err = s.perExposure(f, meaning.Fertility, meaning.Female)
		if err == nil {
			err = complete(f)
		}
		if err == nil {
			err = scaleBirths(f)
		}
		if err == nil && totalFertility(f.Groups) < 0.01 {
			err = f.Errorf(`as counts of births these are far too few; if they are rates, call the column "fertility", in the file or with %s`, table.HowColumn)
		}
	case meaning.FertilityShare:
		err = s.scaleShares(f)
	default:
		err = scaleFertility(f)
	}
	if err != nil {
		return nil, err
	}
	if endsEarly(f) {
		f.Note("fertility is taken to be 0 from age %s", field.Plain(f.Last().To))
	}
	if first := f.Groups[0]; table.Human(f.Groups) && first.From >= 18 && first.Value > 0 {
		f.Note("fertility is taken to be 0 below age %s", field.Plain(first.From))
	}
	s.keep(f)
	unit := perUnit(f.Scaled, "woman", "women") + " " + s.perTime()
	if f.Quantity == meaning.FertilityShare {
		unit = "percent"
	}
	s.record(Taken{f.Table, string(f.Quantity), f.Header, unit, ages, f.Sex, false})
	s.checkFertility(f)
	return f, nil
}

func totalFertility(groups []table.Group) float64 {
	sum := 0.0
	for _, g := range groups {
		sum += g.Value * g.Width()
	}
	return sum
}

// fillInfertile reads missing values outside the childbearing ages as 0.
func fillInfertile(f *table.Series) {
	filled := false
	for i, g := range f.Groups {
		outside := g.To <= 15 || g.From >= 50 || g.From >= 45 && table.Sum(f.Groups[i:]) == 0 && field.Unfilled(g.Text)
		if g.Missing() && table.Human(f.Groups) && outside {
			f.Groups[i].Value, filled = 0, true
		}
	}
	if filled {
		f.Note("missing fertility outside the childbearing ages is read as 0")
	}
}

// scaleFertility finds the unit of the rates from the children per woman that
// they add up to.
func scaleFertility(f *table.Series) error {
	per := f.Per
	total := totalFertility(f.Groups)
	switch {
	case per > 1 && total > 0 && total/per < 0.05 && table.Human(f.Groups) && f.Last().To >= 40:
		return f.Errorf(`as rates per %s these give only %.2g children per woman; if they are per woman already, call the column "fertility per woman" with %s`, grouped(per), total/per, table.HowColumn)
	case per != 0 || !table.Human(f.Groups) || total <= 15:
	case math.Abs(table.Sum(f.Groups)-100) < 0.5:
		return f.Errorf(`the values add up to 100, as percentages of total fertility do; call the column "pasfr" and add a column tfr, or else call it "fertility per 1000", in the file or with %s`, table.HowColumn)
	case total >= 600 && total <= 13000 && !f.Table.ByNames:
		per = 1000
	default:
		return f.Errorf(`the rates add up to %.4g children per woman, so their unit is unclear; call the column "fertility per woman", "fertility per 100", "fertility per 1000" or "fertility per 10000", in the file or with %s`, total, table.HowColumn)
	}
	if per > 1 {
		scale(f, per)
		f.Note("fertility is read as births per %s women, which gives %.2f children per woman", grouped(per), total/per)
	} else if per == 0 && table.Human(f.Groups) && f.Groups[0].Width() > 1 {
		f.Note("fertility is read as births per woman per year, which gives %.2f children per woman", total)
	}
	return nil
}

// scaleBirths is scaleFertility for rates that were worked out from births. Those can be too high
// because the births are of several years, or because the women are in thousands.
func scaleBirths(f *table.Series) error {
	total := totalFertility(f.Groups)
	likeThousands := total >= 600 && total <= 13000 && !f.Table.ByNames
	if f.Per != 0 || !table.Human(f.Groups) || total <= 15 || likeThousands {
		return scaleFertility(f)
	}
	return f.Errorf(`as the births of one year, these give %.4g children per woman. If they are those of several years, such as 5, add %s; `+
		`if the women are counted in thousands, call their column "women in thousands"`, total, f.Call("births in 5 years"))
}

func (s *Set) scaleShares(f *table.Series) error {
	tfr, err := s.pick([]meaning.Quantity{meaning.TotalFertility}, meaning.Female, "", meaning.Both)
	if err != nil {
		return err
	}
	if tfr == nil {
		return s.lacks(addTotalFertility)
	}
	total, err := tfr.Scalar()
	if err != nil {
		return err
	}
	s.record(Taken{Table: tfr.Table, Quantity: string(tfr.Quantity), Column: tfr.Header, Unit: "children per woman"})
	if sum := table.Sum(f.Groups); math.Abs(sum-100) > 1 {
		return f.Errorf("the percentages of total fertility add up to %s, not 100", field.Plain(sum))
	}
	for i, g := range f.Groups {
		f.Groups[i].Value = total * g.Value / (100 * g.Width())
	}
	return nil
}
