package datasets_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

// zipped packs files, given as name, content, name, content.
func zipped(t *testing.T, files ...string) string {
	t.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		must(must(archive.Create(file[0]))(t).Write([]byte(file[1])))(t)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// spelt writes a table's columns as name=[cells], with text in quotation marks.
func spelt(t *display.Table) string {
	var columns []string
	for _, c := range t.Data().Columns {
		if c.Values == nil {
			columns = append(columns, fmt.Sprintf("%s=%q", c.Name, c.Text))
		} else {
			columns = append(columns, fmt.Sprintf("%s=%v", c.Name, c.Values))
		}
	}
	return strings.Join(columns, " ")
}

func TestReadTableTakesATableAsItIs(t *testing.T) {
	with := func(settings ...datasets.Setting) []datasets.Setting { return settings }
	for _, c := range []struct {
		name, text string
		settings   []datasets.Setting
		want, note string
	}{
		{"codes", "code,iso,gdp\n004,NA,1.5\n516,ZA,NA\n", nil, `code=["004" "516"] iso=["NA" "ZA"] gdp=[1.5 NaN]`, "commas between the cells and the header on line 1. Numbers: gdp. Text: code, iso."},
		{"a long code", "id\n12345678901234567\n", nil, `id=["12345678901234567"]`, ""},
		{"semicolons", "a;b\n1,5;1.234\n-2;7\n", nil, `a=[1.5 -2] b=[1234 7]`, `"1.234", which is read as 1234`},
		{"thousands in quotation marks", "a,b\nx,\"4,200\"\ny,50\n", nil, `a=["x" "y"] b=[4200 50]`, "read as 4200"},
		{"either mark", "a\tb\nx\t4.200\ny\t50\n", nil, `a=["x" "y"] b=["4.200" "50"]`, "may be 4.2 or 4200"},
		{"a mark from another column", "a;b\n0.5;18.300\n1;950\n", nil, `a=[0.5 1] b=["18.300" "950"]`, "may be 18.3 or 18300"},
		{"a chosen mark", "a\tb\nx\t4.200\ny\t50\n", with(datasets.Decimal(",")), `a=["x" "y"] b=[4200 50]`, ""},
		{"both marks", "a;b\nx;1.5\ny;2,5\n", nil, `a=["x" "y"] b=["1.5" "2,5"]`, "decimal comma"},
		{"a flag among numbers", "a,b\n1,2\n3,x\n", nil, `a=[1 3] b=["2" "x"]`, `line 3 has "x"`},
		{"marks for missing", "a,b\n1,-999.0\n3,x\n4,5\n", with(datasets.Missing("x", "-999")), `a=[1 3 4] b=[NaN NaN 5]`, ""},
		{"no header", " 0  10\n 5  20\n", with(datasets.HeaderRows(0)), `#1=[0 5] #2=[10 20]`, "no header"},
		{"words with spaces", "age group,women\n0 to 4 years,1\n5 to 9 years,2\n", nil, `age group=["0 to 4 years" "5 to 9 years"] women=[1 2]`, ""},
		{"aligned, with thousands", "age  women\n0-4  1,234.5\n5-9  2,345.5\n", nil, `age=["0-4" "5-9"] women=[1234.5 2345.5]`, "spaces"},
		{"one column", "place\nNew Zealand\n\"\"\nKorea, Rep.\nPeru\n", nil, `place=["New Zealand" "" "Korea, Rep." "Peru"]`, ""},
		{"R's row names", "\"a\" \"b\"\n\"x\" 1 2\n\"y\" 3 4\n", nil, `#1=["x" "y"] a=[1 3] b=[2 4]`, "one cell short"},
		{"Markdown", "| a | b |\n|---|--:|\n| x | 1 |\n", nil, `a=["x"] b=[1]`, ""},
		{"a cell of two lines", "a,b\n\"x\ny\",1\n", nil, `a=["x y"] b=[1]`, ""},
		{"stray quotation marks", "a,b\n5\" disc,1\n\"a \"b\" c\",2\n", nil, `a=["5\" disc" "a \"b\" c"] b=[1 2]`, ""},
		{"two of one name", "x,x\n1,2\n", nil, `x#1=[1] x#2=[2]`, ""},
		{"merged headers", "Title\n,2020,,2021,\n,M,F,M,F\n0,1,2,3,4\nSource: us\n", with(datasets.Lines(2, 4), datasets.HeaderRows(2)),
			`#1=[0] 2020 M=[1] 2020 F=[2] 2021 M=[3] 2021 F=[4]`, "lines 2 to 3"},
		{"a range", "x,y,,x,y\n1,2,,5,6\n3,4,,7,8\n", with(datasets.Cells("d1:e2")), `x=[5] y=[6]`, ""},
		{"a title", "Title\na,b\n1,2\n", nil, `Title=["a" "1"] #2=["b" "2"]`, "Warning: most lines have 2 cells, but the header on line 1 has 1. If that is a title, start lower, as with datasets.Lines(2, 0)."},
		{"cut short", "a,b,c\n1,2,3\n4,5,6\n7,8\n", nil, `a=[1 4 7] b=[2 5 8] c=[3 6 NaN]`, "Warning: line 4 has 2 cells"},
		{"a chosen separator", "a:b\n1:2\n", with(datasets.Separator(":")), `a=[1] b=[2]`, ""},
		{"lines far down", strings.Repeat("x\n", 500) + "a;b\n1;2\n", with(datasets.Lines(501, 0)), `a=[1] b=[2]`, "line 501"},
		{"a zip", zipped(t, "__MACOSX/._t.csv", "\x00", "README.txt", "Hello", "t.csv", "a\n1\n"), nil, `a=[1]`, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			table := must(datasets.ReadTable(save(t, "t.csv", c.text), c.settings...))(t)
			if got := spelt(table); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			wantPhrases(t, notesOf(table), c.note)
		})
	}
}

