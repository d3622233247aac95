//go:build unix

package lab

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/plotting"
)

var must = runtest.Must

// fresh begins a start on an empty cache with no module proxy. The function that it
// returns gives what has been said since the last call.
func fresh(t *testing.T) (*setup, func() string) {
	t.Setenv("ERGODIC_CACHE", filepath.Join(t.TempDir(), "a $HOME cache"))
	t.Setenv("GOPROXY", "off")
	var said strings.Builder
	s, err := begin(t.Context(), Options{Dir: t.TempDir(), Progress: &said})
	must(t, err)
	t.Cleanup(func() { _ = s.lock.Close() })
	return s, func() string {
		defer said.Reset()
		return said.String()
	}
}

// onlyOnPath leaves on PATH nothing but the named programs, and returns their folder.
func onlyOnPath(t *testing.T, names ...string) string {
	dir := t.TempDir()
	for _, name := range names {
		must(t, os.Symlink(testenv.Tool(t, name), filepath.Join(dir, name)))
	}
	t.Setenv("PATH", dir)
	return dir
}

// says checks that a text or an error holds each of the phrases.
func says(t *testing.T, message any, phrases ...string) {
	t.Helper()
	text, _ := message.(string)
	if err, ok := message.(error); ok {
		text = err.Error()
	}
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func TestEditedNotebooksAreKept(t *testing.T) {
	s, said := fresh(t)
	release := func(text string) files.Tree {
		tree := files.Tree{}
		for _, name := range []string{"edited", "unedited", "deleted", "theirs", "link", "labs/a", "labs/solutions/a"} {
			tree[name] = []byte(text)
		}
		return tree
	}
	holds := func(want map[string]string) {
		t.Helper()
		for name, text := range want {
			if got, _ := os.ReadFile(filepath.Join(s.Dir, name)); string(got) != text {
				t.Errorf("%s holds %q, want %q", name, got, text)
			}
		}
	}
	must(t, files.Tree{"theirs": []byte("mine")}.Write(s.Dir))
	must(t, os.Symlink("nowhere", filepath.Join(s.Dir, "link")))
	must(t, s.copyNotebooks(release("first")))
	holds(map[string]string{"edited": "first", "theirs": "mine", "labs/a": "first", "labs/solutions/a": "", "link": "", "nowhere": ""})

	must(t, files.Tree{"edited": []byte("my work")}.Write(s.Dir))
	must(t, os.Remove(filepath.Join(s.Dir, "deleted")))
	s.Solutions = true
	must(t, s.copyNotebooks(release("second")))
	holds(map[string]string{"edited": "my work", "unedited": "second", "deleted": "second", "theirs": "mine", "labs/solutions/a": "second"})
	says(t, said(), "Keeping your edited.")

	for _, damaged := range []string{"{", "null", `{"edited": 1}`} {
		must(t, files.Tree{record: []byte(damaged)}.Write(s.Dir))
		must(t, s.copyNotebooks(release("third")))
		holds(map[string]string{"edited": "my work", "unedited": "second"})
	}
}

func TestAWorkingFolderIsNotNestedInItself(t *testing.T) {
	s, _ := fresh(t)
	t.Chdir(s.Dir)
	before := DefaultDir()
	must(t, s.copyNotebooks(files.Tree{"a": nil}))
	if after := DefaultDir(); before != "ergodic-notebooks" || after != "." {
		t.Errorf("the default is %q, and then %q", before, after)
	}
}

func TestASecondStartWaitsForTheFirst(t *testing.T) {
	first, _ := fresh(t)
	var said strings.Builder
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, err := begin(ctx, Options{Progress: &said}); err == nil {
		t.Fatal("two starts hold the lock")
	}
	says(t, said.String(), "Waiting for another")
	time.AfterFunc(200*time.Millisecond, func() { _ = first.lock.Close() })
	second, err := begin(t.Context(), Options{Progress: &said})
	must(t, err)
	must(t, second.lock.Close())
}

func TestRefusalsBeforeAnyInstall(t *testing.T) {
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer busy.Close()
	refuses := func(cache string, port int, phrases ...string) {
		t.Helper()
		t.Setenv("ERGODIC_CACHE", cache)
		_, err := begin(t.Context(), Options{Port: port})
		says(t, err, phrases...)
	}
	refuses(t.TempDir(), busy.Addr().(*net.TCPAddr).Port, "address already in use", "--port")
	refuses(filepath.Join(t.TempDir(), "a,b"), 0, "no comma")
	refuses(filepath.Join(os.DevNull, "cache"), 0, "not a directory", "Set ERGODIC_CACHE")
	onlyOnPath(t)
	refuses(t.TempDir(), 0, "no go command", "go.dev")
}

func TestRemediesFollowTheCause(t *testing.T) {
	for cause, remedy := range map[string]string{
		"write x: no space left on device":                         "Free some disk",
		"requires go >= 1.26.0 (running go 1.22.2)":                "newer Go",
		"dial tcp: lookup example.test: no such host":              "network connection",
		"tls: x509: certificate signed by unknown authority":       "SSL_CERT_FILE",
		"Retrying after connection broken\n1\n2\n3\n4\n5\n6\n7\n8": "network connection",
		"something else": "the step's own",
	} {
		says(t, diagnose("it failed", errors.New(cause), "the step's own"), "it failed", lastLines(cause, 1), remedy)
	}
}

func TestEChartsWithoutNpm(t *testing.T) {
	says(t, plotting.Pyramid(datasets.US1965()).HTML(), echarts.URL, echarts.Integrity)
	tree, err := webassets.ECharts.Files(t.Context(), nil)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	server := httptest.NewServer(http.FileServerFS(fstest.MapFS{"good": {Data: tree["echarts.min.js"]}, "altered": {Data: []byte("x")}}))
	defer server.Close()
	s, said := fresh(t)
	onlyOnPath(t)
	file := filepath.Join(s.staticDir(), echartsFile)
	must(t, files.Write(file, []byte("half of it")))
	for _, c := range []struct {
		path, says string
		saved      bool
	}{
		{"/absent", "Warning: cannot get ECharts", false},
		{"/altered", "expected hash", false},
		{"/good", "Getting ECharts " + echarts.Version, true},
		{"/absent", "", true},
	} {
		<-s.getECharts(t.Context(), server.URL+c.path).done
		says(t, said(), c.says)
		if script, err := os.ReadFile(file); (err == nil) != c.saved || c.saved && string(script) != string(tree["echarts.min.js"]) {
			t.Errorf("after %s the copy has %d bytes (%v)", c.path, len(script), err)
		}
	}
}
