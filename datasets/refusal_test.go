package datasets_test

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

func TestFaultsAreNamed(t *testing.T) {
	const row = "20-24,9900,478300,0.15\n"
	bare := regexp.MustCompile(`-\d+`).ReplaceAllString(clean, "")
	zipped := packed(clean)
	for _, c := range []struct{ name, text, says string }{
		{"empty", "\n \n", "the file is empty"},
		{"log-in page", "\ufeff\n<!DOCTYPE html>\n<html><body>Log in</body></html>", "a web page, not data"},
		{"packed log-in page", packed("<html>\n<p>1,2\n"), "a web page, not data"},
		{"JSON", `{"error": 401}`, "JSON"},
		{"old workbook", "\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx"},
		{"binary", strings.Repeat("\x01\x02\x03\x04", 50), "binary"},
		{"prose", "Dear Ann,\nthe data will follow.\n", "no table or matrix"},
		{"header alone", "age,population,Lx,fertility\n", "no rows of data"},
		{"unknown headers", edit(clean, "population,Lx,fertility", "foo,bar,baz"), "no column of numbers is recognised among age, foo, bar, baz"},
		{"no header", rowsOf("%s,%g,%g,%g", women, lived, asfr), "needs a header"},
		{"missing count", edit(clean, "9900", "NA"), `line 6, column "population", age 20-24: the value is missing (NA)`},
		{"empty fertility", edit(clean, ",0.15\n", ",\n"), `column "fertility", age 20-24: the cell is empty`},
		{"negative", edit(clean, "9900", "−9900"), "age 20-24: −9900 is negative"},
		{"infinite", edit(clean, "9900", "Inf"), `"Inf" is not a finite number`},
		{"overflow", edit(clean, "9900", "1e999"), "not a finite number"},
		{"footnote mark", edit(clean, "9900", "9900¹"), "not a finite number"},
		{"two numbers", edit(clean, "9900", "99 00"), "not a finite number"},
		{"spreadsheet error", edit(clean, "9900", "#DIV/0!"), "not a finite number"},
		{"bad age", edit(clean, "20-24", "2O-24"), `line 6: "2O-24" is not an age`},
		{"no age", edit(clean, "20-24", ""), `line 6: "" is not an age`},
		{"row twice", clean + row, "lines 6 and 14 both give age 20-24"},
		{"row lost", edit(clean, row, ""), "no row gives age 20-24"},
		{"row lost among first ages", edit(bare, "20,9900,478300,0.15\n", ""), "no row gives age 20"},
		{"first row lost", edit(clean, "0-4,12500,488000,0\n", ""), "equal age groups from 0"},
		{"overlap", edit(clean, "20-24", "18-24"), "overlaps 15-19"},
		{"wrong subtotal", clean + "0-9,50000,,\n", "add up to 24300"},
		{"cut in a row", clean[:len(clean)-12], "cut short"},
		{"cut between rows", clean[:strings.Index(clean, "35-39")], "cut short"},
		{"cut while packed", zipped[:len(zipped)-20], "cut short"},
		{"open quotation", edit(clean, "20-24", `"20-24`), "line 6 opens a quotation mark"},
		{"decimal commas between commas", edit(clean, "0.15", "0,15"), "line 6 has 5 cells"},
		{"both decimal marks", edit(clean, ",", ";", "0.15", "0,15"), "decimal point and"},
		{"rates or probabilities", edit(clean, "Lx", "mortality"), "call it mx or qx"},
		{"two columns of counts", tableOf("age,count,pop,Lx,fertility", "%s,%g,%g,%g,%g", women, women, lived, asfr), `"count" and "pop" both give population`},
		{"counts of unclear sex", tableOf("age,population,men,Lx,fertility", "%s,%g,%g,%g,%g", women, women, lived, asfr), "the other sex or both"},
		{"men only", edit(clean, "population", "men"), "the data is of males"},
		{"men by the title", "Life table, males\n" + clean, "males"},
		{"both sexes only", edit(clean, "population", "total"), "the data is of both sexes"},
		{"sexes by number", tableOf("sex,age,population,Lx,fertility", "1,%s,%g,%g,%g", women, lived, asfr), `the sex "1" is not understood`},
		{"fertility in percent", tableOf("age,population,Lx,fertility", "%s,%g,%g,%g", women, lived, times(100, asfr)), "their unit is unclear"},
		{"shares of fertility", tableOf("age,population,Lx,fertility", "%s,%g,%g,%g", women, lived, times(100/0.534, asfr)), "add up to 100"},
		{"a unit that is wrong", edit(clean, "fertility", "fertility per 1000"), "per woman already"},
		{"rates called births", edit(clean, "fertility", "births"), "far too few"},
		{"rates beside survival", tableOf("age,survival,fertility", "%s,0.99,%g", asfr), "first row of a Leslie matrix or births per woman"},
		{"mx that fits no reading", "age,lx,mx\n0,1,9\n1,0.5,2\n2,0.2,3\n3,0,0\n", `contradict the column "lx"`},
		{"two regions", tableOf("group,age,population", "a,%s,%g", women) + rowsOf("b,%s,%g", women), "group has a, b"},
		{"survival above 1", "age,births,survival\n0,0,1.2\n1,2,\n", "age 0: a survival of 1.2 is above 1"},
		{"no values for women", tableOf("Age,M,F", "%s,%g,", women), "not for females"},
		{"person-years from age 20", "age,Lx,fertility\n20,478300,0.1\n25+,4000000,0\n", "how many are alive"},
		{"Eurostat's first cell damaged", "age,sex,geo\\TIME\t2021\nY0,F,X\t50\nY1,F,X\t50\nY2\t50\n", "line 4 has 2 cells"},
		{"row names in place of a column", ",V1,V2\n1,0,1\n2,0.5,0\n3,0,0.5\n", "3 rows and 2 columns"},
		{"row names beside an empty column", ",V1,V2,V3\n1,0,1,\n2,0.5,0,\n3,0,0.5,\n", "but 3 columns are named"},
		{"oblong", "0,1,2\n0.5,0,0\n", "2 rows and 3 columns"},
		{"ragged", "0,1,2\n0.5,0\n0,0.5,0\n", "line 2 has 2 entries"},
		{"empty entry", "0,,2\n0.5,0,0\n0,0.5,0\n", "row 1, column 2 of the matrix: the cell is empty"},
		{"empty first entry", ",1,2\n0.5,0,0\n0,0.5,0\n", "row 1, column 1 of the matrix: the cell is empty"},
		{"word in a matrix", "0,x,2\n0.5,0,0\n0,0.5,0\n", "row 1, column 2"},
		{"entry in thousands or not", "0;1,200\n1;0\n", "may be 1200 or 1.2"},
		{"stages in two orders", ",egg,adult\nadult,0,2\negg,0.5,0\n", "same stages in the same order"},
		{"two matrices", "0,2\n0.5,0\nnext year\n0,3\n0.5,0\n", "one matrix in a file"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := datasets.Read(save(t, "women.csv", c.text))
			wantError(t, err, "women.csv", c.says)
		})
	}
}

