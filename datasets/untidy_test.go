package datasets_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/display"
)

// The files in testdata/untidy are one invented population, written in many ways:
// 8,280,000 women, with a life expectancy of 77.691, a TFR of 1.9 and an NRR of 0.913722.

func untidy(name string) string { return filepath.Join("testdata", "untidy", name) }

// A figure is the one number that a case is judged by.
type figure func(datasets.Source) (float64, error)

func counted(s datasets.Source) (float64, error) {
	census, err := s.Census()
	if err != nil {
		return 0, err
	}
	return census.Sum(), nil
}

func expectancy(s datasets.Source) (float64, error) {
	life, err := s.LifeTable()
	if err != nil {
		return 0, err
	}
	return life.Expectancy(0), nil
}

func totalFertility(s datasets.Source) (float64, error) {
	rates, err := s.Fertility()
	if err != nil {
		return 0, err
	}
	return rates.Sum() * rates.Ages().Width(), nil
}

func netReproduction(s datasets.Source) (float64, error) {
	m, err := s.Model()
	if err != nil {
		return 0, err
	}
	return m.NRR(), nil
}

// migrated returns the net migrants of one step.
func migrated(s datasets.Source) (float64, error) {
	people, err := s.People()
	if err != nil {
		return 0, err
	}
	return 5 * people.Project(1).Measures("net_migrants").Values("net_migrants")[0], nil // the measure is yearly
}

func firstDeathRate(s datasets.Source) (float64, error) {
	life, err := s.LifeTable()
	if err != nil {
		return 0, err
	}
	return life.Table().Values("mx")[0], nil
}

func TestUntidyFilesOfOurOwn(t *testing.T) {
	open := func(names ...string) datasets.Source {
		for i := range names {
			names[i] = untidy(names[i])
		}
		return datasets.Open(names...)
	}
	read := func(name string, settings ...datasets.Setting) *display.Table {
		return must(datasets.ReadTable(untidy(name), settings...))(t)
	}
	stacked := read("stacked-sexes.csv", datasets.Lines(2, 20)).Tag("sex", "male").Stack(read("stacked-sexes.csv", datasets.Lines(23, 0)).Tag("sex", "female"))
	panels := read("panels-side-by-side.csv", datasets.Cells("A:B")).Stack(read("panels-side-by-side.csv", datasets.Cells("D:E")))

	for name, c := range map[string]struct {
		source datasets.Source
		figure figure
		want   float64
	}{
		"thousands commas in migrants":  {open("base.csv", "migrants-comma.csv"), migrated, 53860},
		"migrants under the UN's name":  {open("base.csv", "migrationF.txt"), migrated, 53860},
		"finer migrants":                {open("base.csv", "migrants-single-ages.csv"), migrated, 42500},
		"finer deaths":                  {open("counts.csv", "deaths-finer.csv"), firstDeathRate, 180.0 / 500000},
		"a choice over the file's name": {open("region_fertility.csv").Column("Births", "fertility per 1000"), totalFertility, 5 * (53 + 224 + 360 + 310 + 152.5 + 29.5) / 1000},
		"survival into the age":         {open("px-into-age.csv").Column("px", "survival into age"), netReproduction, 1.08},
		"survival from birth":           {open("survival-and-offspring-mx.csv").Column("px", "lx"), netReproduction, 0.57},
		"a foreign open age":            {open("foreign-open-age.csv"), counted, 8280000},
		"no header":                     {open("no-header.txt").Column("#1", "age").Column("#3", "Lx").Column("#4", "fertility"), netReproduction, 0.913722},
		"three rows of header":          {open("three-row-header.csv").Column("#1", "age"), expectancy, 77.691},
		"three rows, merged":            {datasets.FromTable(read("three-row-header.csv", datasets.Lines(3, 0), datasets.HeaderRows(3))).Column("#1", "age"), expectancy, 77.691},
		"one block":                     {open("stacked-sexes.csv").Settings(datasets.Lines(22, 0)).Year(2020).Column("value", "population"), counted, 8280180},
		"stacked blocks":                {datasets.FromTable(stacked.Gather("year", "population", "2019:2020")).Year(2020), counted, 8280180},
		"panels":                        {datasets.FromTable(panels), expectancy, 77.691},
		"ages in the headers":           {open("ages-in-headers.csv"), totalFertility, 1.9},
		"years down":                    {open("years-down-ages-across.tsv").Year(2019).Column("value", "fertility"), totalFertility, 0.6},
		"a stray quotation mark":        {open("footnote-stray-quote.csv"), counted, 8280000},
		"births by the child's sex":     {open("births-by-child-sex.csv"), totalFertility, 1.9},
		"a code beside its label":       {open("coded-measure.csv"), totalFertility, 1.9},
	} {
		t.Run(name, func(t *testing.T) {
			wantNear(t, name, []float64{must(c.figure(c.source))(t)}, []float64{c.want}, 3e-6)
		})
	}

	if _, err := open("width-column-n.csv").Census(); !errors.Is(err, datasets.ErrIncomplete) {
		t.Errorf("the widths of the groups were taken for a census: %v", err)
	}
	wantPhrases(t, notesOf(must(open("unit-in-title.csv").Census())(t)), "8,280 thousand women")
	wantPhrases(t, notesOf(must(open("preamble.csv").Year(2024).Column("2024", "population").Census())(t)), "16,560,000 people")
	wantPhrases(t, notesOf(must(open("px-into-age.csv").Model())(t)), "Warning: ", "from each age to the next", `"survival into age"`)
	wantPhrases(t, notesOf(must(open("hidden-place-by-year.csv").EachYear())(t).Measures("total")), "Warning: ", `"Island" changes with the year ("North" in 2005, "South" in 2006)`)
	wantPhrases(t, notesOf(must(open("counts.csv").Column("women", "fertility per woman").Fertility())(t)), "outside all human experience")
}

