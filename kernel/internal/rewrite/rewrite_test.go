package rewrite_test

import (
	"errors"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
	"github.com/ergodic/ergodic/kernel/internal/source"
)

// packages are those of this checkout.
type packages struct {
	types.Importer
	files *token.FileSet
}

func (p packages) Files() *token.FileSet { return p.files }
func (packages) Load([]string) error     { return nil }

func loadPackages(t *testing.T) packages {
	cmd := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}}={{.Export}}", "flag", "./datasets", "./plotting", "./kernel/cell/...")
	cmd.Dir = testenv.Root(t)
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	archives := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, archive, _ := strings.Cut(strings.TrimSpace(line), "=")
		archives[path] = archive
	}
	files := token.NewFileSet()
	return packages{importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(archives[path]) }), files}
}

var directive = regexp.MustCompile(`/\*line [^*]*\*/|//line .*`)

// rewritten returns the program of the last of some cells, or its problems, followed by its warnings.
func rewritten(known packages, cells []string) string {
	var declarations gonb.Declarations
	var c *source.Cell
	var main string
	var err error
	for i, text := range cells {
		c = source.Read(i+1, text)
		if declarations, main, err = c.AddTo(declarations); err != nil {
			return err.Error()
		}
	}
	guessesNothing := func([]byte) ([]byte, error) { return []byte("package main"), nil }
	composed, importsErr := rewrite.Imports(declarations.Program(main), c.IsPlain, guessesNothing)
	p, err := rewrite.Rewrite(rewrite.Cell{Composed: composed, Number: c.Number, Name: c.FileName(), IsPlain: c.IsPlain}, known)
	if err := errors.Join(importsErr, err); err != nil {
		return err.Error()
	}
	code := directive.ReplaceAllString(string(rewrite.Source(p)), "")
	return strings.Join(append([]string{code}, p.Warnings...), "\n")
}

// Each file in testdata has some cells. What is made of the last must have each line of "-- source --" or
// "-- problems --" in it, and none of "-- lacks --".
func TestRewrite(t *testing.T) {
	known := loadPackages(t)
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || paths == nil {
		t.Fatal("there are no cases", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var cells []string
			for _, section := range archive.Files {
				if section.Name == "cell" {
					cells = append(cells, string(section.Data))
					continue
				}
				got := rewritten(known, cells)
				if isProgram := strings.Contains(got, "package main"); isProgram == (section.Name == "problems") {
					t.Fatalf("expected its %s, and got\n%s", section.Name, got)
				}
				for line := range strings.Lines(string(section.Data)) {
					if strings.Contains(got, strings.TrimSpace(line)) == (section.Name == "lacks") {
						t.Errorf("%s: %sis not so of\n%s", section.Name, line, got)
					}
				}
			}
		})
	}
}
