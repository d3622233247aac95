package datasets_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// writtenByR runs some R in an empty folder, and returns a function that gives the path of a file there.
func writtenByR(t *testing.T, code string) func(name string) string {
	t.Helper()
	r := exec.CommandContext(t.Context(), testenv.Tool(t, "Rscript"), "--vanilla", "-")
	r.Dir, r.Stdin = t.TempDir(), strings.NewReader(code)
	r.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	if output, err := r.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return func(name string) string { return filepath.Join(r.Dir, name) }
}

func TestADataFrameInEveryForm(t *testing.T) {
	file := writtenByR(t, `
latin <- "caf\xe9"; Encoding(latin) <- "latin1"
d <- data.frame(id = 1:3, x = c(1.234, NA, Inf), code = c("004", "NA", NA), text = c(latin, "\u6771\u4eac", "a\tb"),
  level = factor(c("10", NA, "2")), yes = c(TRUE, NA, FALSE), day = as.Date(c("1969-12-31", NA, "2020-02-29")),
  time = as.POSIXct("2020-06-01 12:30:00", tz = "UTC") + 0:2, later = as.character(c(1e5, 0.5, 2020)), sorted = sort(c(3, 1, 2)))
for (version in 2:3) for (packing in list(FALSE, "gzip", "bzip2", "xz")) {
  saveRDS(d, paste0(version, packing, ".rds"), version = version, compress = packing)
  save(d, file = paste0(version, packing, ".RData"), version = version, compress = packing)
}`)
	want := [][]string{
		{"004", "NA", ""}, {"café", "東京", "a\tb"}, {"10", "", "2"}, {"TRUE", "", "FALSE"}, {"1969-12-31", "", "2020-02-29"},
		{"2020-06-01 12:30:00", "2020-06-01 12:30:01", "2020-06-01 12:30:02"}, {"1e+05", "0.5", "2020"},
	}
	paths := must(filepath.Glob(file("*")))(t)
	if len(paths) != 16 {
		t.Fatalf("R wrote %v", paths)
	}
	for _, path := range paths {
		table := must(datasets.ReadTable(path))(t)
		wantPhrases(t, table.Select("id", "x", "sorted").CSV(), "1,1.234,1\n2,NA,2\n3,Inf,3")
		for j, texts := range want {
			if c := table.Data().Columns[2+j]; !slices.Equal(c.Text, texts) {
				t.Errorf("%s: the column %s is %q, want %q", filepath.Base(path), c.Name, c.Text, texts)
			}
		}
	}
}

func TestAWorkspaceOfManyKinds(t *testing.T) {
	file := writtenByR(t, `
f <- compiler::cmpfun(function(x, ...) { for (i in x) if (i > 1) print(sum(x, ...)); function() x })
e <- new.env(); e$self <- e; e$ns <- asNamespace("stats")
delayedAssign("trap", file.create("evaluated"))
fit <- lm(dist ~ speed, cars); z <- 1i; bytes <- as.raw(1:3); call <- quote(a + b); builtin <- sum; cube <- array(0, c(2, 3, 4))
setClass("Own", representation(x = "numeric")); own <- new("Own", x = 1)
women <- data.frame(age = c("0-14", "15-29", "30+"), women = c(1.234, 2.345, 3.456), row.names = c("a", "b", "c"))
women$lists <- list(1, 2, 3)
A <- matrix(c(0, 0.5, 4, 0), 2)
save(f, e, fit, trap, z, bytes, call, builtin, cube, own, women, file = "one.RData", eval.promises = FALSE)
save(fit, women, A, file = "several.RData")
saveRDS(f, "function.rds"); saveRDS(A, "text.rds", ascii = TRUE); saveRDS(list(first = women, second = cars), "list.rds")`)

	one := must(datasets.ReadTable(file("one.RData")))(t)
	wantPhrases(t, one.String(), `Warning: the column "lists" is left out`, `Only "women" is read`, `"f" (a function)`, `"e" (an environment)`, "class Own")
	wantPhrases(t, one.CSV(), "row,age,women", "a,0-14,1.234")
	wantNear(t, "the women", must(datasets.Open(file("one.RData")).Census())(t).Values(), []float64{1.234, 2.345, 3.456}, 0)

	_, err := datasets.ReadTable(file("several.RData"))
	wantError(t, err, "choose one with Sheet", `"women" (a data frame)`, `"A" (a matrix)`)
	model := must(datasets.Open(file("several.RData")).Sheet("A").Model())(t)
	wantNear(t, "the first row", mat.Row(nil, 0, model.Matrix()), []float64{0, 4}, 0)
	wantNear(t, "a member of a list", must(datasets.ReadTable(file("list.rds"), datasets.Sheet("second")))(t).Values("speed")[:3], []float64{4, 4, 7}, 0)

	for want, read := range map[string]func() error{
		`"f" is a function`:         func() error { _, err := datasets.ReadTable(file("one.RData"), datasets.Sheet("f")); return err },
		`no object "men"`:           func() error { _, err := datasets.Open(file("one.RData")).Sheet("men").Census(); return err },
		"but a function":            func() error { _, err := datasets.ReadTable(file("function.rds")); return err },
		"without ascii = TRUE":      func() error { _, err := datasets.ReadTable(file("text.rds")); return err },
		"only Sheet and Encoding":   func() error { _, err := datasets.ReadTable(file("one.RData"), datasets.Lines(2, 3)); return err },
		`"first" (a data frame), "`: func() error { _, err := datasets.ReadTable(file("list.rds")); return err },
	} {
		wantError(t, read(), want)
	}
}

