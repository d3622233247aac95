package headless

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/cell"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// rules is one notebook. Each cell's stdout follows from GoNB's rules, and
// TestRulesOnGoNB holds the real kernel to the same. DIR is the notebook's folder.
var rules = []struct{ source, stdout string }{
	{"%noautoget\n%goflags -ldflags=-w", "%goflags=[\"-ldflags=-w\"]\n"},
	{"%%\nfmt.Println(strings.ToUpper(`imports are found`))", "IMPORTS ARE FOUND\n"},
	{"func say(s string) string { fmt.Print(s, ` `); return s }", ""},

	// Variables are computed in every cell, by name and then by need.
	{"var z = say(`z`)\nvar b = say(`b`)", "b z "},
	{"var a = say(`a` + z)\n%main\nfmt.Print(`main`)", "b z az main"},
	{"var z = `Z`\nfunc main() { fmt.Print(a) }", "b aZ aZ"},
	{"func init() { say(`init`) }\nfunc init_b() { say(`2`) }\nfunc init_a() { say(`1`) }", "b aZ init 1 2 "},
	{"func init_a() { say(`one`) }", "b aZ init one 2 "},
	{"%rm a b init init_a init_b absent", ". removed var a\n. removed var b\n. removed func init\n. removed func init_a\n. removed func init_b\n"},

	{"var n, err = strconv.Atoi(`7`)\nvar p, q = 1, 2\n%%\nfmt.Println(n, err, p, q)", "7 <nil> 1 2\n"},
	{"var m, err = strconv.Atoi(`8`)\nvar p = 3\nfunc n() int { return 9 }\n%%\nfmt.Println(m, n(), p, q)", "8 9 3 2\n"},
	{"const (\n\tyoung = iota\n\tadult\n\told\n)\nconst width = 5", ""},
	{"const width = 10\n%%\nfmt.Println(old * width)", "20\n"},
	{"const young, adult = 7, 8\nvar old = 9\n%%\nfmt.Println(young, adult, old)", "7 8 9\n"},

	{"type Age int\n%%\nfmt.Println(Age(3))", "3\n"},
	{"func (a Age) String() string { return `aged` }\n%%\nfmt.Println(Age(3))", "aged\n"},
	{"func (a *Age) String() string { return `pointer` }\n%%\nfmt.Println(Age(3), new(Age))", "3 pointer\n"},
	{"%%\nfmt.Printf(`%T|%10T`, Age(3), Age(3))", "main.Age|  main.Age"},
	{"%%\nformat := `%s`\nfmt.Printf(format, Age(3))", "%!s(main.Age=3)"},
	{"func largest[T int | float64](x, y T) T { return max(x, y) }\n%%\nfmt.Println(largest(1.5, 2))", "2\n"},

	{"var who = flag.String(`who`, `nobody`, ``)\n%% --who=\"a b\" rest\nfmt.Println(*who, flag.Args())", "a b [rest]\n"},
	{"%%\nfmt.Println(*who)", "nobody\n"},
	{"%args x \\\n \"y\\tz\"\nfunc main() { fmt.Printf(`%q`, os.Args[1:]) }", `["x" "y\tz"]`},
	{"func greet() { fmt.Println(`hello`, *who) }\n%exec greet --who=you", "hello you\n"},
	{"%exec greet", ""}, // a cell of commands alone builds no program
	{"//gonb:%%\nfmt.Println(`prefixed`)", "prefixed\n"},
	{"package main\nimport (\n\t\"os\"\n\tstr \"strings\"\n\t. \"math\"\n)\nvar root = Sqrt(4)\n%%\nfmt.Println(str.Repeat(`a`, 2), root)", "aa 2\n"},
	{"%%\nfmt.Println(rand.Reader != nil)", "true\n"},
	{"%%\nfmt.Println(rand.NewZipf != nil)", "true\n"},
	{"%%\nos := struct{ Name string }{`shadow`}\nfmt.Println(os.Name)", "shadow\n"},

	{"%%\nfmt.Println(os.Getenv(`PLACE`))\n%env PLACE \"New York\"", "Set: PLACE=\"New York\"\nNew York\n"},
	{"%env PLACE=Togo\n!echo $PLACE; exit 3\n!echo next", "Set: PLACE=\"Togo\"\nTogo\nnext\n"},
	{"!mkdir -p sub && echo text > sub/file\n%cd sub\n%cd", "Changed directory to \"DIR/sub\"\nCurrent directory: \"DIR/sub\"\n"},
	{"%%\ntext, _ := os.ReadFile(`file`)\nfmt.Print(string(text), os.Getenv(`GONB_DIR`))", "text\nDIR/sub"},
	{"!*printf 'package main\\nconst beside = 4\\n' > extra.go\n%%\nfmt.Println(beside)", "4\n"},
	{"!*rm extra.go\n%goflags \"-ldflags=-X main.version=v1\"\nvar version string\n%%\nfmt.Println(version)", "%goflags=[\"-ldflags=-X main.version=v1\"]\nv1\n"},
	{"%goflags \"\"\n%reset", "%goflags=[]\n* State reset: all memorized declarations discarded.\n"},
	{"func z() string { return `free again` }\n%%\nfmt.Println(z())", "free again\n"},
	{"var _, _ = fmt.Print(`blank `)", "blank blank "}, // GoNB writes a nameless variable twice
	{"var _, named = fmt.Print(`blank `)", "blank blank blank "},
}

