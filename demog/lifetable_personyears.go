package demog

import (
	"cmp"
	"math"
	"slices"
)

// LifeTableFromPersonYears builds a life table from the person-years Lx of a cohort
// of the given radix, such as 100,000. These fix the Leslie matrix, and life expectancy
// at the first age, exactly. The survivors between groups are interpolated, unless [WithSurvivors] gives them.
func LifeTableFromPersonYears(ages, personYears []float64, radix float64, options ...Option) (*LifeTable, error) {
	s := applyOptions(&undescribed, options)
	s.take(giveSurvivors)
	t, err := newLifeTable("LifeTableFromPersonYears", "the number of person-years", ages, personYears, s)
	if err != nil {
		return nil, err
	}
	if !usable(radix) || radix == 0 {
		return nil, problem("the radix must be a positive number, not %v", radix)
	}
	if personYears[0] == 0 {
		return nil, problem("the number of person-years %s is 0, so the life table is empty", t.ages.place(0))
	}
	alive, err := t.meanAlive(personYears, radix)
	if err != nil {
		return nil, err
	}
	l := t.interpolate(radix, alive)
	t.interpolated = s.survivors == nil
	if !t.interpolated {
		if err := t.useSurvivors(l, s.survivors, personYears); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(t.setSurvivors(l), t.checkPersonYears(personYears, s.survivors)); err != nil {
		return nil, err
	}
	t.ruled = false
	for j, years := range personYears {
		t.lived[j] = min(1, t.width(j)) / 2 // for ages that nobody reaches
		if l[j] > 0 && years > 0 {
			t.lived[j] = years / l[j]
		}
	}
	return t, nil
}

// meanAlive returns the mean number alive in each closed group. It is an error if that rises with age.
func (t *LifeTable) meanAlive(personYears []float64, radix float64) ([]float64, error) {
	var alive []float64
	before := radix
	for j, years := range personYears {
		if t.isOpen(j) && (before > 0 || years == 0) {
			break
		}
		if t.isOpen(j) || years/t.width(j) > before*(1+1e-12) {
			return nil, problem("there are more person-years %s (%v) than those alive before that age could live, on a radix of %v",
				t.ages.place(j), years, radix)
		}
		before = min(before, years/t.width(j))
		alive = append(alive, before)
	}
	return alive, nil
}

// useSurvivors replaces the estimated survivors l by those that were given.
func (t *LifeTable) useSurvivors(l, given, personYears []float64) error {
	n, radix := t.ages.n, l[0]
	if len(given) != n || given[0] != radix {
		return problem("the survivors must have one value for each of the %d ages, starting at the radix %v", n, radix)
	}
	if err := checkByAge("the number of survivors", given, t.ages); err != nil {
		return err
	}
	for j, x := range given {
		if x > 0 || personYears[j] == 0 { // a rounded 0 with person-years after it is left to the estimate
			l[j] = x
		}
		if j > 0 && x <= given[j-1] {
			l[j] = min(l[j], l[j-1])
		}
	}
	l[n] = min(l[n], l[n-1])
	return nil
}

// checkPersonYears refuses given survivors that cannot have lived these person-years, allowing for the rounding of both.
func (t *LifeTable) checkPersonYears(personYears, l []float64) error {
	if l == nil {
		return nil
	}
	heads := lastPlace(l, l[0])
	years := lastPlace(personYears, l[0])
	for j, lived := range personYears {
		k := t.width(j)
		switch slack := k*heads + years; {
		case t.isOpen(j) && (lived == 0 && l[j] > heads || l[j] == 0 && lived > 100*heads):
			return problem("the %v survivors %s cannot live %v person-years there, so Lx and lx are not of one life table", l[j], t.ages.place(j), lived)
		case lived > k*l[j]+slack:
			return problem("there are more person-years %s (%v) than its %v survivors could live, so Lx and lx are not of one life table", t.ages.place(j), lived, l[j])
		case j+1 < len(l) && lived < k*l[j+1]-slack:
			return problem("there are fewer person-years %s (%v) than the %v who survive it must have lived, so Lx and lx are not of one life table", t.ages.place(j), lived, l[j+1])
		}
	}
	return nil
}

// lastPlace returns the power of ten that a column was rounded to, taken to be from 1e-4 to 1e-2 of the radix.
func lastPlace(column []float64, radix float64) float64 {
	place := math.Pow(10, math.Floor(math.Log10(radix))-2)
	hasMoreDigits := func(x float64) bool { return math.Abs(math.Remainder(x/place, 1)) > 1e-6 }
	for place > 2e-4*radix && slices.ContainsFunc(column, hasMoreDigits) {
		place /= 10
	}
	return place
}

// interpolate estimates the survivors at each limit from the mean numbers alive on either side.
func (t *LifeTable) interpolate(radix float64, alive []float64) []float64 {
	l := make([]float64, t.ages.n+1)
	l[0] = radix
	for j := 1; j < len(alive); j++ {
		if alive[j] > 0 {
			l[j] = alive[j] + (alive[j-1]-alive[j])*t.width(j)/(t.width(j-1)+t.width(j))
		}
	}
	if k := len(alive); k > 0 && alive[k-1] > 0 {
		// Continue the fall across the last closed group, in a straight line while that stays well above 0.
		l[k] = max(2*alive[k-1]-l[k-1], alive[k-1]*alive[k-1]/l[k-1]/2)
	}
	return l
}
