package cellprep_test

import (
	"fmt"
	"html"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/cellprep"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/notebook"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/runner"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/runner/runtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
)

// An expectation is a cell. shows is how its rich outputs start, prints is its standard output, and warns is a part of its
// standard error. fails is a part of its error, and line is the line of the cell that is blamed.
type expectation struct {
	source, shows, prints, warns, fails string
	line                                int
}

// gonbCells is one notebook, with no imports.
var gonbCells = []expectation{
	// Cohen's United States has 29,413 + 20,886 + 18,040 thousand women, and λ = 1.209337.
	{source: "var us = datasets.US1965()\n%%\nus.Total()\n1 + 1\nus.Model().Lambda()", shows: "68339|2|1.209337"},
	{source: "%%\nx := []float64{1.0 / 3, 1234567.8}\nx\nlen(x)\n(x[0] < 1)\n`<b>`\nmap[string]int{`b`: 2, `a`: 1}", shows: `[0.3333333, 1234568]|2|true|<b>|{"a": 1, "b": 2}`},
	{source: "%%\nus\nplotting.Pyramid(us)\nmat.NewDense(1, 1, []float64{7})", shows: "United States||"},
	{source: "import \"gonum.org/v1/plot\"\n%%\np := plot.New()\np\n7", shows: "A plot made with gonum/plot.|7"},
	{source: "%%\nstrconv.Atoi(`12`)\nfmt.Println(`a`)\nos.Stdout.WriteString(`b`)\ncopy([]int{1}, []int{2})\nfor range 2 { us.Total() }", shows: "12", prints: "a\nb"},
	{source: "func half(x float64) float64 { return x / 2 }\nfunc say(s string) string { fmt.Print(s); return s }\n%%\nhalf(3)\nsay(`c`)", shows: "1.5", prints: "c"},

	{source: "%%\n\nplotting.Pyramid(us).Save(`no/x.pdf`)", fails: "cannot save no/x.pdf", line: 3},
	{source: "func keep() { for range 1 { plotting.Pyramid(us).Save(`no/y.pdf`) } }\n%%\nkeep()", fails: "cannot save no/y.pdf", line: 1},
	{source: "%%\n_ = plotting.Pyramid(us).Save(`no/x.pdf`)\nerr := os.Remove(`absent`)\nerr", shows: "remove absent"},
	{source: "%%\ndatasets.Read(`womn.csv`)", fails: "womn.csv: no such file", line: 2},
	{source: "%%\ndatasets.Read(`women.csv`).Total()", fails: "or write demog.Must(f())", line: 2},
	{source: "%%\nus.HalfLife()", fails: "Write .Model().HalfLife.", line: 2},
	{source: "%%\ndisplay.Row{}.Get(`a`)", fails: "It has Number, Text.", line: 2},
	{source: "%%\nn := -3\nus.Project(n)", fails: "the number of steps is negative (-3)", line: 3},
	{source: "func at(i int) int { return []int{1}[i] }\n%%\nat(2)", fails: "in main.at", line: 1},

	{source: "var good = 1 + us.Total()\nvar bad = demog.Must(datasets.Read(`womn.csv`))", fails: "the variable bad has no value: womn.csv", line: 2},
	{source: "%%\ngood", shows: "68340"},
	{source: "func size() float64 { return bad.Total() }"},
	{source: "%%\nsize()", fails: "the variable bad has no value"},
	{source: "var good = 1 + us.Total()\nvar bad = demog.Must(datasets.Read(`womn.csv`))", fails: "the variable bad has no value", line: 2},
	{source: "func load() int { fmt.Print(`loading `); log.Fatal(`no data`); return 0 }\nvar n = load()", prints: "loading ", fails: "the variable n has no value"},
	{source: "var twice = say(fmt.Sprint(2 * n))", prints: "loading ", fails: "the variable n has no value"},
	{source: "%%\ngood", shows: "68340", prints: "loading "},
	{source: "%rm n twice", prints: ". removed var n\n. removed var twice\n"},

	// A variable that changes another is computed, though nothing names it.
	{source: "func double(x []float64) bool { x[0] *= 2; return true }\nvar list = []float64{1}\nvar done = double(list)"},
	{source: "func counter() func() int { i := 0; return func() int { i++; return i } }\nvar count = counter()\nvar first = count()"},
	{source: "%%\nlist\ncount()", shows: "[2]|2"},
	{source: "var slow = demog.Must(datasets.Read(`pipe`))", fails: "the variable slow has no value"},
	{source: "!mkfifo pipe\n%%\n`a cell that read the pipe would wait for ever`", shows: "a cell that read"},

	{source: "%%\n\ndatasets.Austria1895()", fails: "Did you mean datasets.Austria1985?", line: 3},
	{source: "%%\nus.Totl()", fails: "Did you mean Total?", line: 2},
	{source: "%%\ngod + 1", fails: "Did you mean good?", line: 2},
	{source: "%%\ndemgo.Kullback", fails: "Did you mean demog?", line: 2},
	{source: "%%\nus.Summary", fails: "add brackets: us.Summary()", line: 2},
	{source: "%%\nus.Model.Lambda()", fails: "add brackets: us.Model()", line: 2},
	{source: "%%\n2 * us.Total", fails: "add brackets: us.Total()", line: 2},
	{source: "%%\nmath.Log(us.Total)", fails: "add brackets: us.Total()", line: 2},
	{source: "%%\nx[0]", fails: "x was made below the %% of an earlier cell", line: 2},
	{source: "%%\ny := 1", fails: "never used", line: 2},
	{source: "%%\nk := 2\nk * good", fails: "float64(n)", line: 3},
	{source: "%%\nus.Project(2.5)", fails: "whole numbers", line: 2},
	{source: "%%\nus.Named('A')", fails: `"double quotes"`, line: 2},
	{source: "%%\nTRUE", fails: "Go has true", line: 2},

	// A variable is left out, or moved, only where that changes no value.
	{source: "var aSum = sumOf(Rates{})\ntype Rates struct{}\nvar rates = []float64{0.5, 1, 0.6}\nfunc (Rates) Sum() float64 { return rates[0] + rates[1] + rates[2] }\n" +
		"func sumOf(s interface{ Sum() float64 }) float64 { return s.Sum() }\n%rm slow bad size\n%%\naSum", shows: "2.1",
		prints: ". removed var slow\n. removed var bad\n. removed func size\n"},
	{source: "%rm aSum\nvar base = make([]int, 2, 9)\nvar one = append(base, 1)\nvar two = append(base, 2)", prints: ". removed var aSum\n"},
	{source: "%%\none", shows: "[0, 0, 2]"},
	{source: "!printf 'age,women\\n0,5\\n5,6\\n' > women.csv\nvar women = demog.Must(datasets.Open(`women.csv`).Census())"},
	{source: "%%\nus.Counts().Table().Save(`women.csv`)", fails: "cannot save women.csv", line: 2},
	{source: "func spread(a, b int) (int, error) { return b - a, nil }\nfunc (Rates) Tell() { fmt.Println() }\n" +
		"func describe(Rates) string { var b strings.Builder; fmt.Fprintf(&b, `rates`); return b.String() }\nvar _ error = nil\n%%\nspread(1, 5)\ndescribe(Rates{})", shows: "4|rates"},

	// Go's other forms are left as they are.
	{source: "type Pair[T any] struct{ A, B T }\nfunc (p *Pair[T]) Sum(f func(T, T) T) T { return f(p.A, p.B) }\nconst (\nlow Level = iota\nhigh\n)\ntype Level int\n" +
		"var λ, found = map[string]float64{`a`: 1.5}[`a`]\nvar pair = &Pair[Level]{low, high}\nvar _ fmt.Stringer = time.Second\nvar add = func(a, b Level) Level { return a + b }\n" +
		"%%\nouter:\nfor { break outer }\nλ\nfound\npair.Sum(add)\npair\nif found { return }\n0", shows: "1.5|true|1|{A: 0, B: 1}"},
	{source: "var order = binary.BigEndian\n%%\norder.Uint16([]byte{1, 2})", shows: "258"},
	{source: "%rm order", prints: ". removed var order\n"},
	{source: "%%\ndefer plotting.Pyramid(us).Save(`no/z.pdf`)\nos.Stderr = os.Stdout", prints: "cannot save no/z.pdf: there is no folder no: file does not exist\n"},

	// What one cell imports or guesses is no concern of another.
	{source: "%%\ndraw.GlyphStyle{}.Radius", shows: "0"},
	{source: "%%\nint(draw.Src)", shows: "1"},
	{source: "%%\nf, _ := os.Create(`women.xlsx`)\nz := zip.NewWriter(f)\n_, _ = z.Create(`xl/workbook.xml`)\nz.Close()"},
	{source: "%%\ndatasets.Read(`women.xlsx`)", fails: "call xlsx.Open"},
	{source: "%%\nxlsx.Open(`women.xlsx`).Population()", fails: "the workbook is damaged"},
	{source: "type T struct{}\n%%\nos.WriteFile(`name`, fmt.Appendf(nil, `%`+`T`, T{}), 0o600)"},
	{source: "!cat name", prints: "main.T"},
}