func TestMatricesFromR(t *testing.T) {
	file := writtenByR(t, `
A <- matrix(c(0, 0.125, 1.234, 0.5), 2); stages <- c("[0,5)", "adult")
named <- A; dimnames(named) <- list(stages, stages); across <- A; colnames(across) <- stages
saveRDS(A, "plain.rds"); saveRDS(named, "named.rds"); saveRDS(across, "across.rds")
saveRDS(list(wet = named, dry = A / 2), "list.rds")
saveRDS(list(matA = A, matF = matrix(c(0, 0, 1.234, 0), 2)), "parts.rds")`)
	for name, source := range map[string]datasets.Source{
		"plain.rds": datasets.Open(file("plain.rds")), "named.rds": datasets.Open(file("named.rds")), "across.rds": datasets.Open(file("across.rds")),
		"parts.rds": datasets.Open(file("parts.rds")), "by Sheet": datasets.Open(file("list.rds")).Sheet("wet"), "by Where": datasets.Open(file("list.rds")).Where("MatrixName", "wet"),
	} {
		m := must(source.Model())(t)
		wantNear(t, name, mat.DenseCopyOf(m.Matrix()).RawMatrix().Data, []float64{0, 1.234, 0.125, 0.5}, 0)
		if labels := m.Ages().Labels(); name != "plain.rds" && name != "parts.rds" && !slices.Equal(labels, []string{"[0,5)", "adult"}) {
			t.Errorf("%s has the stages %q", name, labels)
		}
	}
	wantNear(t, "the NRR", []float64{must(datasets.Open(file("parts.rds")).Model())(t).NRR()}, []float64{0.125 * 1.234 / 0.5}, 1e-12)
	if names := must(datasets.Open(file("list.rds")).EachSpecies())(t).Names(); !slices.Equal(names, []string{"wet", "dry"}) {
		t.Errorf("the models are %q", names)
	}
}

func TestAgesAsRMakesThem(t *testing.T) {
	file := writtenByR(t, `
by <- function(breaks, ...) data.frame(age = levels(cut(0, breaks, ...)), women = 100)
saveRDS(by(c(0, 14, 29, 44, Inf), include.lowest = TRUE), "lowest.rds"); saveRDS(by(c(-1, 14, 29, 44, Inf)), "minus.rds")
saveRDS(by(c(0, 15, 30, 45, Inf), right = FALSE), "left.rds"); saveRDS(by(c(0, 15, 30, 45, Inf)), "doubtful.rds")
saveRDS(data.frame(age = as.difftime(0:2, units = "weeks"), lx = c(1, 0.5, 0.25), mx = c(0, 2, 8)), "weeks.rds")
counts <- xtabs(n ~ age + year, data.frame(age = 0:3, year = rep(2000:2002, each = 4), n = 101:112))
saveRDS(counts, "women.rds"); write.csv(counts, "women.csv")`)
	for _, name := range []string{"lowest.rds", "minus.rds", "left.rds", "doubtful.rds"} {
		census := must(datasets.Open(file(name)).Census())(t)
		wantNear(t, name, census.Ages().Starts(), []float64{0, 15, 30, 45}, 0)
		if warned := strings.Contains(warningsOf(census), "right = FALSE"); warned != (name == "doubtful.rds") {
			t.Errorf("%s has the warnings %q", name, warningsOf(census))
		}
	}
	for _, source := range []datasets.Source{datasets.Open(file("weeks.rds")), datasets.FromTable(must(datasets.ReadTable(file("weeks.rds")))(t)).Column("mx", "bx").Breeding(datasets.PostBreeding)} {
		wantPhrases(t, must(source.Model())(t).String(), "per week")
	}
	for _, source := range []datasets.Source{datasets.Open(file("women.rds")), datasets.Open(file("women.csv")).Column("#1", "age")} {
		wantNear(t, "2001", must(source.Column("value", "women").Year(2001).Census())(t).Values(), []float64{105, 106, 107, 108}, 0)
	}
}