// An offer of advice has a condition. This follows every one that is true of the file, and no other.
func TestAdviceLeadsToTheRightNumber(t *testing.T) {
	offer := regexp.MustCompile(`\.Column\("([^"]*)", "([^"]*)"\)`)
	for _, c := range []struct {
		file   string
		year   int
		truths string // header=meaning, between commas
		figure figure
		want   float64 // or 0, where the advice must end in ReadTable
	}{
		{"no-header.txt", 0, "#1=age,#4=fertility", totalFertility, 1.9},
		{"three-row-header.csv", 0, "#1=age", expectancy, 77.691},
		{"preamble.csv", 2024, "value=population", counted, 16560000},
		{"survival-and-offspring-mx.csv", 0, "px=lx", netReproduction, 0.57},
		{"years-down-ages-across.tsv", 2020, "value=fertility", totalFertility, 0.6},
		{"stacked-sexes.csv", 2020, "value=population", counted, 0},
		{"panels-side-by-side.csv", 0, "", expectancy, 0},
	} {
		t.Run(c.file, func(t *testing.T) {
			source := datasets.Open(untidy(c.file))
			if c.year != 0 {
				source = source.Year(c.year)
			}
			var given []string
			for {
				got, err := c.figure(source)
				if err == nil {
					wantNear(t, "the figure", []float64{got}, []float64{c.want}, 3e-6)
					return
				}
				before := len(given)
				for _, call := range offer.FindAllStringSubmatch(err.Error(), -1) {
					pair := call[1] + "=" + call[2]
					isTrue := slices.Contains(strings.Split(c.truths, ","), pair)
					switch {
					case slices.Contains(given[:before], pair):
						t.Fatalf("%s was given, and is advised again: %v", pair, err)
					case !isTrue && (call[2] == "age" || call[2] == "ignore"): // a user cannot judge these by what the columns hold
						t.Fatalf("%s is wrong advice: %v", pair, err)
					case isTrue:
						given = append(given, pair)
						source = source.Column(call[1], call[2])
					}
				}
				if len(given) == before {
					if c.want != 0 {
						t.Fatalf("the advice ends after %q: %v", given, err)
					}
					wantError(t, err, "The file begins:", "datasets.ReadTable(")
					return
				}
			}
		})
	}
}