func notebookOf(cells []expectation) *notebook.Notebook {
	var sources []string
	for _, c := range cells {
		sources = append(sources, c.source)
	}
	return runtest.Notebook(sources...)
}

var noise = regexp.MustCompile(`goroutine|flag\.Parse|(?m:^exit status)|main\.go|cell_\d|ergodic_|/tmp/`)

// check holds an executed notebook to the table. place matches the way in which a cell and a line are written.
func check(t *testing.T, cells []expectation, nb *notebook.Notebook, place string) {
	for i, want := range cells {
		var shown []string
		said, failed := runtest.Printed(nb.Cells[i], "stderr"), false
		for _, o := range nb.Cells[i].Outputs {
			said += strings.Join(o.Traceback, "\n") + html.UnescapeString(o.Data.Text("text/html"))
			if failed = failed || o.Type == "error"; o.Data["text/plain"] != nil {
				shown = append(shown, o.Data.Text("text/plain"))
			}
		}
		starts := strings.Split(want.shows, "|")
		shows := want.shows == "" && shown == nil || slices.EqualFunc(shown, starts, strings.HasPrefix)
		blamed := want.line == 0 || regexp.MustCompile(fmt.Sprintf(place, i+1, want.line)).MatchString(said)
		if printed := runtest.Printed(nb.Cells[i], "stdout"); !shows || printed != want.prints || failed != (want.fails != "") ||
			!strings.Contains(said, want.fails) || !strings.Contains(said, want.warns) || !blamed || noise.MatchString(said) ||
			strings.Contains(said, "Warning") != (want.warns != "") {
			t.Errorf("cell %d:\n%s\nshowed %.40q, printed %q, and said %.600q\nwant %+v", i+1, want.source, shown, printed, said, want)
		}
	}
}