func TestFilesThatAreNotThere(t *testing.T) {
	_, err := datasets.Read(filepath.Join(t.TempDir(), "lost.csv"))
	wantError(t, err, "lost.csv")
	_, err = datasets.Read(t.TempDir())
	wantError(t, err, "is a folder")
	_, err = datasets.Read()
	wantError(t, err, "nothing to read")
	_, err = datasets.Source{}.Model()
	wantError(t, err, "nothing to read")
}

func TestIncompleteDataSaysWhatToAdd(t *testing.T) {
	for text, add := range map[string]string{
		tableOf("age,women", "%s,%g", women):                     "add mortality (a column named mx, qx, lx or Lx) and fertility",
		tableOf("age,mx", "%s,%g", deathRate):                    "add fertility",
		tableOf("age,mx,fertility", "%s,%g,%g", deathRate, asfr): "add counts",
		"0,2\n0.5,0\n": "add counts",
	} {
		_, err := datasets.Paste(text).Population()
		if wantError(t, err, add); !errors.Is(err, datasets.ErrIncomplete) {
			t.Errorf("%v is not ErrIncomplete", err)
		}
	}
}

func TestAWrongArgumentPanics(t *testing.T) {
	for name, call := range map[string]func(){
		"sex ratio":    func() { datasets.Open().SRB(-1) },
		"radix":        func() { datasets.Open().Radix(0) },
		"decimal mark": func() { datasets.Open().Decimal(";") },
		"sex":          func() { datasets.Open().Sex(7) },
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, demog.Try(call), name)
		})
	}
}