func TestReadTableDecodes(t *testing.T) {
	for name, c := range map[string]struct {
		encoding encoding.Encoding
		word     string
	}{
		"cp949": {korean.EUCKR, "서울"}, "Shift_JIS": {japanese.ShiftJIS, "東京"}, "gbk": {simplifiedchinese.GBK, "北京"},
		"windows-1251": {charmap.Windows1251, "Москва"}, "latin2": {charmap.ISO8859_2, "Łódź"}, "cp852": {charmap.CodePage852, "Plzeň"},
	} {
		path := save(t, "t.csv", must(c.encoding.NewEncoder().String("city,n\n"+c.word+",1\n"))(t))
		if got := must(datasets.ReadTable(path, datasets.Encoding(name)))(t).Strings("city")[0]; got != c.word {
			t.Errorf("%s: got %q, want %q", name, got, c.word)
		}
		wantPhrases(t, notesOf(must(datasets.ReadTable(path))(t)), "Line 2 is not UTF-8", "Encoding")
		_, err := datasets.ReadTable(path, datasets.Encoding("utf-8"))
		wantError(t, err, "line 2 is not in the encoding utf-8")
	}
}

func TestReadTableRefuses(t *testing.T) {
	for _, c := range []struct {
		name, text string
		setting    datasets.Setting
		says       string
	}{
		{"t.csv", "a,b\n1,2\nKorea, Rep.,3\n4,5\n", datasets.Setting{}, "line 3 has 3 cells where the table has 2"},
		{"t.csv", "a,b\n1,x\n2,\"y\n3,z\n4,w\"\n", datasets.Separator(","), "line 3 opens a quotation mark"},
		{"t.csv", "a,b\n1,2\n", datasets.Lines(9, 0), "there is no line 9; the last is line 2"},
		{"t.csv", "a,b\n1,2\n", datasets.Sheet("x"), "not a workbook"},
		{"t.csv", "a,b\n1,2\n", datasets.Cells("F:G"), "nothing in the chosen cells"},
		{"t.csv", "a,b\n1,2\n", datasets.HeaderRows(3), "only 2 in all"},
		{"t.csv", "a\n" + strings.Repeat("x,", 16000) + "\n" + strings.Repeat("1\n", 1000), datasets.Separator(","), "far more than the file fills"},
		{"t.zip", zipped(t, "a.csv", "a\n1\n", "b.csv", "a\n1\n"), datasets.Setting{}, "several files (a.csv, b.csv)"},
		{"t.zip", zipped(t, "a.csv", strings.Repeat("0", 17<<20)), datasets.Setting{}, "200 times its size"},
		{"t.rda", "\xfd7zXZ\x00", datasets.Setting{}, "damaged or cut short"},
		{"t.xls", "\xd0\xcf\x11\xe0\xa1", datasets.Setting{}, "readxl::read_excel"},
		{"t.parquet", "PAR1\x15\x04", datasets.Setting{}, "pandas.read_parquet"},
		{"t.px", "CHARSET=\"ANSI\";\n", datasets.Setting{}, "PC-Axis"},
	} {
		_, err := datasets.ReadTable(save(t, c.name, c.text), c.setting)
		wantError(t, err, c.name, c.says)
	}
	for _, mistake := range []func(){
		func() { datasets.Lines(0, 5) }, func() { datasets.Lines(5, 4) }, func() { datasets.Cells("B5") }, func() { datasets.Cells("C1:B2") },
		func() { datasets.HeaderRows(-1) }, func() { datasets.Encoding("klingon") }, func() { datasets.Separator("ab") }, func() { datasets.FromTable(nil) },
	} {
		if demog.Try(mistake) == nil {
			t.Error("a mistaken setting was accepted")
		}
	}

	huge := save(t, "huge.csv", "a\n")
	if err := os.Truncate(huge, 2<<30); err != nil {
		t.Skip(err)
	}
	_, err := datasets.ReadTable(huge)
	wantError(t, err, "limit of 1 GiB")
}

