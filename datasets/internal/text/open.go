// Package text turns a file into rows of cells. It unpacks gzip, decodes the
// character set, accepts every kind of line end, and enforces the size limits.
// It streams: only the first lines of a file are held in memory.
package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ergodic/ergodic/datasets/internal/optional"
)

// The limits of size.
const (
	MaxBytes = 16 << 30 // of a file, packed or unpacked
	MaxLine  = 4 << 20
	MaxRatio = 200 // of unpacked to packed size, once past RatioGrace
	// RatioGrace is the unpacked size up to which any ratio is accepted.
	RatioGrace = 16 << 20
)

// CheckPacking refuses compressed data that unpacks to too much.
func CheckPacking(packed, unpacked int64) error {
	switch {
	case unpacked > MaxBytes:
		return fmt.Errorf("it holds more than the limit of %d GiB", MaxBytes>>30)
	case unpacked > RatioGrace && unpacked/MaxRatio > packed:
		return fmt.Errorf("it unpacks to more than %d times its size, which is the limit; if it really is a table, unpack it first", MaxRatio)
	}
	return nil
}

// Open calls each with the text of the file, or with every sheet of a workbook.
// Its errors leave the naming of the file to the caller.
func Open(path string, each func(*Sheet) error) error {
	f, err := os.Open(path)
	if err != nil {
		return withoutPath(err)
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return withoutPath(err)
	case info.IsDir():
		return errors.New("this is a folder; name the files in it")
	case info.Size() > MaxBytes:
		return CheckPacking(info.Size(), info.Size())
	}
	in := bufio.NewReader(f)
	if magic, _ := in.Peek(4); string(magic) == "PK\x03\x04" {
		if optional.Workbook == nil {
			return fmt.Errorf("to read a workbook, call xlsx.Open in place of datasets.Open, after this line: %s", optional.Import("xlsx"))
		}
		return optional.Workbook(path, func(tab string, cells io.Reader) error {
			s, err := newSheet(cells)
			if err != nil {
				return fmt.Errorf("sheet %q: %w", tab, err)
			}
			s.Tab, s.declared = tab, '\t'
			return each(s)
		})
	}
	s, err := Read(in)
	if err != nil {
		return err
	}
	return each(s)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Read starts to read text, which may be packed with gzip.
func Read(r io.Reader) (*Sheet, error) {
	packed := &meter{r: r}
	packed.source = packed
	in := bufio.NewReaderSize(packed, 64<<10)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		z, err := gzip.NewReader(in)
		if err != nil {
			return nil, damaged(err)
		}
		in = bufio.NewReaderSize(&meter{r: z, source: packed}, 64<<10)
	}
	start, _ := in.Peek(512)
	if err := refuseBinary(start); err != nil {
		return nil, err
	}
	s, err := newSheet(decode(in, start))
	if err != nil {
		return nil, err
	}
	if len(s.head) == 0 {
		return nil, errors.New("the file is empty")
	}
	return s, refuseMarkup(s.head)
}

// decode drops a byte-order mark and converts UTF-16, marked or not, to UTF-8.
func decode(in *bufio.Reader, start []byte) io.Reader {
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(start, []byte("\xff\xfe")), bytes.HasPrefix(start, []byte("\xfe\xff")):
	case len(start) >= 4 && start[0] != 0 && start[1] == 0 && start[3] == 0:
	case len(start) >= 4 && start[0] == 0 && start[1] != 0 && start[2] == 0:
		order = unicode.BigEndian
	default:
		return in
	}
	return transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
}

// meter counts what is read through it, and stops at the limits.
type meter struct {
	r      io.Reader
	n      int64
	source *meter // the meter of the packed bytes
	err    error
}

func (m *meter) Read(p []byte) (int, error) {
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.r.Read(p)
	m.n += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	if limit := CheckPacking(m.source.n, m.n); limit != nil {
		err = limit
	}
	m.err = err
	return n, err
}

func damaged(err error) error {
	return fmt.Errorf("the file is damaged or cut short (%w); download or save it again", withoutPath(err))
}
