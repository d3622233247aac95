package datasets_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

const unColumns = "\ufeffSortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,MidPeriod,"

// unRows writes the rows of one place, variant and year as the UN's CSV does.
func unRows(id int, place, variant string, year int, sex, format string, columns ...[]float64) string {
	start, span := make([]float64, len(women)), slices.Repeat([]float64{5}, len(women))
	for i := range start {
		start[i] = float64(5 * i)
	}
	span[len(span)-1] = -1
	prefix := fmt.Sprintf(`1,%d,,X%02d,,,4,Country/Area,9,"%s",2,%s,%d,%d.5,%s`, id, id, place, variant, year, year, sex)
	return rowsOf(prefix+"%s,%g,%g,"+format, append([][]float64{start, span}, columns...)...)
}

func unFiles(t *testing.T) []string {
	counts := unColumns + "AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
	life := unColumns + "SexID,Sex,AgeGrp,AgeGrpStart,AgeGrpSpan,mx,Lx\n"
	births := unColumns + "AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births\n"
	for id, place := range []string{"Elbonia", "Côte d'Azur, The", "Ruritania"} {
		for _, variant := range []string{"High", "Medium"} {
			for year := 2030; year <= 2031; year++ {
				f := 0.9
				if id == 1 && variant == "Medium" && year == 2030 {
					f = 1
				}
				counts += unRows(id, place, variant, year, "", "%g,%g,%g", times(0.002, women), times(f/1000, women), times(0.003, women))
				life += unRows(id, place, variant, year, "1,Male,", "%g,%g", deathRate, times(0.8, lived))
				life += unRows(id, place, variant, year, "2,Female,", "%g,%g", deathRate, times(f, lived))
				births += unRows(id, place, variant, year, "", "%g,1,1", times(1000*f, asfr))
			}
		}
	}
	return []string{save(t, "counts.csv.gz", packed(counts)), save(t, "life.csv.gz", packed(life)), save(t, "births.csv", births)}
}

func TestTheUNsFilesJoin(t *testing.T) {
	all := datasets.Open(unFiles(t)...)
	for _, name := range []string{"cote d’azur, the", "X01", "1"} {
		p := must(all.Place(name).Year(2030).Population())(t)
		wantLeslie(t, p.Model(), times(1e-5, lived), asfr, 1.05)
		wantNear(t, "counts", p.Counts().Values(), times(0.001, women), 1e-12)
		wantPhrases(t, p.String(), "Côte d'Azur, The 2030", "thousand women", "Medium is used", "per 1,000 women")
	}
	one := all.Place("X01").Year(2030)
	wantLeslie(t, must(one.Where("variant", "high").Model())(t), times(0.9e-5, lived), times(0.9, asfr), 1.05)
	wantNear(t, "men", must(one.Sex(demog.Male).Census())(t).Values(), times(0.002, women), 1e-12)
	wantNear(t, "men's years", must(one.Sex(demog.Male).LifeTable())(t).PersonYears().Values(), times(0.8e-5, lived), 1e-12)
	for says, s := range map[string]datasets.Source{
		`the file has Elbonia, "Côte d'Azur, The", Ruritania`: all,
		`did you mean "Ruritania"?`:                           all.Place("Ruritanai"),
		"for Elbonia the file has 2030, 2031":                 all.Place("Elbonia"),
		"there is no year 2032":                               one.Year(2032),
		"the file has High, Medium":                           one.Where("Variant", "Low"),
		`did you mean "Variant"?`:                             one.Where("Vriant", "Low"),
		"choose one place":                                    one.Place("Elbonia", "Ruritania"),
		"fertility rates are per woman":                       one.Sex(demog.Male),
		"but not for both sexes":                              one.Sex(demog.Both),
	} {
		_, err := s.Population()
		wantError(t, err, says)
	}
}

func TestAVariantInTwoSpellingsIsOne(t *testing.T) {
	text := edit(tableOf("variant,age,women", "Medium,%s,%g", women), "Medium,55+", "MEDIUM,55+")
	wantNear(t, "counts", must(datasets.Paste(text).Census())(t).Values(), women, 0)
}

