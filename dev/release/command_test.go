//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
)

// A command runs today's ergodic in a folder, with Go alone on PATH and no module proxy.
type command func(dir string, args ...string) (output string, err error)

func build(t *testing.T) command {
	bin, cache := t.TempDir(), t.TempDir()
	ergodic := filepath.Join(bin, "ergodic")
	if out, err := exec.Command("go", "build", "-o", ergodic, cellmode.Module+"/cmd/ergodic").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	must(t, os.Symlink(testenv.Tool(t, "go"), filepath.Join(bin, "go")))
	return func(dir string, args ...string) (string, error) {
		cmd := exec.Command(ergodic, args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+bin, "GOPROXY=off", "ERGODIC_CACHE="+cache, "ERGODIC_WPP=")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
}

func (ergodic command) succeeds(t *testing.T, dir string, args ...string) string {
	t.Helper()
	out, err := ergodic(dir, args...)
	if err != nil {
		t.Fatalf("ergodic %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return out
}

func read(t *testing.T, elem ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elem...))
	must(t, err)
	return data
}

func TestCommand(t *testing.T) {
	testenv.Slow(t)
	ergodic := build(t)
	eachRelease(t, func(t *testing.T, record string) {
		for name, test := range map[string]func(*testing.T, command, string){
			"flags": flagsRemain, "JSON keys": keysRemain, "notebooks": cellsRun, "the folder of run": runFolderOpens, "the folder of lab": labFolderOpens,
			"saved tables": savedTablesOpen, "the installed kernel": kernelIsRecognised,
		} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				dir := t.TempDir()
				must(t, os.CopyFS(dir, os.DirFS(record)))
				test(t, ergodic, dir)
			})
		}
	})
}

func inputs(t *testing.T) string {
	return filepath.Join(testenv.Root(t), "dev", "release", "testdata")
}

func flagsRemain(t *testing.T, ergodic command, dir string) {
	for line := range strings.Lines(string(read(t, dir, "flags.txt"))) {
		words := strings.Fields(line)
		after := map[string]string{"switch": "$", "value": ` \S`}[words[2]]
		if !regexp.MustCompile(`(?m)^  ` + words[1] + after).MatchString(ergodic.succeeds(t, dir, words[0], "-h")) {
			t.Errorf("ergodic %s no longer has %s as a %s", words[0], words[1], words[2])
		}
	}
}

// shape describes a JSON value without its numbers, which a correction may change.
func shape(value any) string {
	if list, ok := value.([]any); ok && len(list) > 0 {
		return "a list of " + shape(list[0])
	}
	return fmt.Sprintf("%T", value)
}

func keysRemain(t *testing.T, ergodic command, dir string) {
	for _, name := range []string{"women", "stages"} {
		var released, today map[string]any
		must(t, json.Unmarshal(read(t, dir, name+".json"), &released))
		must(t, json.Unmarshal([]byte(ergodic.succeeds(t, inputs(t), "analyze", name+".csv", "--year", "2000", "--json")), &today))
		for key, was := range released {
			if is, present := today[key]; !present || was != nil && shape(is) != shape(was) {
				t.Errorf("%s: %q was %s, and is %s (present: %v)", name, key, shape(was), shape(is), present)
			}
		}
	}
}

// checksIn returns the checks that an executed notebook records beside its outputs.
func checksIn(t *testing.T, path string) (all []map[string]any) {
	var nb struct {
		Cells []struct {
			Outputs []struct{ Metadata map[string]any }
		}
	}
	must(t, json.Unmarshal(read(t, path), &nb))
	for _, cell := range nb.Cells {
		for _, output := range cell.Outputs {
			if record, ok := output.Metadata["ergodic.checks"].(string); ok {
				var checks []map[string]any
				must(t, json.Unmarshal([]byte(record), &checks))
				all = append(all, checks...)
			}
		}
	}
	return all
}

// cellsRun executes the released cells. A check that fails stops its cell, but a wrong exercise does not.
func cellsRun(t *testing.T, ergodic command, dir string) {
	ergodic.succeeds(t, dir, "run", "lab", "--out", "executed")
	solutions, err := filepath.Glob(filepath.Join(dir, "executed", "labs-solutions-*.ipynb"))
	if err != nil || solutions == nil {
		t.Fatal("no solutions were run", err)
	}
	for _, path := range solutions {
		for _, check := range checksIn(t, path) {
			if check["outcome"] != "agrees" && check["outcome"] != "differs" {
				t.Errorf("%s: %v", filepath.Base(path), check)
			}
		}
	}
}