var notebooks = map[string][]expectation{"GoNB cells": gonbCells, "plain cells": plainCells, "slips": slips}

func TestCellsUnderRun(t *testing.T) {
	testenv.Slow(t)
	runtest.NeedPipes(t)
	for name, cells := range notebooks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			nb := notebookOf(cells)
			options := runner.Options{Dir: t.TempDir(), Library: testenv.Root(t), Env: []string{"GOPROXY=off"}, KeepGoing: true}
			_, err := runner.Run(t.Context(), nb, options)
			runtest.Must(t, err)
			check(t, cells, nb, `cell %d, line %d\b`)
		})
	}
}

func TestCellsOnGoNB(t *testing.T) {
	kernel := labtest.Kernel(t, lab.Register)
	for name, cells := range notebooks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			nb, _ := runtest.OnKernel(t, runtest.Save(t, filepath.Join(t.TempDir(), "cells.ipynb"), notebookOf(cells)), kernel)
			check(t, cells, nb, `Cell\[%d\]: Line %d\b`)
		})
	}
}

func TestAnUnusedChartIsNotLinked(t *testing.T) {
	runtest.NeedPipes(t)
	root := testenv.Root(t)
	m := cellprep.Module{Dir: t.TempDir(), Library: root, Go: func(args ...string) ([]byte, error) {
		cmd := exec.Command("go", args...)
		cmd.Dir = root
		return cmd.Output()
	}}
	for body, links := range map[string]bool{"us.Total()": false, "chart": true} {
		source, err := m.Imports("main.go", []byte("package main\nvar us = datasets.US1965()\nvar chart = draw(us)\n"+
			"func draw(p *demog.Population) *plotting.Chart { x := make([]string, 1); x[0] = `a`; return plotting.Pyramid(p).Title(x[0]) }\nfunc main() {"+body+"}"))
		runtest.Must(t, err)
		p, err := m.Prepare(cellprep.Cell{Name: "main.go", Source: source, Declares: func(cellprep.Variable) bool { return false }})
		runtest.Must(t, err)
		if slices.Contains(p.Imports(), unpack.Module+"/plotting") != links {
			t.Errorf("%s imports %q", body, p.Imports())
		}
	}
}