func TestFilesOfDifferentPlacesOrYearsJoinOnlyOnRequest(t *testing.T) {
	counts := save(t, "Elbonia-2024.csv", tableOf("Age,M,F", "%s,%g,%g", times(2, women), women))
	rates := func(place string, year int) string {
		return save(t, "rates.csv", tableOf("country,year,age,Lx,asfr", fmt.Sprint(place, ",", year, ",%s,%g,%g"), lived, asfr))
	}
	_, err := datasets.Read(counts, rates("EL", 2024))
	wantError(t, err, "is of Elbonia but rates.csv is of EL")
	_, err = datasets.Read(counts, rates("Elbonia", 2019))
	wantError(t, err, "is of 2024 but rates.csv is of 2019")
	_, err = datasets.Open(counts, rates("Elbonia", 2019)).Year(2019).Population()
	wantError(t, err, "there is no year 2019")
	_, err = datasets.Read(counts, save(t, "all.csv", clean))
	wantError(t, err, "both give population")

	p := must(datasets.Open(rates("EL", 2019), counts).Place("Elbonia", "EL").Year(2019, 2024).Population())(t)
	wantNear(t, "counts", p.Counts().Values(), women, 0)
	wantPhrases(t, p.String(), "Elbonia 2024", "rates.csv is of 2019", "rates.csv is of EL")
	wantNear(t, "both sexes", must(datasets.Open(counts).Sex(demog.Both).Census())(t).Values(), times(3, women), 0)
}

// singleYears writes a row for each year of age from 0 to last.
func singleYears(last int, row func(age int) string) string {
	var b strings.Builder
	for age := range last + 1 {
		b.WriteString(row(age) + "\n")
	}
	return b.String()
}

func TestDifferentAgeGroupsAreBroughtTogether(t *testing.T) {
	life := save(t, "life.csv", tableOf("age,Lx", "%s,%g", lived))
	counts := save(t, "counts.csv", "age,women\n"+singleYears(59, func(age int) string { return fmt.Sprint(age, ",", 100) })+"60+,700\n")
	fertility := save(t, "fertility.csv", "age,asfr\n"+singleYears(49, func(age int) string {
		return fmt.Sprint(age, ",", asfr[age/5]*(0.8+0.1*float64(age%5)))
	}))
	p := must(datasets.Read(life, counts, fertility))(t)
	wantLeslie(t, p.Model(), times(1e-5, lived), asfr, 1.05)
	wantNear(t, "counts", p.Counts().Values(), append(slices.Repeat([]float64{500}, 11), 1200), 0)
	wantPhrases(t, notesOf(p.Model()), "from a width of 1 to 5 years", "joined as 55+", "fertility is averaged")

	short := func(last int, label string) string {
		return save(t, "counts.csv", "age,women\n"+singleYears(last, func(age int) string { return fmt.Sprint(age, ",", 100) })+label+",100\n")
	}
	m := must(datasets.Read(life, short(51, "52+"), fertility))(t).Model()
	wantNear(t, "the open group", m.Survival().Values()[10:], []float64{2260200.0 / (446100 + 2260200)}, 1e-12)
	m = must(datasets.Read(life, short(48, "49"), fertility))(t).Model()
	wantNear(t, "the closed end", m.Survival().Values()[8:], []float64{446100.0 / 457400, 0}, 1e-12)
	_, err := datasets.Read(life, short(39, "40+"), fertility)
	wantError(t, err, "there is fertility here, but the other data has no separate ages from 40 on")
	_, err = datasets.Read(life, counts, save(t, "f.csv", "age,asfr\n17,0.1\n22,0.1\n27,0.1\n32,0.001\n"))
	wantError(t, err, "straddles")
}

