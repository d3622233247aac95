package demog

import "slices"

// Map changes every population, as by a what-if or a projection. One that refuses the change is listed as left out.
//
//	world.Map(func(p *demog.Population) *demog.Population { return p.Project(10).Last() })
func (c Collection) Map(change func(*Population) *Population) Collection {
	return c.change(func(mb member) (member, bool) { return change(mb.needPopulation()).asMember(), true })
}

// MapPeople is [Collection.Map] for members of both sexes.
func (c Collection) MapPeople(change func(*People) *People) Collection {
	return c.change(func(mb member) (member, bool) { return change(mb.needPeople()).asMember(), true })
}

// change replaces or drops each member. One for which f is refused is listed as left out.
func (c Collection) change(f func(member) (after member, kept bool)) Collection {
	var members, refused []member
	for i, mb := range c.members {
		var after member
		var kept bool
		reason := attempt(func() { after, kept = f(mb) })
		switch {
		case reason != "":
			refused = append(refused, leftOut(mb.desc.named(c.name(i)), reason))
		case after.desc == nil:
			refuse("the function gave no population (nil) for %s", c.name(i))
		case kept:
			members = append(members, after)
		}
	}
	if c.Len() > 0 && len(refused) == c.Len() { // the fault is in the question
		refuse("%s: %s", c.name(0), refused[0].whyLeftOut)
	}
	c.members = members
	c.left = slices.Concat(c.left, refused)
	return c
}

// whatIf changes every member's rates.
func (c Collection) whatIf(change func(*Model) *Model, changePeople func(*People) *People) Collection {
	return c.change(func(mb member) (member, bool) { return mb.changed(change, changePeople), true })
}

// ScaleFertility is [Population.ScaleFertility] for every member.
func (c Collection) ScaleFertility(factor float64) Collection {
	return c.whatIf(
		func(m *Model) *Model { return m.ScaleFertility(factor) },
		func(p *People) *People { return p.ScaleFertility(factor) })
}

// ScaleMortality is [Population.ScaleMortality] for every member.
func (c Collection) ScaleMortality(factor float64) Collection {
	return c.whatIf(
		func(m *Model) *Model { return m.ScaleMortality(factor) },
		func(p *People) *People { return p.ScaleMortality(factor) })
}

// ShiftFertilityYears is [Population.ShiftFertilityYears] for every member.
func (c Collection) ShiftFertilityYears(years float64) Collection {
	return c.whatIf(
		func(m *Model) *Model { return m.ShiftFertilityYears(years) },
		func(p *People) *People { return p.ShiftFertilityYears(years) })
}

// AtReplacement is [Population.AtReplacement] for every member.
func (c Collection) AtReplacement() Collection {
	return c.whatIf((*Model).AtReplacement, (*People).AtReplacement)
}

// Regroup is [Population.Regroup] for every member. One that has no rates to split is listed as left out.
func (c Collection) Regroup(width float64) Collection {
	return c.change(func(mb member) (member, bool) {
		switch {
		case mb.people != nil:
			refuse("people of both sexes cannot be regrouped; read the women alone")
		case mb.population != nil:
			return mb.population.Regroup(width).asMember(), true
		}
		return mb.needModel().Regroup(width).asMember(), true
	})
}
