package datasets_test

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/dev/testenv"
)

func TestLimitsOfSize(t *testing.T) {
	for says, text := range map[string]string{
		"more than 200 times":    packed("age,women\n" + strings.Repeat(strings.Repeat(" ", 1023)+"\n", 20<<10)),
		"longer than the limit":  "age,women\n0," + strings.Repeat("1", 5<<20),
		"limit of 16384 columns": "age,women\n0,1\n" + strings.Repeat(",", 20000),
		"at most 2000 rows":      strings.Repeat("1,2\n", 3000),
		"limit of 5000 age":      "age,women\n" + singleYears(6000, func(i int) string { return fmt.Sprint(float64(i)/4, ",100") }),
		"limit of 16 MiB":        "age,women,remark\n" + strings.Repeat("0,1,"+strings.Repeat("x", 1000)+"\n", 17000),
	} {
		_, err := datasets.Read(save(t, "large.csv", text))
		wantError(t, err, "large.csv", says)
	}
}

func TestAFileBeyondTheLimitIsNotRead(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file with a hole would fill the disk")
	}
	path := save(t, "huge.csv", clean)
	if err := os.Truncate(path, 17<<30); err != nil {
		t.Skip(err)
	}
	_, err := datasets.Read(path)
	wantError(t, err, "limit of 16 GiB")
}

// The heavy packages would slow the link of every notebook cell.
func TestDatasetsLinksNothingHeavy(t *testing.T) {
	imports := string(must(exec.Command(testenv.Tool(t, "go"), "list", "-deps", ".").Output())(t))
	for _, heavy := range []string{"net/http", "excelize", "gonum.org/v1/plot", "crypto/tls"} {
		if strings.Contains(imports, heavy) {
			t.Errorf("datasets imports %s", heavy)
		}
	}
	_, err := datasets.Read(save(t, "book.xlsx", zipped(t, "xl/workbook.xml", "<workbook/>")))
	wantError(t, err, "xlsx.Open", `import "github.com/ergodic/ergodic/datasets/xlsx"`)
}

// largeFile writes about a megabyte of the UN's CSV for every place.
func largeFile(b *testing.B, places int) (path string, size int64) {
	f := must(os.Create(filepath.Join(b.TempDir(), "large.csv")))(b)
	w := bufio.NewWriter(f)
	_, _ = w.WriteString(unColumns + "AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n")
	for id := range places {
		for year := 1950; year <= 2100; year++ {
			for age := range 101 {
				_, _ = fmt.Fprintf(w, "1,%d,,X%d,,,4,Country/Area,9,Place %[1]d,2,Medium,%[3]d,%[3]d.5,%[4]d,%[4]d,1,1.5,1.25,2.75\n", id, id, year, age)
			}
		}
	}
	if err := errors.Join(w.Flush(), f.Close()); err != nil {
		b.Fatal(err)
	}
	return f.Name(), must(os.Stat(f.Name()))(b).Size()
}

// BenchmarkPickOnePlace shows that time grows linearly: MB/s is the same at both
// sizes. Its peer is encoding/csv, which only splits the same file.
func BenchmarkPickOnePlace(b *testing.B) {
	for _, scale := range []int{1, 10} {
		b.Run(fmt.Sprint(scale, "x"), func(b *testing.B) {
			path, size := largeFile(b, 10*scale)
			b.SetBytes(size)
			for b.Loop() {
				if v := must(datasets.Open(path).Place("Place 7").Year(2000).Census())(b); v.Sum() != 101*1.25 {
					b.Fatal(v)
				}
			}
			f := must(os.Open(path))(b)
			defer f.Close()
			peer, start := csv.NewReader(f), time.Now()
			peer.ReuseRecord = true
			for _, err := peer.Read(); !errors.Is(err, io.EOF); _, err = peer.Read() {
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(time.Since(start)), "×encoding/csv")
		})
	}
}
