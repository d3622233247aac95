package runtest

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// Each file in kernel/testdata is a small notebook, and what its cells must give. After a "-- cell --" may come
//
//	-- shows --         its rich outputs, one to a line. A line that ends in … gives only the start of one
//	-- prints --        its standard output
//	-- warns --         parts of its warnings, one to a line. Without this, it must give none
//	-- fails line N --  parts of its error, one to a line, and if you like, the line that is blamed
type expectation struct {
	source, prints      string
	shows, warns, fails []string
	line                int
}

func readCase(t *testing.T, path string) (cells []*expectation) {
	archive, err := txtar.ParseFile(path)
	Must(t, err)
	var cell *expectation
	for _, section := range archive.Files {
		text := strings.TrimSuffix(string(section.Data), "\n")
		switch kind, _, _ := strings.Cut(section.Name, " "); kind {
		case "cell":
			cell = &expectation{source: text}
			cells = append(cells, cell)
		case "shows":
			cell.shows = strings.Split(text, "\n")
		case "prints":
			cell.prints = text
		case "warns":
			cell.warns = strings.Split(text, "\n")
		case "fails":
			cell.fails = strings.Split(text, "\n")
			_, _ = fmt.Sscanf(section.Name, "fails line %d", &cell.line)
		default:
			t.Fatalf("%s has the unknown section %q", path, section.Name)
		}
	}
	return cells
}

// EachCase has a function execute the notebook of each case, and holds the outputs to the case.
func EachCase(t *testing.T, execute func(*testing.T, *notebook.Notebook) *notebook.Notebook) {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(t), "kernel", "testdata", "*.txtar"))
	if err != nil || paths == nil {
		t.Fatal("there are no cases", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			cells := readCase(t, path)
			var sources []string
			for _, cell := range cells {
				sources = append(sources, cell.source)
			}
			nb := execute(t, Notebook(sources...))
			for i, want := range cells {
				want.check(t, nb.Cells[i], regexp.MustCompile(fmt.Sprintf(`cell %d, line %d\b`, i+1, want.line)))
			}
		})
	}
}

// noise is what no message may have.
var noise = regexp.MustCompile(`goroutine \d|flag\.Parse|(?m:^exit status)|main\.go|cell_\d|ergodic_|/tmp/`)

func (want *expectation) check(t *testing.T, cell *notebook.Cell, place *regexp.Regexp) {
	var shown, traceback []string
	for _, output := range cell.Outputs {
		traceback = append(traceback, output.Traceback...)
		if output.Data["text/plain"] != nil {
			shown = append(shown, output.Data.Text("text/plain"))
		}
	}
	printed := strings.TrimSuffix(Printed(cell, "stdout"), "\n")
	warnings := Printed(cell, "stderr")
	failure := strings.Join(traceback, "\n")

	if !slices.EqualFunc(shown, want.shows, matches) {
		t.Errorf("%s\nshows %.80q, want %q", want.source, shown, want.shows)
	}
	if printed != want.prints {
		t.Errorf("%s\nprints %q, want %q", want.source, printed, want.prints)
	}
	if strings.Contains(warnings, "Warning") != (want.warns != nil) || !hasAll(warnings, want.warns) {
		t.Errorf("%s\nwarns %q, want %q", want.source, warnings, want.warns)
	}
	if (failure != "") != (want.fails != nil) || !hasAll(warnings+failure, want.fails) {
		t.Errorf("%s\nfails with %q, want %q", want.source, failure, want.fails)
	}
	if want.line > 0 && !place.MatchString(failure) {
		t.Errorf("%s\nfails with %q, which does not blame line %d", want.source, failure, want.line)
	}
	if noise.MatchString(warnings + failure) {
		t.Errorf("%s\nshows the kernel's workings: %q", want.source, warnings+failure)
	}
}

func matches(shown, want string) bool {
	start, isCut := strings.CutSuffix(want, "…")
	return shown == want || isCut && strings.HasPrefix(shown, start)
}

func hasAll(text string, parts []string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
}
