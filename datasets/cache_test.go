//go:build unix

package datasets_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/internal/cellmode"
)

func TestWhatACellChoseIsKeptAndNeverStale(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("ERGODIC_CACHE", cache)
	var text strings.Builder
	text.WriteString("place,year,age,women\n")
	for place := range 2000 {
		text.WriteString(rowsOf(fmt.Sprint("P", place, ",2020,%s,%g"), women))
	}
	path := save(t, "large.csv", text.String())
	// A file is not cached in the instant after it has changed.
	settle := func() { time.Sleep(100 * time.Millisecond) }
	census := func(place string) []float64 { return must(datasets.Open(path).Place(place).Census())(t).Values() }
	entries := func() []os.DirEntry {
		entries, _ := os.ReadDir(filepath.Join(cache, "chosen"))
		return entries
	}
	settle()
	if census("P1999"); len(entries()) != 0 {
		t.Fatal("a program that is no prepared cell wrote to the cache")
	}
	cellmode.Version = "test"
	defer func() { cellmode.Version = "" }()

	fresh := datasets.Open(path).Place("P1999").Reading().String()
	entry := filepath.Join(cache, "chosen", entries()[0].Name())
	written := must(os.Stat(entry))(t)
	wantNear(t, "from the cache", census("P1999"), women, 0)
	if again := datasets.Open(path).Place("P1999").Reading().String(); again != fresh || !os.SameFile(written, must(os.Stat(entry))(t)) {
		t.Errorf("it was read again, or otherwise:\n%s", again)
	}
	for range 2 {
		_, err := datasets.Open(path).Census()
		wantError(t, err, "choose one place", "2000 in all")
	}

	if err := os.Truncate(entry, written.Size()-1); err != nil {
		t.Fatal(err)
	}
	wantNear(t, "after damage to the cache", census("P1999"), women, 0)

	// The size and the time of modification stay as they were.
	before := must(os.Stat(path))(t).ModTime()
	if err := errors.Join(os.WriteFile(path, []byte(edit(text.String(), "P1999,2020,0-4,12500", "P1999,2020,0-4,12501")), 0o600), os.Chtimes(path, before, before)); err != nil {
		t.Fatal(err)
	}
	for range 3 {
		wantWithin(t, "the changed count", census("P1999")[0], 12501, 0)
		settle()
	}
}
