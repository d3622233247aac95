package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// ending records how a test would have ended.
type ending struct {
	testing.TB
	how string
}

func (e *ending) Skip(...any)           { e.how = "skip"; runtime.Goexit() }
func (e *ending) Fatalf(string, ...any) { e.how = "fail"; runtime.Goexit() }

func TestWhatIsAbsentSkipsExceptInCI(t *testing.T) {
	for ci, want := range map[string]string{"": "skip", "1": "fail"} {
		t.Setenv("ERGODIC_CI", ci)
		for i, find := range []func(testing.TB){
			func(t testing.TB) { Tool(t, "no-such-program") },
			func(t testing.TB) { Shared(t, "no-such-file") },
			func(t testing.TB) { NodeModule(t, "no-such-package") },
		} {
			e, done := &ending{TB: t}, make(chan struct{})
			go func() { defer close(done); find(e) }()
			<-done
			if e.how != want {
				t.Errorf("case %d with ERGODIC_CI=%q ended with %q, want %q", i, ci, e.how, want)
			}
		}
	}
}

func TestRootSurvivesChdir(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := os.Stat(filepath.Join(Root(t), "dev", "testenv")); err != nil {
		t.Error(err)
	}
}