func TestFilesOfRPackages(t *testing.T) {
	file := func(name string) string { return testenv.Shared(t, "data", "r", name) }
	rural := must(datasets.Open(file("irn_fert.rda")).Column("rate", "fertility per 1000").Place("Rural").Year(1986).Fertility())(t)
	wantNear(t, "Iran's rural TFR", []float64{5 * rural.Sum()}, []float64{7.083}, 1e-4)
	wantNear(t, "the whale", []float64{must(datasets.Open(file("whale.rda")).Model())(t).Lambda()}, []float64{1.025441}, 1e-6)
	hudsonia := must(datasets.Open(file("hudsonia.rda")).EachSpecies())(t)
	wantNear(t, "Hudsonia", hudsonia.Measures("lambda").Values("lambda"), []float64{0.959344, 1.009809, 0.845312, 1.018320}, 1e-6)

	one := must(datasets.Open(file("COMADRE_v.3.0.1.RData")).Where("MatrixID", "1288").Model())(t)
	wantPhrases(t, one.Name(), "(1288)")

	older := must(datasets.Open(file("COMADRE_v.2.0.1.RData")).EachSpecies())(t)
	if n := older.Len() + older.LeftOut().Len(); n != 1927 {
		t.Errorf("COMADRE 2.0.1 has %d matrices", n)
	}
	for _, c := range []demog.Collection{older, must(datasets.Open(file("COMADRE_v.3.0.1.RData")).EachSpecies())(t)} {
		sturgeon := c.Models()[0]
		wantPhrases(t, sturgeon.Name()+sturgeon.Ages().String(), "Acipenser", "Early juvenile")
		if !sturgeon.KnowsBirths() || sturgeon.Ages().Width() != 1 {
			t.Errorf("%s lacks its births or its step", sturgeon.Name())
		}
	}
}

func TestCOMADREsOwnFileEqualsTheCSV(t *testing.T) {
	own := must(datasets.ReadTable(testenv.Shared(t, "data", "r", "COMADRE_v.3.0.1.RData")))(t)
	csv := must(datasets.ReadTable(testenv.Shared(t, "data", "comadre-3.0.1.csv.gz")))(t)
	if own.Len() != 2277 || csv.Len() != 2277 {
		t.Fatalf("there are %d and %d matrices", own.Len(), csv.Len())
	}
	entries := func(cell string) []float64 {
		return numbersOf(t, strings.Fields(strings.NewReplacer("[", "", "]", "", "NA", "-1", "nan", "-1").Replace(cell)))
	}
	for _, part := range []string{"matA", "matU", "matF", "matC"} {
		theirs := csv.Select(part).Data().Columns[0].Text
		for i, cell := range own.Select(part).Data().Columns[0].Text {
			if !slices.Equal(entries(cell), entries(theirs[i])) {
				t.Fatalf("%s of matrix %d is %s, and in the CSV %s", part, i+1, cell, theirs[i])
			}
		}
	}
}

func TestAProgramThatReadsNoFileLinksNoParser(t *testing.T) {
	testenv.Slow(t)
	links := func(call string) bool {
		source := save(t, "main.go", "package main\nimport \"github.com/ergodic/ergodic/datasets\"\nfunc main() { "+call+" }\n")
		program := filepath.Join(t.TempDir(), "program")
		must(exec.CommandContext(t.Context(), "go", "build", "-o", program, source).Output())(t)
		return strings.Contains(string(must(exec.CommandContext(t.Context(), "go", "tool", "nm", program).Output())(t)), "rdata.(*parser)")
	}
	if links("datasets.Austria1985().Show()") || !links(`datasets.ReadTable("x.rds")`) {
		t.Error("the parser should be linked with the readers, and only with them")
	}
}
