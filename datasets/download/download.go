// Package download fetches the tables of UN World Population Prospects 2019 and 2024,
// about 19 MB, and keeps them in the cache where datasets.UN finds them. It is
// apart from package datasets because net/http is slow to link, which every
// notebook cell would otherwise pay for.
package download

import (
	"cmp"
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
	optional.Download = func(revision int) error { return fetch(context.Background(), os.Stderr, wpp.Of(revision), nil) }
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

// Fetch is [FetchAll] for the revision of 2019 alone, and a cache that has the six tables of its women intact is enough.
func Fetch(ctx context.Context, progress io.Writer) error {
	r := wpp.Revisions[0]
	all := origin.files(r)
	return fetch(ctx, progress, r, all[min(len(r.Least()), len(all)):])
}

// FetchAll downloads each revision, unless the cache has it intact or the
// environment variable ERGODIC_WPP leads to it. Each file must match a
// pinned SHA-256, and the cache gets all of a revision or none. Progress is a bar in a
// notebook, and elsewhere a line for each file on progress.
//
// If one revision fails, the other is still fetched. The error is that of 2019, which datasets.UN gives by default;
// a failure of 2024 is a warning on progress, and an error only once that revision is asked for.
//
// When ERGODIC_DOWNLOAD is 0, as under "ergodic run" without --download, it
// downloads nothing. Either error matches datasets.ErrNoWorld.
func FetchAll(ctx context.Context, progress io.Writer) error {
	err := fetch(ctx, progress, wpp.Revisions[0], nil)
	for _, r := range wpp.Revisions[1:] {
		if ctx.Err() != nil {
			break
		}
		if failure := fetch(ctx, progress, r, nil); failure != nil {
			_, _ = fmt.Fprintf(progress, "Warning: %v.\n", failure)
		}
	}
	return cmp.Or(err, ctx.Err())
}

// fetch downloads all that the cache lacks of a revision, unless all of that can be spared.
func fetch(ctx context.Context, progress io.Writer, r *wpp.Revision, spare []wpp.File) error {
	if named := os.Getenv("ERGODIC_WPP"); named != "" && r.Near(named) != "" {
		return nil
	}
	cache, err := r.Cache()
	if err != nil {
		return err
	}
	tree := files.Tree{}
	var wanted []wpp.File
	for _, f := range origin.files(r) {
		if data, err := os.ReadFile(filepath.Join(cache, f.Name)); err != nil || !genuine(f, data) {
			wanted = append(wanted, f)
		}
	}
	if !slices.ContainsFunc(wanted, func(f wpp.File) bool { return !slices.Contains(spare, f) }) {
		return nil
	}
	if os.Getenv("ERGODIC_DOWNLOAD") == "0" {
		return fmt.Errorf(`%w, and downloads are off (ERGODIC_DOWNLOAD is 0); allow one with "ergodic run --download" and that variable unset, or set ERGODIC_WPP to a folder that has it`, r.Absent(datasets.ErrNoWorld))
	}
	bar := display.NewProgress("Downloading "+r.Title(), len(wanted))
	for i, f := range wanted {
		if !display.InNotebook() {
			_, _ = fmt.Fprintf(progress, "Downloading %s: %s (%d of %d)\n", r.Title(), f.Name, i+1, len(wanted))
		}
		tree[f.Name], err = origin.get(ctx, f)
		if err != nil {
			return fmt.Errorf("%w, and %s could not be downloaded: %w. Try again later, or save the files of the R package %s, such as this one from %s, in a folder and name it in ERGODIC_WPP",
				r.Absent(datasets.ErrNoWorld), f.Name, err, r.Package(), f.Address)
		}
		bar.Set(i + 1)
	}
	return tree.Install(cache)
}

type server struct {
	files   func(*wpp.Revision) []wpp.File
	timeout time.Duration // for each file
}

var origin = server{files: (*wpp.Revision).All, timeout: 2 * time.Minute}

// maxFile is several times the size of the largest table.
const maxFile = 16 << 20

func (s server) get(ctx context.Context, f wpp.File) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, f.Address+f.Name, nil)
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
