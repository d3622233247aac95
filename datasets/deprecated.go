package datasets

import (
	"github.com/ergodic/ergodic/datasets/internal/table"
	"github.com/ergodic/ergodic/datasets/internal/vital"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/refusal"
)

// This file holds the names that earlier releases offered and that now have a better form. Each keeps working.

// OpenWorld opens the UN's tables in a folder, or for "" in the usual places.
//
// Deprecated: Use [UN], with [Source.Folder] if you need it.
func OpenWorld(folder string) Source { return UN().Folder(folder) }

// World returns the women aged 0 to 49 of the UN's 201 countries in each of 14 periods.
//
// Deprecated: Use UN().EachPlaceAndYear(), which has all ages.
func World(folder string) ([]*demog.Population, error) {
	return WorldWithAxRule(folder, demog.Greville)
}

// WorldWithAxRule is [World] with a choice of the rule that turns death rates into life tables.
//
// Deprecated: Use UN().AxRule(rule).EachPlaceAndYear().
func WorldWithAxRule(folder string, rule demog.AxRule) ([]*demog.Population, error) {
	var world []*demog.Population
	err := UN().Folder(folder).reading(wpp.Women...).AxRule(rule).visit(func(_ table.Place, set *vital.Set) error {
		whole, err := set.Population()
		if err == nil {
			world = append(world, whole.Below(50))
		}
		return err
	})
	if err != nil {
		return nil, refusal.Wrap(err)
	}
	return world, nil
}

// MediumVariant projects a country from 2020 to 2100.
//
// Deprecated: Use UN().Place(country).MediumVariant().
func MediumVariant(folder, country string) (*Variant, error) {
	if country == "" {
		return UN().MediumVariant() // which asks for a country
	}
	return UN().Folder(folder).Place(country).MediumVariant()
}

// MediumVariants projects all 201 countries from 2020 to 2100.
//
// Deprecated: Use UN().MediumVariants().
func MediumVariants(folder string) ([]*Variant, error) { return UN().Folder(folder).MediumVariants() }

// ModelPopulations returns [ModelPopulation] 1 to n.
//
// Deprecated: Use [DrawModels], which names its seed.
func ModelPopulations(n int, seed uint64) []*demog.Model {
	return DrawModels(n, demog.Random{Seed: seed}).Models()
}