func TestAgesAreTakenFromTheirNumbers(t *testing.T) {
	for labels, want := range map[string]string{
		"0세|1세|2세|3세이상":                                     "0|1|2|3+",
		"moins de 5 ans|5 à 9 ans|10 à 14 ans|15 ans o più": "0–4|5–9|10–14|15+",
		"In 1st year|1 year|2 years|3 years":                "0|1|2|3",
		"0-4|5-9|10-14|oltre 14":                            "0–4|5–9|10–14|15+",
		"de 0 a 4|de 5 a 9|de 10 a 14|más de 15":            "0–4|5–9|10–14|15+",
		"Pop 00-04|Pop 05-09|Pop 10+":                       "0–4|5–9|10+",
		"0-4|5-9|10-14|20 e oltre":                          "", // a gap
		"0-4|5-9|10-14|5 e oltre":                           "", // a subtotal
		"group 1|group 2|group 3|group 4":                   "",
		"0 mois|1 mois|2 mois|3 mois":                       "",
		"Säuglinge|1-4|5-9|10+":                             "",
	} {
		source := datasets.Paste("age;women\n" + strings.ReplaceAll(labels, "|", ";70\n") + ";70\n")
		census, err := source.Census()
		if want == "" {
			wantError(t, err, "is not an age", "--age")
			continue
		}
		if got := strings.Join(must(census, err)(t).Ages().Labels(), "|"); strings.TrimSuffix(got, "+") != strings.TrimSuffix(want, "+") {
			t.Errorf("%s: got %s, want %s", labels, got, want)
		}
		wantPhrases(t, notesOf(census), "one unbroken run")
	}

	labelled := datasets.Paste("age,women\nSäuglinge,10\n1-4,40\n5-9,50\nälter,60\nAlle,160\n").Age("Säuglinge", "0").Age("älter", "10+").Age("Alle", "total")
	wantNear(t, "counts", must(labelled.Census())(t).Values(), []float64{50, 50, 60}, 0)
	_, err := labelled.Age("Kinder", "0").Census()
	wantError(t, err, `no age has the label "Kinder"`)

	across := "year,0-4,5-9,10-14,%s\n2000,300,200,100,50\n"
	wantNear(t, "counts", must(datasets.Paste(fmt.Sprintf(across, "15 e oltre")).Column("value", "women").Census())(t).Values(), []float64{300, 200, 100, 50}, 0)
	wantPhrases(t, notesOf(must(datasets.Paste(fmt.Sprintf(across, "anziane")).Column("value", "women").Census())(t)), `Warning: the column "anziane" follows the age 10-14`)
}

func TestARowOfDataIsNeverTakenForTheHeader(t *testing.T) {
	for _, first := range []string{"0-4", "0", "Under five", "0세"} {
		source := datasets.Paste(first+",2051\n5,2000\n10,1990\n15,1000\n").Column("#1", "age").Column("#2", "women")
		if first == "Under five" {
			source = source.Age(first, "0")
		}
		if got, err := counted(source); err == nil && got != 7041 || err != nil && first != "0-4" {
			t.Errorf("%s: got %v women, %v", first, got, err)
		}
	}
}

func TestOnlyAWholePopulationPassesForTheCountry(t *testing.T) {
	const header = "Country,Region,Residence,Ethnicity,SocDem,Version,Ref-ID,Year1,Year2,TypeLT,Sex,Age,AgeInt,m(x)\n"
	block := func(keys string, rate float64) string {
		return fmt.Sprintf("XYZ,%[1]s,2,0,1,%[2]g\nXYZ,%[1]s,2,1,1,%[2]g\nXYZ,%[1]s,2,2,99,%[2]g\n", keys, rate)
	}
	regional := block("10,0,0,0,1,7,1991,1991,1", 0.5)
	source := datasets.Paste(header + regional + block("0,0,0,0,1,8,1990,1992,2", 0.03) + block("0,0,0,0,1,8,1990,1992,1", 0.02) + block("0,U,0,0,1,9,2000,2000,1", 0.04))
	wantNear(t, "the death rate", []float64{must(firstDeathRate(source.Year(1991)))(t)}, []float64{0.02}, 1e-9)
	wantNear(t, "the region's", []float64{must(firstDeathRate(source.Where("Region", "10")))(t)}, []float64{0.5}, 1e-9)
	_, err := source.Year(2000).LifeTable()
	wantError(t, err, "there is no year 2000", "as a whole")
	_, err = datasets.Paste(header + regional).LifeTable()
	wantError(t, err, "only parts of it (10)")
}

