package table

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
)

// Each cell of a notebook is a new program, and would parse a large file again. So a prepared cell keeps
// what it chose from one: the first lines and the chosen rows. All else is worked out afresh from those.
const (
	largeFile  = 256 << 10
	cacheLimit = 256 << 20
)

// A source is one sheet, with the result of its scan once that is known.
type source struct {
	*text.Sheet
	tidied  *Tidied // the table that it was written from, or nil
	scanned *scanned
	failed  bool // its scan did
}

// kept is a source, as it is kept.
type kept struct {
	Copy    *text.Copy
	Scanned *scanned
}

// openCached opens a file, from the cache where the same choices were made of the same file.
func openCached(path string, choices Choices, each func(*source)) error {
	files.MarkInput(path)
	stamp := ""
	cache, err := files.Cache()
	chosen := choices.of(path, "")
	form := chosen.Form
	cutsLines := slices.ContainsFunc(choices, func(c Choice) bool { return c.Form.ChangeCells() || c.Form.Lines != text.Span{} })
	if cellmode.Version != "" && err == nil && !cutsLines {
		stamp = stampOf(path)
	}
	store := files.Store{Dir: filepath.Join(cache, "chosen"), Limit: cacheLimit}
	key := fmt.Sprintf("%s %s %q %#v %v", cellmode.Version, stamp, path, choices, optional.Workbook != nil)
	var sheets []kept
	if stamp != "" {
		if data, ok := store.Get(key); ok && gob.NewDecoder(bytes.NewReader(data)).Decode(&sheets) == nil {
			for _, k := range sheets {
				each(&source{Sheet: k.Copy.Sheet(), scanned: k.Scanned})
			}
			return nil
		}
	}
	sheets, whole := nil, stamp != ""
	err = text.Reader{Encoding: form.Encoding, Decimal: chosen.Decimal, Object: chosen.Sheet}.Open(path, func(sheet *text.Sheet) error {
		s := &source{Sheet: sheet}
		if whole {
			s.StartCopy()
		}
		each(s)
		if whole {
			sheets = append(sheets, kept{s.Copy(), s.scanned})
			whole = s.Copy() != nil && !s.failed
		}
		return nil
	})
	var data bytes.Buffer
	if err == nil && whole && stampOf(path) == stamp && gob.NewEncoder(&data).Encode(sheets) == nil {
		store.Put(key, data.Bytes())
	}
	return err
}
