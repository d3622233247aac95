// Package text turns a file into rows of cells. It unpacks gzip, bzip2, xz and zip, decodes the
// character set, accepts every kind of line end, and enforces the size limits.
// It streams: only the first lines of a file are held in memory.
package text

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ergodic/ergodic/datasets/internal/charset"
	"github.com/ergodic/ergodic/datasets/internal/rdata"
)

// The limits of size.
const (
	MaxBytes = 16 << 30 // of a file, packed or unpacked
	MaxLine  = 4 << 20
	MaxRatio = 200 // of unpacked to packed size, once past RatioGrace
	// RatioGrace is the unpacked size up to which any ratio is accepted.
	RatioGrace = 16 << 20
)

const bufferSize = 64 << 10

// A Reader opens files. Its zero value is ready to use.
type Reader struct {
	Encoding string // "" to tell it from the file
	Decimal  byte   // the mark that the user gave, in which the numbers of a workbook are then written; or 0
	Limit    int64  // on the unpacked size, if that is to be lower than MaxBytes
	Object   string // the one to read of a file of R's, or ""
}

// CheckPacking refuses compressed data that unpacks to too much.
func CheckPacking(packed, unpacked int64) error { return Reader{}.checkSize(packed, unpacked) }

func (r Reader) checkSize(packed, unpacked int64) error {
	switch limit := cmp.Or(r.Limit, MaxBytes); {
	case unpacked > limit:
		return fmt.Errorf("it holds more than the limit of %d GiB", limit>>30)
	case unpacked > RatioGrace && unpacked/MaxRatio > packed:
		return fmt.Errorf("it unpacks to more than %d times its size, which is the limit; if it really is a table, unpack it first", MaxRatio)
	}
	return nil
}

// Open calls each with the text of the file, or with every sheet of a workbook.
// Its errors leave the naming of the file to the caller.
func (r Reader) Open(path string, each func(*Sheet) error) error {
	f, err := os.Open(path)
	if err != nil {
		return withoutPath(err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return withoutPath(err)
	}
	if info.IsDir() {
		return errors.New("this is a folder; name the files in it")
	}
	if err := r.checkSize(info.Size(), info.Size()); err != nil {
		return err
	}
	in := bufio.NewReader(f)
	if magic, _ := in.Peek(4); string(magic) == "PK\x03\x04" {
		return r.openZip(f, info.Size(), each)
	}
	s, err := r.Read(in, path)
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

// Read starts to read text, which may be packed. The path serves only for advice.
func (r Reader) Read(content io.Reader, path string) (*Sheet, error) {
	packed := r.metered(content, nil)
	in := bufio.NewReaderSize(packed, bufferSize)
	unpacked, err := unpack(in)
	if err != nil {
		return nil, damaged(err)
	}
	if unpacked != nil {
		in = bufio.NewReaderSize(r.metered(unpacked, packed), bufferSize)
	}
	return r.readUnpacked(in, path)
}

func (r Reader) readUnpacked(in *bufio.Reader, path string) (*Sheet, error) {
	start, _ := in.Peek(512)
	if rdata.Recognises(start) {
		return r.readR(in)
	}
	if err := refuseOtherFormat(start, path); err != nil {
		return nil, err
	}
	decoded, encoding, err := r.decode(in, start)
	if err != nil {
		return nil, err
	}
	s, err := newSheet(decoded, r.Encoding)
	if err != nil {
		return nil, err
	}
	s.Encoding = cmp.Or(s.Encoding, encoding)
	if len(s.head) == 0 {
		return nil, errors.New("the file is empty")
	}
	return s, refuseMarkup(s.head)
}

// decode converts the text to UTF-8 from the chosen encoding, or else from UTF-16, marked or not. It returns the encoding's name.
func (r Reader) decode(in *bufio.Reader, start []byte) (decoded io.Reader, name string, err error) {
	if r.Encoding != "" {
		chosen, err := charset.Find(r.Encoding)
		if err != nil {
			return nil, "", err
		}
		return transform.NewReader(in, unicode.BOMOverride(chosen.NewDecoder())), r.Encoding, nil
	}
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(start, []byte("\xff\xfe")), bytes.HasPrefix(start, []byte("\xfe\xff")):
	case len(start) >= 4 && start[0] != 0 && start[1] == 0 && start[3] == 0:
	case len(start) >= 4 && start[0] == 0 && start[1] != 0 && start[2] == 0:
		order = unicode.BigEndian
	default:
		return in, "UTF-8", nil
	}
	return transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder()), "UTF-16", nil
}

// meter counts what is read through it, and stops at the limits.
type meter struct {
	r      io.Reader
	n      int64
	packed *meter // the meter of the packed bytes, which may be itself
	limits Reader
	err    error
}

// metered puts a meter on some content. packed is nil unless the content is unpacked from another meter's.
func (r Reader) metered(content io.Reader, packed *meter) *meter {
	m := &meter{r: content, limits: r}
	m.packed = cmp.Or(packed, m)
	return m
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
	if limit := m.limits.checkSize(m.packed.n, m.n); limit != nil {
		err = limit
	}
	m.err = err
	return n, err
}

// ErrDamaged is matched by the error for a file that cannot be read to its end.
var ErrDamaged = errors.New("damaged or cut short")

func damaged(err error) error {
	if errors.Is(err, ErrDamaged) {
		return err
	}
	return fmt.Errorf("the file is %w (%w); download or save it again", ErrDamaged, withoutPath(err))
}
