package headless

import (
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

func TestFailuresSayWhereAndWhy(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	cases := []struct{ source, report string }{
		{runtest.Display + "func at(i int) int { return []int{1}[i] }", ""},
		{"%%\nfmt.Println(at(3))", "cell 1, line 2 (while running cell 2): panic: runtime error: index out of range [3] with length 1\n    2 | func at("},
		{"%%\n\nfmt.Println(later)", "cell 3, line 3: compile error: undefined: later\n    3 | fmt.Println(later)"},
		{"var later = 1", ""},
		{"x := 1\n%%", "cell 5, line 1: compile error: expected declaration, found x\n    1 | x := 1\nA cell with a line %% has"},
		{"%%\nif true {", "cell 6, line 2: compile error: expected '}', found 'EOF'"},
		{"%%\nfmt.Fprint(os.Stderr, `warning`)\npanic(`steps must be positive`)", "cell 7, line 3: panic: steps must be positive\n    3 | panic("},
		{"%%\ndisplay.Check(`λ`, 1.0, 2.0).Show()", "cell 8, line 2: failed check: "},
		{"%%\ndefer func() { recover() }()\ndisplay.Check(`hidden`, 1.0, 2.0).Show()", `cell 9: failed check: the check "hidden" fails`},
		{"%%\nlog.SetFlags(0)\nlog.Fatal(`no data`)", "cell 10: stopped: the program ended with exit status 1\nno data"},
		{"!echo ran\n%wasm", "cell 11, line 2: unsupported command: ergodic run does not support %wasm"},
		{"%%writefile a.txt\ntext", "cell 12, line 1: unsupported command: ergodic run does not support %%writefile"},
		{"%cd nowhere", `cell 13, line 1: failed command: %cd: there is no folder "nowhere"`},
		{"import \"github.com/ergodic/ergodic/demogg\"\n%%\ndemogg.X()", "cell 14, line 1: compile error: the library has no package"},
		{"%%\nfor { fmt.Println(`again`) ; fmt.Print(strings.Repeat(`x`, 1<<16)) }", "cell 15: stopped: it produced more than 16 MB of output"},
		{"%%\ndisplay.Output{Text: strings.Repeat(`x`, 17<<20)}.Show()", "cell 16: stopped: it produced more than 16 MB of output"},
		{"%%\nos.WriteFile(os.Getenv(`GONB_PIPE`), []byte{3, 255, 255, 255}, 0)", "cell 17: stopped: its output on GONB_PIPE cannot be read"},
		{"func deep() { deep() }\n%%\ndebug.SetMaxStack(1 << 20)\ndeep()", "cell 18, line 1: panic: stack overflow"},
		{"%%\ngo func() { panic(fmt.Errorf(`elsewhere`)) }()\ntime.Sleep(time.Minute)", "cell 19, line 2: panic: elsewhere"},
		{"var at = 2", "cell 1, line 2 (while running cell 20): compile error: at redeclared"},
		{"var poison = at(5)", "cell 1, line 2 (while running cell 21): panic: the variable poison has no value: runtime error"},
		{"var sound = 6\n%%\npanic(`only main`)", "cell 22, line 3: panic: only main"},
		{"%%\nfmt.Print(sound, later)", ""},
	}
	var sources []string
	for _, c := range cases {
		sources = append(sources, c.source)
	}
	nb, failures := run(t, Options{KeepGoing: true}, sources...)
	reports := map[int]string{}
	for _, f := range failures {
		reports[f.Cell] = f.Report()
	}
	for i, c := range cases {
		got := reports[i+1]
		if !strings.HasPrefix(got, c.report) || c.report == "" && got != "" {
			t.Errorf("%s\n got: %s\nwant: %s", c.source, got, c.report)
		}
	}
	for cell, want := range map[int]string{7: "warning;;", 11: ";", 23: "6 1;"} {
		if got := transcript(nb.Cells[cell-1]); got != want {
			t.Errorf("cell %d holds %q, want %q", cell, got, want)
		}
	}
	saved, err := nb.Bytes()
	runtest.Must(t, err)
	for _, noise := range []string{"goroutine ", "ergodic-run-", "generated.go"} {
		if strings.Contains(string(saved), noise) {
			t.Errorf("the notebook mentions %q", noise)
		}
	}
	if len(saved) > 100<<10 {
		t.Errorf("the notebook has grown to %d bytes", len(saved))
	}
}

func TestAFailureEndsTheNotebookAndClearsOldOutputs(t *testing.T) {
	t.Parallel()
	nb := succeed(t, Options{}, "!echo one", " \n", "!echo two", "!echo three")
	nb.Cells[2].Source = "%nonsense"
	failures, err := Run(t.Context(), nb, Options{Library: testenv.Root(t)})
	runtest.Must(t, err)
	if len(failures) != 1 || failures[0].Cell != 2 {
		t.Errorf("an empty cell has no number, so cell 2 should fail: %v", failures)
	}
	if last := nb.Cells[3]; last.Count != 0 || last.Outputs != nil {
		t.Errorf("the cell after the failure holds %s", transcript(last))
	}
}

func TestTimeLimit(t *testing.T) {
	t.Parallel()
	_, failures := run(t, Options{Timeout: 200 * time.Millisecond, KeepGoing: true}, "%%\nfor {}", "!sleep 600")
	if len(failures) != 2 {
		t.Fatalf("both cells should fail: %v", failures)
	}
	for _, f := range failures {
		if !strings.Contains(f.Message, "still running after 200ms") {
			t.Error(f)
		}
	}
}

func TestOtherLanguagesAreRefused(t *testing.T) {
	nb := runtest.Notebook("print(1)")
	nb.Metadata["kernelspec"] = map[string]any{"language": "python"}
	if _, err := Run(t.Context(), nb, Options{}); err == nil || !strings.Contains(err.Error(), "python notebook") {
		t.Errorf("got %v", err)
	}
}
