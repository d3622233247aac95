//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ergodic/ergodic/dev/testenv/jupyter"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

// These tests are of what only the real GoNB does.

func withCompletion(t *testing.T) testKernel {
	realGoNB := runtest.NeedGoNB(t)
	if _, err := exec.LookPath("gopls"); err != nil {
		t.Skip("needs gopls beside gonb on PATH")
	}
	k := start(t, realGoNB)
	k.Run("austria := datasets.Austria1985()\nfunc half(x float64) float64 { return x / 2 }")
	eventually(t, "gopls answered", func() bool { return strings.Contains(k.lookUp("complete", "austria.To‸"), "Total") })
	return k
}

// lookUp asks about the place of the ‸, and returns the reply as text.
func (k testKernel) lookUp(kind, code string) string {
	before, after, _ := strings.Cut(code, "‸")
	content := jupyter.Content{"code": before + after, "cursor_pos": utf8.RuneCountInString(before), "detail_level": 0}
	return fmt.Sprint(k.Result(k.Send(k.Shell, kind+"_request", content)).Reply.Content)
}

func TestTabAndHelp(t *testing.T) {
	k := withCompletion(t)
	for _, c := range []struct{ kind, code, has, lacks string }{
		{"complete", "x := `😀é`\naustria.To‸", "cursor_end:20 cursor_start:18", ""},
		{"complete", "austria.Model().Shift‸", "ShiftFertilityYears", "ShiftFertility "},
		{"complete", "λ := austria.Su‸", "Summary", ""},
		{"inspect", "nosuch.x‸", "found:false", ""},
		{"complete", "datasets.‸", "UN", "OpenWorld"},
		{"complete", "func f() { austria.Pro‸ }\nf()", "Project", ""},
		{"complete", "%%\naus‸", "austria", ""},
		{"complete", "erg‸", "status:ok", "ergodic_"},
		{"inspect", "half(1, ‸)", "func half(x float64)", ""},
		{"inspect", "y := 1\nha‸lf(y)", "func half(x float64)", ""},
		{"inspect", "austria.Total()‸", "Population) Total()", ""},
		{"inspect", "‸", "found:false", ""},
		{"inspect", "%l‸s", "%reset", ""},
	} {
		got := k.lookUp(c.kind, c.code)
		if !strings.Contains(got, c.has) || c.lacks != "" && strings.Contains(got, c.lacks) {
			t.Errorf("%s %q gives %.600s", c.kind, c.code, got)
		}
	}
}

func TestNoPlaceInACellHangsGoNB(t *testing.T) {
	k := withCompletion(t)
	for _, code := range []string{
		"var a, b = 1, 2", "import \"os\"\nconst (\n\tc = 1\n)\ntype T struct{}\n", "packages := `é\n% x`\n(packages), ",
		"!ls \\\n -l\nvar v = half(2)\n%% a\r\nv.", "func main() {\n\t[]int{1}[0]\n}", "//line x.go:99\n/* , */ )",
	} {
		for at := range code + " " {
			for _, kind := range []string{"complete", "inspect"} {
				if got := k.lookUp(kind, code[:at]+"‸"+code[at:]); !strings.Contains(got, "status:ok") {
					t.Errorf("%s at %d of %q gives %s", kind, at, code, got)
				}
			}
		}
	}
}

func TestGoNBsOwnCommands(t *testing.T) {
	t.Parallel()
	k := start(t, runtest.NeedGoNB(t))
	k.Run("kept := []int{1, 2}")
	if listed := strings.Join(k.Run("%ls").Shown, ""); !strings.Contains(listed, "kept") {
		t.Errorf("%%ls shows %s", listed)
	}
	k.prints("%% a \"b \\\" c\"\nfmt.Printf(`%q`, flag.Args())", `["a" "b \" c"]`)
	k.prints("%%bash\necho one\n%ls 2>/dev/null || echo two", "one\ntwo\n")
	k.expect(k.Queue("%cd nowhere"), "error", "failed command")

	const test = "func sum() int { return kept[0] + kept[1] }\nfunc TestSum(t *testing.T) { t.Log(sum()) }\n%test"
	k.expect(k.Queue(test), "ok", ": 3")
	k.expect(k.Queue("\nfunc TestWrong(t *testing.T) { absent() }\n%test"), "error", "line 2: compile error: undefined: absent")
	k.prints("fmt.Print(sum())", "3")

	asking := k.Queue("%with_inputs\n!read name; echo $name")
	k.Stdin.Send(k.Await(asking, "input_request").Answer("input_reply", jupyter.Content{"value": "typed"}))
	k.expect(asking, "ok", "typed")
}