func runFolderOpens(t *testing.T, ergodic command, dir string) {
	executed := filepath.Join(dir, "run", "submission.ipynb")
	stored := checksIn(t, executed)
	if len(stored) == 0 {
		t.Error("the executed notebook has no checks")
	}
	// Its own files are replaced without --force, and the user's changes are not.
	must(t, files.Write(filepath.Join(dir, "submission.ipynb"), read(t, inputs(t), "submission.ipynb")))
	must(t, os.CopyFS(filepath.Join(dir, "edited"), os.DirFS(filepath.Join(dir, "run"))))
	must(t, files.Write(filepath.Join(dir, "edited", "submission.html"), []byte("mine")))
	if out, err := ergodic(dir, "run", "submission.ipynb", "--out", "edited"); err == nil || !strings.Contains(out, "has been changed since") {
		t.Errorf("over an edited page: %v\n%s", err, out)
	}
	must(t, files.Write(filepath.Join(dir, "another.ipynb"), read(t, dir, "submission.ipynb")))
	ergodic.succeeds(t, dir, "run", "another.ipynb", "--out", "run") // whose index differs from the stored one
	ergodic.succeeds(t, dir, "run", "submission.ipynb", "--out", "run", "--marks", "today.csv")
	if fresh := checksIn(t, executed); !reflect.DeepEqual(fresh, stored) {
		t.Errorf("the checks were stored as %+v, and are now %+v", stored, fresh)
	}
	if was, is := read(t, dir, "marks.csv"), read(t, dir, "today.csv"); !bytes.Equal(was, is) {
		t.Errorf("the marks were\n%s\nand are\n%s", was, is)
	}
}

// labFolderOpens starts the lab in its old folder. It updates that, and then stops for want of Python.
func labFolderOpens(t *testing.T, ergodic command, dir string) {
	const edited, unedited = "01-tour.ipynb", "02-arthur.ipynb"
	dir = filepath.Join(dir, "lab")
	must(t, files.Write(filepath.Join(dir, edited), []byte("my work")))
	out, _ := ergodic(dir, "lab")
	today := read(t, testenv.Root(t), "notebooks", unedited)
	if string(read(t, dir, edited)) != "my work" || !bytes.Equal(read(t, dir, unedited), today) {
		t.Errorf("an edited notebook must be kept, and an unedited one updated:\n%s", out)
	}
}

// stores reports whether a release could store something, which its record then has.
func stores(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

// savedTablesOpen reads the tables that testdata/save wrote with the release, and has today's code write them again.
func savedTablesOpen(t *testing.T, ergodic command, dir string) {
	if !stores(dir, "tables") {
		return
	}
	lambdas := map[string]float64{"sweden.csv": 1.00111253, "sweden.tsv": 1.00111253, "turtle.csv": 0.945031} // as published
	for name, want := range lambdas {
		var got struct{ Lambda float64 }
		must(t, json.Unmarshal([]byte(ergodic.succeeds(t, dir, "analyze", filepath.Join("tables", name), "--json")), &got))
		if math.Abs(got.Lambda-want) > 5e-7 {
			t.Errorf("%s gives λ = %v, and not %v", name, got.Lambda, want)
		}
	}

	today := t.TempDir()
	if out, err := exec.Command("go", "run", filepath.Join(inputs(t), "save"), today).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, name := range []string{"sweden.csv", "sweden.tsv", "turtle.csv", "measures.csv"} {
		was, _, _ := strings.Cut(string(read(t, dir, "tables", name)), "\n")
		is, _, _ := strings.Cut(string(read(t, today, name)), "\n")
		if is != was {
			t.Errorf("%s had the columns %s, and has %s", name, was, is)
		}
	}
}

// kernelIsRecognised lays out the release's kernel, which today's command must know for its own.
func kernelIsRecognised(t *testing.T, ergodic command, dir string) {
	if !stores(dir, "kernel.json") {
		return
	}
	kernel := files.Tree{"kernel.json": read(t, dir, "kernel.json")}
	for _, name := range strings.Fields(string(read(t, dir, "kernel.txt"))) {
		kernel[name] = nil
	}
	must(t, kernel.Write(filepath.Join(dir, "share", "jupyter", "kernels", "ergodic")))
	if out := ergodic.succeeds(t, dir, "install", "--prefix", dir, "--remove"); !strings.Contains(out, "Removed") {
		t.Errorf("it said: %s", out)
	}
}
