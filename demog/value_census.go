package demog

import "gonum.org/v1/gonum/floats"

// MedianAge returns the age that half of these counts are under, interpolated within its group.
func (v Vector) MedianAge() float64 {
	v.needAllAges("the median age")
	left := v.Sum() / 2
	for j, x := range v.values {
		switch {
		case x < left || x == 0:
			left -= x
		case v.ages.open && j == v.Len()-1:
			refuse("half of the population is in the open group, so the median age is not known")
		default:
			return v.ages.start(j) + left/x*(v.ages.end(j)-v.ages.start(j))
		}
	}
	refuse("there is nobody, so there is no median age")
	return 0
}

// Dependency returns the number under 15, and the number of 65 and over, for each one aged 15 to 64.
func (v Vector) Dependency() (child, oldAge float64) {
	v.needAllAges("a dependency ratio")
	if !v.ages.areYears() {
		refuse("a dependency ratio needs ages in years, and these are in %s", v.ages.timeUnit())
	}
	low, high := v.ages.between(15, 65)
	working := floats.Sum(v.values[low:high])
	if working == 0 {
		refuse("nobody is aged 15 to 64")
	}
	return floats.Sum(v.values[:low]) / working, floats.Sum(v.values[high:]) / working
}

func (v Vector) needAllAges(what string) {
	switch a := v.ages; {
	case !a.timed() || a.areStages():
		refuse("%s needs groups that are ages in years", what)
	case a.partial:
		refuse("%s needs every age, and there are only %s", what, a.extent())
	}
}
