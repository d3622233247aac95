package text

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"golang.org/x/text/encoding"

	"github.com/ergodic/ergodic/datasets/internal/charset"
	"github.com/ergodic/ergodic/datasets/internal/rdata"
)

// readR reads one object of a file of R's. The sheet has it as a frame, and its lines are those that write.csv would give.
func (r Reader) readR(in io.Reader) (*Sheet, error) {
	var chosen encoding.Encoding
	var err error
	if r.Encoding != "" {
		if chosen, err = charset.Find(r.Encoding); err != nil {
			return nil, err
		}
	}
	r.Limit = rdata.MaxBytes
	size := r.metered(in, nil)
	data, err := io.ReadAll(size)
	if err != nil {
		return nil, err
	}
	frame, err := rdata.Read(string(data), r.Object, chosen)
	if errors.Is(err, rdata.ErrDamaged) {
		err = damaged(err)
	}
	if err != nil {
		return nil, err
	}

	// A factor repeats its labels, so the lines too are held against the size of the file.
	s, err := newSheet(r.metered(&frameLines{frame: frame, mark: r.Decimal}, size), "")
	if err != nil {
		return nil, err
	}
	s.Frame = frame
	s.Tab = r.Object
	s.Known = frame.Notes
	s.declared = '\t'
	return s, nil
}

// frameLines writes a frame's lines as they are read.
type frameLines struct {
	frame   *rdata.Frame
	mark    byte // the decimal mark that the user gave, or 0
	written int  // how many lines, of which the first is the header
	pending string
}

func (f *frameLines) Read(p []byte) (int, error) {
	if f.pending == "" {
		if f.written > f.frame.Rows {
			return 0, io.EOF
		}
		line, err := f.line()
		if err != nil {
			return 0, err
		}
		f.pending = line + "\n"
		f.written++
	}
	n := copy(p, f.pending)
	f.pending = f.pending[n:]
	return n, nil
}

func (f *frameLines) line() (string, error) {
	cells := make([]string, len(f.frame.Columns))
	size := 0
	for j, c := range f.frame.Columns {
		switch row := f.written - 1; {
		case row < 0 && c.Unit != "":
			cells[j] = c.Name + " (" + c.Unit + ")"
		case row < 0:
			cells[j] = c.Name
		case c.Numbers != nil && !math.IsNaN(c.Numbers[row]):
			cells[j] = StoredNumber(strconv.FormatFloat(c.Numbers[row], 'f', -1, 64), f.mark)
		case c.Texts != nil && c.Texts[row] != "":
			cells[j] = c.Texts[row]
		default:
			cells[j] = "NA" // an empty place or year would be read as the one above
		}
		if size += len(cells[j]); size > MaxLine {
			return "", fmt.Errorf("row %d is longer than the limit of %d MiB", f.written, MaxLine>>20)
		}
	}
	return JoinCells(cells), nil
}