// run runs cells against the checkout, with no module proxy unless opts.Env names one.
func run(t *testing.T, opts Options, sources ...string) (*notebook.Notebook, []*kernel.Failure) {
	t.Helper()
	runtest.NeedPipes(t)
	if opts.Dir == "" {
		opts.Dir = t.TempDir()
	}
	opts.Library = cmp.Or(opts.Library, testenv.Root(t))
	opts.Env = append([]string{"GOPROXY=off"}, opts.Env...)
	nb := runtest.Notebook(sources...)
	failures, err := Run(t.Context(), nb, opts)
	runtest.Must(t, err)
	return nb, failures
}

// succeed is run, for cells that must not fail.
func succeed(t *testing.T, opts Options, sources ...string) *notebook.Notebook {
	t.Helper()
	nb, failures := run(t, opts, sources...)
	for _, f := range failures {
		t.Fatal(f.Report())
	}
	return nb
}

func ruleSources(t *testing.T) (dir string, sources []string) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	runtest.Must(t, err)
	for _, rule := range rules {
		sources = append(sources, rule.source)
	}
	return dir, sources
}

func checkRules(t *testing.T, nb *notebook.Notebook, dir string) {
	for i, rule := range rules {
		if got, want := runtest.Printed(nb.Cells[i], "stdout"), strings.ReplaceAll(rule.stdout, "DIR", dir); got != want {
			t.Errorf("%s\nprinted %q, want %q", rule.source, got, want)
		}
	}
}

func TestRules(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	dir, sources := ruleSources(t)
	checkRules(t, succeed(t, Options{Dir: dir}, sources...), dir)
}

func TestRulesOnGoNB(t *testing.T) {
	t.Parallel()
	dir, sources := ruleSources(t)
	real, _ := runtest.GoNB(t, runtest.Save(t, filepath.Join(dir, "rules.ipynb"), runtest.Notebook(sources...)), testenv.Root(t))
	checkRules(t, real, dir)
	runtest.Same(t, succeed(t, Options{Dir: dir}, sources...), real)
}

func TestCellsShareAnExecutableButNotAProcess(t *testing.T) {
	t.Parallel()
	const report = "%%\nself, _ := os.Executable()\ncount++\nfmt.Println(filepath.Base(self), count, os.Getenv(`" + cell.ChoiceVariable + "`))"
	nb := succeed(t, Options{}, "var count = len(os.Args)\n"+report, "var count = 10 * len(os.Args)\n"+report, report, "var count = 0.5 * math.Sqrt(4)\n"+report)
	for i, want := range []string{"cells1 2 \n", "cells1 11 \n", "cells1 11 \n", "cells2 2 \n"} {
		if got := runtest.Printed(nb.Cells[i], "stdout"); got != want {
			t.Errorf("cell %d printed %q, want %q", i+1, got, want)
		}
	}
}

func TestTheLibrarysPackagesAreFoundWithoutAnImport(t *testing.T) {
	t.Parallel()
	nb := succeed(t, Options{}, "%%\nfmt.Println(display.InNotebook())")
	if got := runtest.Printed(nb.Cells[0], "stdout"); got != "true\n" {
		t.Errorf("printed %q", got)
	}
}

func TestNoResultIsReused(t *testing.T) {
	t.Parallel()
	const appendOne = "%%\nf, _ := os.OpenFile(`log`, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)\nf.WriteString(`x`)"
	dir := t.TempDir()
	for range 2 {
		succeed(t, Options{Dir: dir}, appendOne, appendOne)
	}
	if got, _ := os.ReadFile(filepath.Join(dir, "log")); string(got) != "xxxx" {
		t.Errorf("four cells wrote %q", got)
	}
}
