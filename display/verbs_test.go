package display

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var nan = math.NaN()

func places() *Table {
	return NewTable("").TextColumn("place", "Chad", "Chad", "Mali", "Mali", "Italy", "Italy").Column("year", []float64{1990, 2000, 1990, 2000, 1990, 2000}).
		TextColumn("region", "Africa", "Africa", "Africa", "Africa", "Europe", "Europe").RowsBy("place", "year", "region").
		Column("tfr", []float64{7, 6, 8, nan, 1.5, 1}).Label("tfr", "Total fertility", "children").Column("e0", []float64{50, 52, 48, 51, 80, 82}).Blanks()
}

func TestVerbs(t *testing.T) {
	p := places()
	for want, got := range map[string]*Table{
		"place,year,region,tfr|Mali,1990,Africa,8|Chad,1990,Africa,7|Chad,2000,Africa,6|Italy,1990,Europe,1.5|Italy,2000,Europe,1|Mali,2000,Africa,": p.Sort("-tfr").Select("tfr"),
		"place,e0|Italy,80|Italy,82|Mali,48|Chad,50|Mali,51|Chad,52":                                                                                 p.Sort("-region", "e0").Drop("year", "region", "tfr"),
		"place,year,region,tfr|Italy,2000,Europe,1|Italy,1990,Europe,1.5":                                                                            p.Bottom(2, "tfr").Select("tfr"),
		"place,year,region,e0|Chad,2000,Africa,52|Italy,2000,Europe,82":                                                                              p.Filter("tfr", "!=", 7, 8).Filter("year", ">=", 2000).Select("e0"),
		"place,year,region,lost|Mali,1990,Africa,416":                                                                                                p.Compute("lost", func(r Row) float64 { return r.Number("tfr") * (100 - r.Number("e0")) }).Top(1, "lost").Select("lost"),
		"place,year,region|Mali,1990,Africa":                                                                                                         p.FilterFunc(func(r Row) bool { return r.Text("place") == "Mali" && r.Text("year") == "1990" }).Select(),

		"region,year,tfr,e0|Africa,1990,7.5,49|Africa,2000,6,51.5|Europe,1990,1.5,80|Europe,2000,1,82": p.GroupBy("region", "year").Median(),
		"region,n|Africa,4|Europe,2": p.GroupBy("region").Count(),
		"region,tfr,warning|Africa,21,\"Warning: for Africa: the sum of \"\"tfr\"\" leaves out a missing value.\"|Europe,2.5,": p.GroupBy("region").Sum("tfr"),
		"region,tfr|Africa,1":     p.Filter("region", "==", "Africa").GroupBy().SD("tfr"),
		"e0|50.25":                p.GroupBy().Quantile(0.25, "e0"), // R: quantile(c(50, 52, 48, 51, 80, 82), 0.25)
		"year,e0|1990,80|2000,82": p.GroupBy("year").Max("e0"),
		"year,Chad,Mali,Italy|1990,7,8,1.5|2000,6,,1":                                                          p.Wide("place", "tfr"),
		"place,region,1990,2000|Chad,Africa,50,52|Mali,Africa,48,51|Italy,Europe,80,82":                        p.Wide("year", "e0"),
		"place,year,region,measure,value|Chad,1990,Africa,Total fertility (children),7|Chad,1990,Africa,e0,50": p.Head(1).Long(),
		"id,a,b|1,10,20|2,30,NA": NewTable("").Column("id", []float64{1, 1, 2}).TextColumn("k", "a", "b", "a").Column("v", []float64{10, 20, 30}).Wide("k", "v"),
	} {
		if csv := strings.ReplaceAll(strings.TrimSpace(got.CSV()), "\n", "|"); csv != want {
			t.Errorf("got  %s\nwant %s", csv, want)
		}
	}
	contains(t, p.GroupBy("region").Mean().String(), "Total fertility, mean (children)", "1 of 6 values are missing")
	contains(t, p.Filter("place", "==", "Italy").String(), "Italy\nyear  Total fertility (children)")
	contains(t, p.Compute("one", func(Row) float64 { return 1 }).Top(2, "one").String(), "ties")
}

func TestAJoinKeepsOnlyWhatIsTrueOfBoth(t *testing.T) {
	of := func(place string) *Table { return places().Filter("place", "==", place).Select("e0").Rename(place) }
	contains(t, of("Chad").Join(of("Mali")).CSV(), "year,region,Chad,Mali\n1990,Africa,50,48")
}

func TestColumnsAnswerToTheirKeys(t *testing.T) {
	table := NewTable("").Column("Cohen D₁", []float64{1}).Column("|λ₂|/λ", []float64{2}).Column("Keyfitz Δ", []float64{3}).Column("Lx", []float64{4})
	for i, key := range []string{"cohen_d1", "lambda2_lambda", "keyfitz_delta", "Lx"} {
		if got := table.Values(key)[0]; got != float64(i+1) {
			t.Errorf("%s is %v", key, got)
		}
	}
	for want, call := range map[string]func(){
		`no column "lx"`:                func() { table.Values("lx") },
		`did you mean "cohen_d1"`:       func() { table.Sort("cohen_d") },
		`did you mean "Europe"`:         func() { places().Filter("region", "==", "Erope") },
		`holds numbers, and "2" is not`: func() { places().Filter("tfr", ">", "2") },
		`no comparison "="`:             func() { places().Filter("tfr", "=", 2) },
		"holds text":                    func() { places().Top(1, "place") },
		"rows 1 and 3 both belong":      func() { places().Drop("place").Wide("year", "e0") },
		"names the rows":                func() { places().Compute("year", func(Row) float64 { return 0 }) },
	} {
		contains(t, panicOf(call), want)
	}
}

func TestSave(t *testing.T) {
	dir := t.TempDir()
	table := NewTable("<b>").TextColumn("place", "=1+1", "a\tb").RowsBy("place").Column("x", []float64{1.0 / 3, nan}).Label("x", "50% & λ", "").Blanks()
	for name, want := range map[string]string{
		"t.csv": "place,x\n'=1+1,0.3333333333333333\n", "t.TSV": "\"a\tb\"\t\n", "t.md": `\<b\>`, "t.tex": `50\% \& $\lambda$`, "t.html": "<title>&lt;b&gt;</title>",
	} {
		if err := table.Save(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		saved, _ := os.ReadFile(filepath.Join(dir, name))
		contains(t, string(saved), want)
	}
	contains(t, fmt.Sprint(table.Save(filepath.Join(dir, "t.ods"))), "must end in")
	contains(t, fmt.Sprint(table.Save(filepath.Join(dir, "no", "t.csv"))), "there is no folder")
}
