package main

import (
	"flag"
	"slices"
	"strings"
	"testing"
)

// invoke runs the command in this process, and returns its status and all that it printed.
func invoke(t testing.TB, args ...string) (int, string) {
	var out strings.Builder
	return dispatch(t.Context(), args, &out, &out), out.String()
}

func TestExitStatusAndMessage(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"", 2, "Usage: ergodic <command>"},
		{"--help", 0, "execute notebooks"},
		{"help run", 0, "-timeout"},
		{"run a.ipynb -h", 0, "Usage: ergodic run"},
		{"walk", 2, `no command "walk"`},
		{"run --outt x", 2, "-outt"},
		{"run --timeout 0", 2, "--timeout must be above zero"},
		{"run --in-place", 2, "needs the notebooks"},
		{"run --marks m.csv", 2, "needs the folder"},
		{"run . --marks m.csv --in-place", 2, "cannot go with"},
	} {
		if status, out := invoke(t, strings.Fields(c.args)...); status != c.status || !strings.Contains(out, c.says) {
			t.Errorf("ergodic %s: status %d, want %d with %q:\n%s", c.args, status, c.status, c.says, out)
		}
	}
}

func TestFlagsMayFollowNames(t *testing.T) {
	fs := flag.NewFlagSet("test", flag.ContinueOnError)
	out := fs.String("out", "", "")
	names, err := parseFlags(fs, strings.Fields("a --out dir b -- -c --out"))
	if err != nil || *out != "dir" || !slices.Equal(names, []string{"a", "b", "-c", "--out"}) {
		t.Errorf("got %q with --out %q, %v", names, *out, err)
	}
}
