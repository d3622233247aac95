package datasets

import (
	"fmt"

	"github.com/ergodic/ergodic/demog"
)

// yearly builds a model of stages with yearly steps. That its first row is births is our reading.
func yearly(name, source string, a demog.Rows, stages ...string) *demog.Model {
	return demog.Must(demog.NewModel(a, demog.WithName(name), demog.WithSource(source), demog.WithLabels(stages...), demog.WithWidth(1), demog.WithFirstRowBirths()))
}

// Loggerhead returns the stage matrix of the loggerhead sea turtle.
func Loggerhead() *demog.Model {
	return yearly("Loggerhead turtle", "Crouse, Crowder and Caswell (1987)", demog.Rows{
		{0, 0, 0, 0, 127, 4, 80},
		{0.6747, 0.737, 0, 0, 0, 0, 0},
		{0, 0.0486, 0.661, 0, 0, 0, 0},
		{0, 0, 0.0147, 0.6907, 0, 0, 0},
		{0, 0, 0, 0.0518, 0, 0, 0},
		{0, 0, 0, 0, 0.8091, 0, 0},
		{0, 0, 0, 0, 0, 0.8091, 0.8089},
	}, "eggs and hatchlings", "small juveniles", "large juveniles", "subadults", "novice breeders", "first-year remigrants", "mature breeders")
}

// Tortoise returns the stage matrix of the desert tortoise.
func Tortoise() *demog.Model {
	return yearly("Desert tortoise", "Doak, Kareiva and Klepetka (1994), as given in popdemo", demog.Rows{
		{0, 0, 0, 0, 0, 1.3, 1.98, 2.57},
		{0.716, 0.567, 0, 0, 0, 0, 0, 0},
		{0, 0.149, 0.567, 0, 0, 0, 0, 0},
		{0, 0, 0.149, 0.604, 0, 0, 0, 0},
		{0, 0, 0, 0.235, 0.56, 0, 0, 0},
		{0, 0, 0, 0, 0.225, 0.678, 0, 0},
		{0, 0, 0, 0, 0, 0.249, 0.851, 0},
		{0, 0, 0, 0, 0, 0, 0.016, 0.86},
	}, "yearling", "juvenile 1", "juvenile 2", "immature 1", "immature 2", "subadult", "adult 1", "adult 2")
}

// PolarBears returns the matrices of the female polar bears of the southern Beaufort Sea, for 2001 to 2005. The last two are the years with little ice.
// A lone adult is one without young, and so free to breed.
func PolarBears() []*demog.Model {
	var models []*demog.Model
	for i, a := range []demog.Rows{{
		{0, 0, 0, 0, 0, 0.5811},
		{0.9858, 0, 0, 0, 0, 0},
		{0, 0.9858, 0, 0, 0, 0},
		{0, 0, 0.9858, 0.5061, 0.3791, 0.9918},
		{0, 0, 0, 0.4857, 0.0681, 0},
		{0, 0, 0, 0, 0.5433, 0},
	}, {
		{0, 0, 0, 0, 0, 0.58},
		{0.9842, 0, 0, 0, 0, 0},
		{0, 0.9842, 0, 0, 0, 0},
		{0, 0, 0.9842, 0.4563, 0.3654, 0.9911},
		{0, 0, 0, 0.5348, 0.0808, 0},
		{0, 0, 0, 0, 0.5435, 0},
	}, {
		{0, 0, 0, 0, 0, 0.5379},
		{0.9415, 0, 0, 0, 0, 0},
		{0, 0.9415, 0, 0, 0, 0},
		{0, 0, 0.9415, 0.284, 0.3081, 0.9662},
		{0, 0, 0, 0.6822, 0.1384, 0},
		{0, 0, 0, 0, 0.516, 0},
	}, {
		{0, 0, 0, 0, 0, 0.2773},
		{0.6578, 0, 0, 0, 0, 0},
		{0, 0.6578, 0, 0, 0, 0},
		{0, 0, 0.6578, 0.5367, 0.4243, 0.7587},
		{0, 0, 0, 0.222, 0.0327, 0},
		{0, 0, 0, 0, 0.2689, 0},
	}, {
		{0, 0, 0, 0, 0, 0.3165},
		{0.7034, 0, 0, 0, 0, 0},
		{0, 0.7034, 0, 0, 0, 0},
		{0, 0, 0.7034, 0.7225, 0.4328, 0.7943},
		{0, 0, 0, 0.0718, 0.0081, 0},
		{0, 0, 0, 0, 0.3254, 0},
	}} {
		models = append(models, yearly(fmt.Sprint("Polar bear ", 2001+i), "Hunter and others (2010), as given in popdemo", a,
			"aged 2", "aged 3", "aged 4", "lone adult", "with cubs", "with yearlings"))
	}
	return models
}