func TestSmallerThingsOfOrdinaryFiles(t *testing.T) {
	withNaN := strings.ReplaceAll(clean, ",0\n", ",NaN\n")
	wantLeslie(t, must(datasets.Paste(withNaN).Model())(t), times(1e-5, lived), asfr, 1.05)

	destatis := "Tabelle: 12613-0003\nGestorbene\n;2020\n;weiblich\nunter 1 Jahr;10\n1-Jährige;4\n2 Jahre und mehr;6\nAlter unbekannt;-\nInsgesamt;20\n"
	counts := save(t, "counts.csv", "age,women\n0,1000\n1,1000\n2+,100\n")
	wantNear(t, "the death rate", []float64{must(firstDeathRate(datasets.Open(save(t, "deaths.csv", destatis), counts)))(t)}, []float64{0.01}, 1e-9)

	oldest := datasets.Paste("age,qx\n97,0.3\n98,0.4\n99,0.5\n").Age("99", "99+")
	wantPhrases(t, notesOf(must(oldest.LifeTable())(t)), "its probability of 0.5 is read as 1")

	_, err := datasets.Paste("age,women,births males,births females\n15-19,9000,100,900\n20-24,9000,900,900\n25-29,9000,900,100\n").Fertility()
	wantError(t, err, "the sex may be the parent's")
}

// The true values are those that their publishers print, or that were summed from the files by other means.
func TestUntidyFilesOfPublishers(t *testing.T) {
	path := func(name string) string { return testenv.Shared(t, "data", "untidy", name) }
	open := func(name string) datasets.Source { return datasets.Open(path(name)) }
	zealand := datasets.Open(path("VSD349204_20230924_095835_74.csv.gz")).AddTable(
		must(datasets.ReadTable(path("DPE403905_20230924_095611_86.csv.gz"), datasets.Lines(2, 100), datasets.HeaderRows(3)))(t).
			Select("#1", "2022 Mean year ended Female").Rename("age", "women")).Year(2022)
	rateAt80 := func(s datasets.Source) (float64, error) {
		return must(s.LifeTable())(t).Table().Between(80, 80).Values("mx")[0], nil
	}
	french := open("fm-fecondite-age-mere.csv").Column("value", "fertility per 10000")
	austrian := open("preston31.dat").Column("#1", "age").Column("#2", "men").Column("#3", "deaths")
	australian := open("LifeTablesAUS.csv").Column("#1", "age")

	for name, c := range map[string]struct {
		source       datasets.Source
		figure       figure
		want, within float64
	}{
		"Canada":              {open("1710000501-eng.csv").Year(2024), counted, 41262329, 0},
		"Italy":               {open("Popolazione residente 2020.csv").Column("Totale femmine", "women"), counted, 30591392, 0},
		"Australia's women":   {australian, expectancy, 84.0, 0.05},
		"Australia's men":     {australian.Sex(demog.Male), expectancy, 79.5, 0.05},
		"France in 1964":      {french.Year(1964), totalFertility, 2.9149, 5e-5},
		"France in 2010":      {french.Year(2010), totalFertility, 2.0161, 5e-5},
		"Finland":             {open("wicdf.csv").Where("Education", "Total"), counted, 334.5, 1e-9},
		"Austria's men":       {austrian, counted, 3795129, 0},
		"Austria's life":      {austrian, expectancy, 72.9, 0.05},
		"New Zealand":         {zealand, counted, 2581600, 0},
		"New Zealand's rates": {zealand, rateAt80, 2907.0 / 59970, 1e-12},
		"the Netherlands":     {open("POP_PROJ_04062016225548685.csv.gz").Year(2000).Column("Value", "population"), counted, 8047.4265, 1e-9},
		"Korea":               {open("national_lifetable.csv").Settings(datasets.Encoding("cp949")).Column("각세별", "age").Column("사망확률(여자)", "qx").Column("기대여명(여자)", "ex"), expectancy, 84.64, 0.005},
		"Iceland":             {open("MAN02008_20230712-132130.csv.zip").Year(2022).Column("Total 2022", "population women").Where("Sex", "Females"), counted, 185504, 0},
	} {
		t.Run(name, func(t *testing.T) {
			wantNear(t, name, []float64{must(c.figure(c.source))(t)}, []float64{c.want}, c.within/c.want)
		})
	}
	wantPhrases(t, notesOf(must(open("wicdf.csv").Where("Education", "Total").Census())(t)), "334.5 thousand women")
	wantPhrases(t, notesOf(must(open("POP_PROJ_04062016225548685.csv.gz").Year(2000).Column("Value", "population").Census())(t)), "thousand women")
	wantNear(t, "migrants", must(datasets.ReadTable(path("CAN_mig_age.csv")))(t).GroupBy().Sum("mig").Values("mig"), []float64{302396}, 0)
}
