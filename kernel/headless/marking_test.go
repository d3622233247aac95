package headless

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

// Each cell answers two questions, with a mistake in the first, and declares what a later cell needs for a third.
func TestOneMistakeCostsOneMark(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	var sources []string
	mistakes := []string{"var a# = onee", "var a# = (1 +", "var a# = 'one'", "a# := 1", "var a# = demog.Must(datasets.Read(`absent`)).Total()",
		"var a# = []float64{}[len(os.Args)]", "var (\na# = 1 1\nspare# = 2\n)", "func a#() float64 {\nreturn 1", "var a# = datasets.US1965()\nvar unrelated# = a#.Project(-1)"}
	for i, mistake := range mistakes {
		number := strings.NewReplacer("#", fmt.Sprint(i))
		first := "display.Check(`#a`, a#, 1).Mark()"
		if strings.Contains(mistake, "unrelated") {
			first = "display.Check(`#a`, a#.Project(-2).Totals(), 1).Mark()"
		}
		sources = append(sources, number.Replace("var c# = 3\n"+mistake+"\n\nvar b# = math.Sqrt(4)\n%%\n"+first+"\ndisplay.Check(`#b`, b#, 2).\n\tMark()"),
			number.Replace("%%\ndisplay.Check(`#c`, c#, 3).Mark()"))
	}
	nb, failures := run(t, Options{Marking: true}, sources...)
	if len(failures) != len(mistakes) {
		t.Errorf("%d cells failed, want %d: %v", len(failures), len(mistakes), failures)
	}
	checks := nb.Exercises(nil)
	for _, check := range checks {
		if check.Holds() == strings.HasSuffix(check.Name, "a") {
			t.Errorf("question %s is %s", check.Name, check.Outcome)
		}
	}
	if got, want := checks.String(), fmt.Sprintf("%d of %d exercises right", 2*len(mistakes), 3*len(mistakes)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := nb.Exercises([][]string{{"other"}, {"0a", "deleted"}}).String(); !strings.Contains(got, fmt.Sprint("of ", 3*len(mistakes)+1)) {
		t.Errorf("with a question deleted: %s", got)
	}
}

func TestAnUnchangedCellIsNotBuiltAgain(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	kept := t.TempDir()
	for _, c := range []struct {
		source, prints string
		executables    int
	}{{"%%\nfmt.Print(1)", "1", 1}, {"%%\nfmt.Print(1)", "1", 1}, {"%%\nfmt.Print(2)", "2", 2}} {
		nb := succeed(t, Options{Executables: kept}, c.source)
		if entries, _ := os.ReadDir(kept); runtest.Printed(nb.Cells[0], "stdout") != c.prints || len(entries) != c.executables {
			t.Errorf("%s printed %q, and left %d executables", c.source, runtest.Printed(nb.Cells[0], "stdout"), len(entries))
		}
	}
}
