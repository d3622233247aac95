// Package download fetches the tables of UN World Population Prospects 2019,
// about 8 MB, and keeps them in the cache where datasets.UN finds them. It is
// apart from package datasets because net/http is slow to link, which every
// notebook cell would otherwise pay for.
package download

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/wpp"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/files"
)

func init() {
	optional.Download = func() error { return All() }
}

// World returns what datasets.World does, after calling Fetch.
//
// Deprecated: Call [All], and then use datasets.UN.
func World() ([]*demog.Population, error) {
	if err := Fetch(context.Background(), os.Stderr); err != nil {
		return nil, err
	}
	return datasets.World("") //nolint:staticcheck // the two were released, and deprecated, together
}

// All downloads the tables for datasets.UN, unless they are here already. It is [FetchAll], for a notebook.
func All() error { return FetchAll(context.Background(), os.Stderr) }

// Fetch is [FetchAll], but a cache that has the six tables of the women intact is enough.
func Fetch(ctx context.Context, progress io.Writer) error {
	return fetch(ctx, progress, wpp.All[len(wpp.Files):])
}

// FetchAll downloads the tables, unless the cache has them intact or the
// environment variable ERGODIC_WPP names a folder of them. Each file must match a
// pinned SHA-256, and the cache gets all of them or none. Progress is a bar in a
// notebook, and elsewhere a line for each file on progress.
//
// When ERGODIC_DOWNLOAD is 0, as under "ergodic run" without --download, it
// downloads nothing and returns an error that matches datasets.ErrNoWorld.
func FetchAll(ctx context.Context, progress io.Writer) error { return fetch(ctx, progress, nil) }

// fetch downloads all that the cache lacks, unless all of that can be spared.
func fetch(ctx context.Context, progress io.Writer, spare []wpp.File) error {
	if os.Getenv("ERGODIC_WPP") != "" {
		return nil
	}
	cache, err := wpp.Cache()
	if err != nil {
		return err
	}
	tree := files.Tree{}
	var wanted []wpp.File
	for _, f := range origin.files {
		if data, err := os.ReadFile(filepath.Join(cache, f.Name)); err != nil || !genuine(f, data) {
			wanted = append(wanted, f)
		}
	}
	if !slices.ContainsFunc(wanted, func(f wpp.File) bool { return !slices.Contains(spare, f) }) {
		return nil
	}
	if os.Getenv("ERGODIC_DOWNLOAD") == "0" {
		return fmt.Errorf(`%w, and downloads are off (ERGODIC_DOWNLOAD is 0); allow one with "ergodic run --download" and that variable unset, or set ERGODIC_WPP to a folder that has it`, datasets.ErrNoWorld)
	}
	bar := display.NewProgress("Downloading World Population Prospects 2019", len(wanted))
	for i, f := range wanted {
		if !display.InNotebook() {
			_, _ = fmt.Fprintf(progress, "Downloading World Population Prospects 2019: %s (%d of %d)\n", f.Name, i+1, len(wanted))
		}
		tree[f.Name], err = origin.get(ctx, f)
		if err != nil {
			return fmt.Errorf("%w, and %s could not be downloaded: %w. Try again later, or save the files from %s in a folder and name it in ERGODIC_WPP",
				datasets.ErrNoWorld, f.Name, err, origin.address)
		}
		bar.Set(i + 1)
	}
	return tree.Install(cache)
}

type server struct {
	address string
	files   []wpp.File
	timeout time.Duration // for each file
}

var origin = server{
	address: "https://raw.githubusercontent.com/cran/wpp2019/a1693cc46274ad5905bd93327e988f91692fb4da/data/",
	files:   wpp.All,
	timeout: 2 * time.Minute,
}

// maxFile is several times the size of the largest table.
const maxFile = 16 << 20

func (s server) get(ctx context.Context, f wpp.File) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.address+f.Name, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, s.plain(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, maxFile))
	if err != nil {
		return nil, s.plain(err)
	}
	if !genuine(f, data) {
		return nil, errors.New("what arrived does not have the expected SHA-256; the network may want you to log in")
	}
	return data, nil
}

func (s server) plain(err error) error {
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("it did not arrive within %v", s.timeout)
	case errors.Is(err, context.Canceled):
		return err
	}
	return fmt.Errorf("the connection failed, so you may be offline (%w)", err)
}

func genuine(f wpp.File, data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.SHA256
}