// Whatever package encoding/csv writes, ReadTable gives back.
func TestReadTableUndoesCSV(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	rapid.Check(t, func(rt *rapid.T) {
		labels := rapid.SliceOfN(rapid.StringMatching(`[a-z][a-z,;"|é ]{0,8}[a-z]_`), 1, 6).Draw(rt, "labels")
		numbers := rapid.SliceOfN(rapid.Float64Range(-1e12, 1e12), len(labels), len(labels)).Draw(rt, "numbers")
		rows := [][]string{{"label", "half", "x"}}
		for i, label := range labels {
			rows = append(rows, []string{label, "0.5", fmt.Sprint(numbers[i])})
		}
		var b bytes.Buffer
		if err := errors.Join(csv.NewWriter(&b).WriteAll(rows), os.WriteFile(path, b.Bytes(), 0o644)); err != nil {
			rt.Fatal(err)
		}
		table, err := datasets.ReadTable(path)
		if err != nil || !slices.Equal(table.Strings("label"), labels) || !slices.Equal(table.Values("x"), numbers) {
			rt.Fatalf("%v\n%s\nbecame\n%v", err, &b, table)
		}
	})
}

func TestASavedTableComesBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := display.NewTable("").Column("x", []float64{1, math.NaN(), math.Inf(1)}).Blanks().Save(path); err != nil {
		t.Fatal(err)
	}
	if got := spelt(must(datasets.ReadTable(path))(t)); got != "x=[1 NaN +Inf]" {
		t.Errorf("got %s", got)
	}

	path = filepath.Join(t.TempDir(), "t.csv")
	if err := display.NewTable("").Index("age", []float64{0, 5}).Column("women", []float64{1, 2}).Note("Warning: a doubt.").Save(path); err != nil {
		t.Fatal(err)
	}
	table := must(datasets.ReadTable(path))(t)
	wantPhrases(t, notesOf(must(datasets.FromTable(table).Census())(t)), "Warning: a doubt.")
	wantError(t, table.Save(path), "the data was read from that file")
}

func TestFromTableInfersNothing(t *testing.T) {
	source := func(name, text string) datasets.Source {
		return datasets.FromTable(must(datasets.ReadTable(save(t, name, text)))(t).Title("Deaths by age, in thousands"))
	}
	wantLeslie(t, must(source("deaths.csv", clean).Model())(t), times(1e-5, lived), asfr, 1.05)

	bySex := source("population.csv", tableOf("age,Female", "%s,%.0f", women))
	_, err := bySex.Census()
	wantError(t, err, `.Column("value", "population")`)
	wantPhrases(t, notesOf(must(bySex.Column("Female", "population").Census())(t)), "107,500 women")

	perThousand := source("t.csv", tableOf("age,fertility", "%s,%g", times(1000, asfr)))
	_, err = perThousand.Fertility()
	wantError(t, err, "unit is unclear")
	wantNear(t, "fertility", must(perThousand.Column("fertility", "fertility per 1000").Fertility())(t).Values(), asfr, 1e-12)

	_, err = source("t.csv", tableOf("age,mx", "%s,%g", times(1000, deathRate))).LifeTable()
	wantError(t, err, "unit is unclear")
	_, err = source("t.csv", "a,b\n0,2\n0.5,0\n").Model()
	wantError(t, err, "no column is named age, among a, b")
	_, err = source("t.csv", "age,women\n0,1\n5,NA\n10,3\n").Census()
	wantError(t, err, `t.csv: row 2, column "women", age 5-9`)

	// As numbers in a table, 1.234 and 5 leave no doubt about the decimal mark.
	exact := display.NewTable("").Index("age", []float64{0, 5}).Column("women", []float64{1.234, 5})
	wantNear(t, "counts", must(datasets.FromTable(exact).Census())(t).Values(), []float64{1.234, 5}, 0)
}

func TestFromTableGivesCollections(t *testing.T) {
	wide := must(datasets.ReadTable(save(t, "t.csv", tableOf("age,2000,2005", "%s,%.0f,%.0f", women, times(2, women)))))(t)
	rates := save(t, "rates.csv", tableOf("age,Lx,fertility", "%s,%.0f,%g", lived, asfr))
	years := must(datasets.Open(rates).AddTable(wide.Gather("year", "women", "-age")).EachYear())(t)
	wantNear(t, "totals", years.Measures("total").Values("total"), []float64{107500, 215000}, 0)
}

func ExampleFirstLines() {
	lines, err := datasets.FirstLines("testdata/untidy/stacked-sexes.csv", datasets.Lines(20, 24))
	if err != nil {
		panic(err)
	}
	fmt.Println(lines)
	// Output:
	// line  text
	//   20  85+,107800,107810
	//   21  ,,
	//   22  WOMEN,,
	//   23  age,2019,2020
	//   24  0-4,500000,500010
	// Source: stacked-sexes.csv
}
