package download

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

// No test may reach the real address, even by mistake.
func TestMain(m *testing.M) {
	origin.files = from("unset:", (*wpp.Revision).All)
	os.Exit(m.Run())
}

// from gives some files another address, under which each revision has its folder.
func from(address string, files func(*wpp.Revision) []wpp.File) func(*wpp.Revision) []wpp.File {
	return func(r *wpp.Revision) []wpp.File {
		return seq.Map(files(r), func(f wpp.File) wpp.File {
			f.Address = address + "/" + r.Package() + "/"
			return f
		})
	}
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
	origin = server{timeout: time.Minute, files: from(s.URL, func(*wpp.Revision) []wpp.File {
		return seq.Map([]string{"a", "b"}, func(name string) wpp.File {
			return wpp.File{Name: name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(name)))}
		})
	})}
	cache = t.TempDir()
	t.Setenv("ERGODIC_CACHE", cache)
	t.Setenv("ERGODIC_WPP", "")
	t.Setenv("ERGODIC_DOWNLOAD", "")
	return s, cache, requests
}

func ownName(w http.ResponseWriter, r *http.Request) { _, _ = io.WriteString(w, path.Base(r.URL.Path)) }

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
				if path.Base(r.URL.Path) == "a" {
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
	folder := http.FileServer(http.Dir(testenv.Shared(t, "data")))
	for _, how := range []string{"by a call", "by the environment"} {
		s, _, requests := serve(t, folder.ServeHTTP)
		origin.files = from(s.URL, (*wpp.Revision).All)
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
		if world, err := get(); err != nil || len(world) != 2814 || int(requests.Load()) != 12 {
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
	s, _, requests := serve(t, http.FileServer(http.Dir(testenv.Shared(t, "data"))).ServeHTTP)
	origin.files = from(s.URL, (*wpp.Revision).Least)
	if err := Fetch(t.Context(), io.Discard); err != nil {
		t.Fatal(err)
	}
	origin.files = from(s.URL, (*wpp.Revision).All)
	if _, err := World(); err != nil || int(requests.Load()) != 6 {
		t.Fatalf("%d requests; %v", requests.Load(), err)
	}
	if _, err := datasets.UN().Place("Norway").MediumVariant(); !errors.Is(err, datasets.ErrNoWorld) || !strings.Contains(err.Error(), "download.All()") {
		t.Errorf("got %v", err)
	}
	err := FetchAll(t.Context(), io.Discard)
	if _, after := datasets.UN().Place("Norway").MediumVariant(); err != nil || after != nil || int(requests.Load()) != 12+11 {
		t.Errorf("%d requests; %v, %v", requests.Load(), err, after)
	}
}

func TestIfOneRevisionFailsTheOtherServes(t *testing.T) {
	folder := http.FileServer(http.Dir(testenv.Shared(t, "data")))
	for failing, serving := range map[int]int{2019: 2024, 2024: 2019} {
		s, _, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if strings.Contains(r.URL.Path, fmt.Sprint(failing, "/mxF")) {
				http.NotFound(w, r)
				return
			}
			folder.ServeHTTP(w, r)
		})
		origin.files = from(s.URL, (*wpp.Revision).All)
		var progress strings.Builder
		err := FetchAll(t.Context(), &progress)
		if said := fmt.Sprint(err, progress.String()); (err != nil) != (failing == 2019) || !strings.Contains(said, fmt.Sprint(failing, " is not on this computer")) {
			t.Errorf("without %d: %s", failing, said)
		}
		if _, err := datasets.UN().Revision(serving).Place("Togo").Year(1960).Population(); err != nil {
			t.Error(err)
		}
		if _, err := datasets.UN().Revision(failing).Place("Togo").Year(1960).Population(); !errors.Is(err, datasets.ErrNoWorld) {
			t.Errorf("got %v", err)
		}
	}
}