func TestEurostat(t *testing.T) {
	age := func(a int) string { return strings.Replace(fmt.Sprint("Y", a), "Y0", "Y_LT1", 1) }
	tsv := "freq,unit,age,sex,geo\\TIME_PERIOD\t2021 \t2022 \nA,NR,TOTAL,F,XX\t9 \t1060 \nA,NR,UNK,F,XX\t0 \t0 \nA,NR,Y_OPEN,F,XX\t: \t60 bep\nA,NR,Y_OPEN,M,XX\t: \t5 \n" +
		singleYears(11, func(a int) string {
			if a >= 10 {
				return "A,NR," + age(a) + ",F,XX\t: \t: c"
			}
			return "A,NR," + age(a) + ",F,XX\t1 \t100 p\nA,NR," + age(a) + ",M,XX\t1 \t7 "
		})
	counts := must(datasets.Open(save(t, "estat_demo_pjan.tsv", tsv)).Year(2022).Census())(t)
	wantNear(t, "counts", counts.Values(), append(slices.Repeat([]float64{100}, 10), 60), 0)
	if last := counts.Ages().Labels()[10]; last != "10+" {
		t.Errorf("the last age is %s", last)
	}

	const header = "STRUCTURE,STRUCTURE_ID,freq,indic_de,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
	const start = "dataflow,ESTAT:DEMO_MLIFETABLE(1.0),A,"
	life := must(datasets.Paste(header + start + "DEATHRATE,Y_LT1,F,XX,2020,0,\n" + start + "DEATHRATE,Y_GE1,F,XX,2020,0.25,e\n" +
		start + "PROBSURV,Y_LT1,F,XX,2020,1,\n").LifeTable())(t)
	wantNear(t, "life expectancy", []float64{life.Expectancy(0)}, []float64{5}, 1e-12)

	_, err := datasets.Open(save(t, "demo_magec.tsv", tsv)).Year(2022).Census()
	wantError(t, err, "add counts")
}

func hmdFile(t *testing.T, kind string, last int, value func(age int) string) string {
	return save(t, "ELB."+kind+".txt", "Elbonia, "+kind+" (period 1x1)\tLast modified: 01 Jan 2020\n\n  Year  Age  Female  Male  Total\n"+
		singleYears(last, func(age int) string {
			return fmt.Sprintf("  1900  %s  %s  9  9", strings.Replace(fmt.Sprint(age), "110", "110+", 1), value(age))
		}))
}

func TestTheOldestAgesOfTheHMD(t *testing.T) {
	rates := func(age int) string {
		switch {
		case age < 104:
			return "0.02"
		case age == 104 || age == 108:
			return "0.5"
		case age == 105:
			return "0.000000"
		}
		return "."
	}
	life := must(datasets.Open(hmdFile(t, "Death rates", 110, rates)).Place("ELB").LifeTable())(t)
	wantNear(t, "life expectancy", []float64{life.Expectancy(104)}, []float64{2}, 1e-12)
	wantPhrases(t, life.String(), "Elbonia 1900", "closes at 104+")

	_, err := datasets.Open(hmdFile(t, "Death rates", 70, rates)).LifeTable()
	wantError(t, err, "cut short")
	_, err = datasets.Open(hmdFile(t, "Death rates", 110, rates)).Place("Norway").LifeTable()
	wantError(t, err, "the file has Elbonia")

	exposure := hmdFile(t, "Exposure to risk", 110, func(int) string { return "200" })
	life = must(datasets.Open(hmdFile(t, "Deaths", 110, func(int) string { return "5" }), exposure).LifeTable())(t)
	wantNear(t, "rates", life.Rates().Values(), slices.Repeat([]float64{0.025}, 111), 1e-12)
}

func TestAssumptionsAreShownWithCountsAndFertility(t *testing.T) {
	fertility := must(datasets.Paste(tableOf("age,asfr", "%s,%g", times(1000, asfr))).Fertility())(t)
	wantNear(t, "rates", fertility.Values(), asfr, 1e-12)
	wantPhrases(t, fertility.String(), "per 1,000 women")
}
