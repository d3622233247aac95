package download

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// No test may reach the real address, even by mistake.
func TestMain(m *testing.M) {
	origin.address = "unset:"
	os.Exit(m.Run())
}

// serve points downloads at a server on loopback, and at an empty cache. The
// server has the two files "a" and "b", each holding its own name.
func serve(t *testing.T, handler http.HandlerFunc) (s *httptest.Server, cache string, requests *atomic.Int32) {
	requests = new(atomic.Int32)
	s = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler(w, r)
	}))
	before := origin
	t.Cleanup(func() { s.Close(); origin = before })
	origin = server{address: s.URL + "/", timeout: time.Minute}
	for _, name := range []string{"a", "b"} {
		origin.files = append(origin.files, wpp.File{Name: name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(name)))})
	}
	cache = t.TempDir()
	t.Setenv("ERGODIC_CACHE", cache)
	t.Setenv("ERGODIC_WPP", "")
	t.Setenv("ERGODIC_DOWNLOAD", "")
	return s, cache, requests
}

func ownName(w http.ResponseWriter, r *http.Request) { _, _ = io.WriteString(w, r.URL.Path[1:]) }

func TestDownloadsOnceAndRepairs(t *testing.T) {
	_, cache, requests := serve(t, ownName)
	var progress strings.Builder
	fetch := func(want int32) {
		t.Helper()
		if err := Fetch(t.Context(), &progress); err != nil || requests.Load() != want {
			t.Fatalf("%d requests, want %d; %v", requests.Load(), want, err)
		}
	}
	fetch(2)
	fetch(2)
	b := filepath.Join(cache, "wpp2019", "b")
	if err := os.WriteFile(b, []byte("altered"), 0o644); err != nil {
		t.Fatal(err)
	}
	fetch(3)
	if got, _ := os.ReadFile(b); string(got) != "b" || !strings.Contains(progress.String(), "b (2 of 2)") {
		t.Errorf("the file holds %q, after the progress %q", got, progress.String())
	}
}

func TestAFailureIsPlainAndLeavesNothing(t *testing.T) {
	for says, second := range map[string]http.HandlerFunc{
		"expected SHA-256": func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html>Log in") },
		"404 Not Found":    http.NotFound,
		"did not arrive":   func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"connection failed": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "100")
			_, _ = io.WriteString(w, "b")
		},
		"offline":           nil,
		"downloads are off": nil,
	} {
		t.Run(says, func(t *testing.T) {
			s, cache, requests := serve(t, func(w http.ResponseWriter, r *http.Request) {
				if r.URL.Path == "/a" {
					ownName(w, r)
				} else {
					second(w, r)
				}
			})
			switch says {
			case "offline":
				s.Close()
			case "did not arrive":
				origin.timeout = 100 * time.Millisecond
			case "downloads are off":
				t.Setenv("ERGODIC_DOWNLOAD", "0")
			}
			err := Fetch(t.Context(), io.Discard)
			if !errors.Is(err, datasets.ErrNoWorld) || !strings.Contains(err.Error(), says) {
				t.Errorf("got %v", err)
			}
			if left, _ := os.ReadDir(cache); len(left) > 0 || second == nil && requests.Load() > 0 {
				t.Errorf("%d requests left %v in the cache", requests.Load(), left)
			}
		})
	}
}

func TestTheWorldArrivesOnlyWhenAskedFor(t *testing.T) {
	folder := http.FileServer(http.Dir(testenv.Shared(t, "data", "wpp2019")))
	for _, how := range []string{"by a call", "by the environment"} {
		_, _, requests := serve(t, folder.ServeHTTP)
		origin.files = wpp.All
		if _, err := datasets.UN().EachYear(); !errors.Is(err, datasets.ErrNoWorld) || requests.Load() != 0 {
			t.Fatalf("%d requests; %v", requests.Load(), err)
		}
		get := World
		if how == "by the environment" {
			t.Setenv("ERGODIC_DOWNLOAD", "1")
			get = func() ([]*demog.Population, error) {
				world, err := datasets.UN().EachPlaceAndYear()
				return world.Populations(), err
			}
		}
		if world, err := get(); err != nil || len(world) != 2814 || int(requests.Load()) != len(wpp.All) {
			t.Errorf("%s: %d populations after %d requests; %v", how, len(world), requests.Load(), err)
		}
	}
}

func ExampleAll() {
	if err := All(); err != nil { // download.All() in your own code
		fmt.Println(err) // says why, and what to do
		return
	}
	demog.Must(datasets.UN().Place("Togo").Year(1960).Population()).Show()
}

func TestAnEarlierDownloadStaysValid(t *testing.T) {
	_, _, requests := serve(t, http.FileServer(http.Dir(testenv.Shared(t, "data", "wpp2019"))).ServeHTTP)
	origin.files = wpp.Files
	if err := Fetch(t.Context(), io.Discard); err != nil {
		t.Fatal(err)
	}
	origin.files = wpp.All
	if _, err := World(); err != nil || int(requests.Load()) != len(wpp.Files) {
		t.Fatalf("%d requests; %v", requests.Load(), err)
	}
	if _, err := datasets.UN().Place("Norway").MediumVariant(); !errors.Is(err, datasets.ErrNoWorld) || !strings.Contains(err.Error(), "download.All()") {
		t.Errorf("got %v", err)
	}
	err := FetchAll(t.Context(), io.Discard)
	if _, after := datasets.UN().Place("Norway").MediumVariant(); err != nil || after != nil || int(requests.Load()) != len(wpp.All) {
		t.Errorf("%d requests; %v, %v", requests.Load(), err, after)
	}
}
