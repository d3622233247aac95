package gonb

import (
	"slices"
	"strings"
	"testing"
)

func TestHelpIsAskedOnlyAtAName(t *testing.T) {
	for code, want := range map[string]string{
		"ha‸lf(1)": "half", "us.Total()‸": "Total", "f(a, ‸)": "f(", "f(g(1), 2‸)": "f(", "f(g(‸x))": "x",
		"var a‸, b = 1, 2": "a,", "f(func() { x‸ })": "x", "\npackages‸": "packages",
		"‸": "", "x\n‸": "", "‸)": "", "1 + ‸2": "",
	} {
		before, after, _ := strings.Cut(code, "‸")
		got := ""
		if request := InspectRequest(before+after, len(before)); request != nil {
			got = request["code"].(string)[request["cursor_pos"].(int):]
		}
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%q is asked about at %q", code, got)
		}
	}
}

func TestNoLineOfGoLooksLikeACommandOrADirective(t *testing.T) {
	got := Code("x := `\n!a`\n//line b:1\n%2", nil)
	if want := "x := `\n`+`!a`\n// line b:1\n %2"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestACommandKeepsItsWords(t *testing.T) {
	for line, want := range map[string][]string{
		`%env A "b \"c\" \\"`: {"env", "A", `b "c" \`}, `%% -n ""`: {"args", "-n", ""}, `//gonb:%exec f x`: {"args", "x"},
	} {
		typed, _ := ReadCommand([]string{line}, 0)
		if sent, _ := ReadCommand([]string{typed.line()}, 0); !slices.Equal(sent.Words, want) {
			t.Errorf("%s is sent as %q", line, sent.Words)
		}
	}
}
