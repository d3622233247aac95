package marks

import (
	"testing"

	"github.com/ergodic/ergodic/kernel/notebook"
)

func TestMarksHoldNoFormula(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", " \t@x": "'@x", "\x00-1": "'-1", "a\n+b": "a +b", "a;=1": "a; =1", "Zoë": "Zoë"} {
		if got := inertCell(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestAnExerciseMarkedTwiceMustBeRightTwice(t *testing.T) {
	exercise := func(name, outcome string) notebook.Check {
		return notebook.Check{Name: name, Outcome: outcome, Exercise: true}
	}
	got := CSV([]Submission{
		{"late", notebook.Checks{exercise("b", "agrees")}, "cell 1 failed"},
		{"twice", notebook.Checks{exercise("a", "fails"), exercise("a", "agrees"), exercise("b", "agrees"), {Name: "no exercise"}}, ""},
	})
	if want := "\uFEFFsubmission,a,b,total,problem\nlate,,1,1,cell 1 failed\ntwice,0,1,1,\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
