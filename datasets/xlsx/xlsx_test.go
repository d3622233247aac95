package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/xlsx"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

type sheet struct {
	name string
	rows [][]any
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// workbook writes sheets whose numbers all show rounded to whole ones.
func workbook(dir string, from1904 bool, sheets ...sheet) string {
	book := excelize.NewFile()
	check(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	whole := demog.Must(book.NewStyle(&excelize.Style{NumFmt: 1}))
	for _, s := range sheets {
		demog.Must(book.NewSheet(s.name))
		check(book.SetColStyle(s.name, "C:F", whole))
		for i, row := range s.rows {
			check(book.SetSheetRow(s.name, fmt.Sprint("B", i+3), &row))
		}
	}
	path := filepath.Join(dir, "book.xlsx")
	check(book.SaveAs(path))
	return path
}

func day(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func counts(name string, first any) sheet {
	return sheet{name, [][]any{{"Our village"}, {}, {"Age", "Women"}, {"0-4", first}, {day(2024, 5, 9), 20}, {day(2014, 10, 1), 30.5}, {"15+", 40}}}
}

func wantError(t *testing.T, err error, phrase string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got %v, want an error with %q", err, phrase)
	}
}

func TestSheetsJoinAndDatesTurnBack(t *testing.T) {
	rates := sheet{"rates", [][]any{{"age", "Lx", "fertility"}, {0, 4.9, 0}, {5, 4.8, 0.25}, {10, 4.5, 0}, {"15+", 9, 0}}}
	for _, from1904 := range []bool{false, true} {
		path := workbook(t.TempDir(), from1904, sheet{"Read me", [][]any{{"Counted in 2020"}}}, counts("counts", 10), rates)
		p, err := xlsx.Open(path).SRB(1).Population()
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Counts().Values(); !slices.Equal(got, []float64{10, 20, 30.5, 40}) {
			t.Errorf("counts %v", got)
		}
		if b := p.Model().Births().At(1) - 4.9/2*0.25/2; b*b > 1e-28 {
			t.Errorf("births %v", p.Model().Births())
		}
		if s := p.String(); !strings.Contains(s, "made of 10-14") || !strings.Contains(s, "Read me") {
			t.Errorf("assumptions are not shown:\n%s", s)
		}
	}
}

func TestSheetsThatCompeteNeedAChoice(t *testing.T) {
	book := xlsx.Open(workbook(t.TempDir(), false, counts("North", 10), counts("South", 11)))
	_, err := book.Census()
	wantError(t, err, "choose one with Sheet")
	_, err = book.Sheet("Suoth").Census()
	wantError(t, err, `did you mean "South"?`)
	if v, err := book.Sheet("south").Census(); err != nil || v.At(0) != 11 {
		t.Errorf("got %v, %v", v.Values(), err)
	}
	_, err = xlsx.Open(workbook(t.TempDir(), false, counts("North", "#REF!"))).Census()
	wantError(t, err, `sheet "North": line 6, column "Women", age 0-4`)
}

func TestAMatrixInASheet(t *testing.T) {
	m, err := xlsx.Open(workbook(t.TempDir(), false, sheet{"A", [][]any{{1, 1.5}, {0.5, 0}}})).Model()
	if err != nil || m.Lambda() != 1.5 {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestBadArchives(t *testing.T) {
	archive := func(name string, size int) []byte {
		var b bytes.Buffer
		z := zip.NewWriter(&b)
		demog.Must(demog.Must(z.Create(name)).Write(make([]byte, size)))
		check(z.Close())
		return b.Bytes()
	}
	good := demog.Must(os.ReadFile(workbook(t.TempDir(), false, counts("North", 10))))
	altered := slices.Clone(good)
	altered[bytes.Index(altered, []byte("xl/worksheets/sheet2.xml"))+100] ^= 0xff
	for says, data := range map[string][]byte{
		"more than 200 times": archive("xl/workbook.xml", 20<<20),
		"in the archive":      archive("data.csv", 10),
		"cut short":           good[:len(good)/2],
		"damaged":             altered,
	} {
		path := filepath.Join(t.TempDir(), "bad.xlsx")
		check(os.WriteFile(path, data, 0o644))
		_, err := xlsx.Open(path).Census()
		wantError(t, err, says)
	}
}

func ExampleOpen() {
	dir := demog.Must(os.MkdirTemp("", ""))
	defer os.RemoveAll(dir)
	path := workbook(dir, false, counts("North", 10), counts("South", 11))

	women := demog.Must(xlsx.Open(path).Sheet("South").Census())
	fmt.Println(women.Ages().Labels(), women.Values())
	// Output: [0–4 5–9 10–14 15+] [11 20 30.5 40]
}

func TestASavedWorkbookComesBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.xlsx")
	names := []string{"Côte d'Ivoire", `=1+1 "x"`, "004"}
	saved := display.NewTable("Title").Rows("place", names...).Column("x", []float64{1.234, math.NaN(), 5}).Note("Warning: a doubt.")
	if err := xlsx.Save(saved, path); err != nil {
		t.Fatal(err)
	}
	got, err := xlsx.ReadTable(path)
	if err != nil {
		t.Fatal(err)
	}
	if got.CSV() != saved.CSV() {
		t.Errorf("got\n%s\nwant\n%s", got.CSV(), saved.CSV())
	}
	if got, err := xlsx.ReadTable(path, datasets.Sheet("notes")); err != nil || got.Strings("Title")[0] != "Warning: a doubt." {
		t.Errorf("the sheet of notes is %v, %v", got, err)
	}
	if xlsx.Save(saved, path) == nil {
		t.Error("a file that was read has been replaced")
	}
}
