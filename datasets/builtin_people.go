package datasets

import (
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/seq"
)

const textbook = "Preston, Heuveline and Guillot, Demography (2001), "

// Sweden1993People returns the women and men of Sweden in 1993, closed to migrants: see [Sweden1993Migrants].
func Sweden1993People() *demog.People {
	men := demog.Must(demog.LifeTableFromPersonYears(seq.Spaced(0, 5, 18), []float64{
		496754, 496297, 495989, 495113, 493460, 491475, 489325, 486487, 482392,
		476532, 467568, 452941, 428556, 390707, 336027, 261507, 172333, 128631,
	}, builtInRadix, demog.WithSex(demog.Male)))
	in := sweden1993
	rates := demog.Must(demog.NewVitalRates(in.LifeTable(), men, in.Fertility(), in.srb, demog.WithUnit("women"), demog.WithSource(textbook+"Boxes 6.1 and 6.2")))
	return demog.Must(rates.With(in.women, []float64{
		310189, 261963, 252046, 274711, 296679, 333726, 296774, 299391, 314295,
		338709, 256066, 208841, 199996, 197282, 184234, 133856, 86732, 49095,
	}))
}

// Sweden1993Migrants returns the net migrants of 1993 to 1998 in the same example, which gives them for women only.
func Sweden1993Migrants() demog.Migrants {
	return demog.MigrantsByAge([]float64{
		6840, 4150, 3365, 5270, 9240, 8230, 5470, 3155, 1770,
		1115, 1075, 845, 645, 530, 465, 300, 250, 175,
	}, nil).Note("All are women.")
}

// WesternAsia1995 returns the women of Western Asia under 50, in thousands. Those of all ages number 87,176 thousand, with a
// life expectancy of 70.3 years: the example of [demog.Population.PrestonGuillot].
func WesternAsia1995() *demog.Population {
	life := demog.Must(demog.LifeTableFromPersonYears(seq.Spaced(0, 5, 10), []float64{4.834, 4.803, 4.789, 4.773, 4.748, 4.716, 4.678, 4.631, 4.57, 4.483}, 1, demog.WithClosedEnd(),
		demog.WithName("Western Asia 1995"), demog.WithYear(1995), demog.WithUnit("thousand women"), demog.WithSource(textbook+"Box 7.3, as given in Germán Rodríguez's course notes")))
	model := demog.Must(life.Leslie([]float64{0, 0, 0, 0.043, 0.112, 0.112, 0.058, 0.029, 0.007, 0}, 0))
	return demog.Must(model.With([]float64{12013, 11027, 9856, 8614, 7694, 6893, 6135, 5318, 4376, 3510}))
}
