package text

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/ergodic/ergodic/datasets/internal/rdata"
	"github.com/ergodic/ergodic/internal/notes"
)

// A table must start within these first lines and bytes.
const (
	headLines = 80
	headBytes = 1 << 20
)

// A Sheet is the text of one file, or of one sheet of a workbook. Its first
// lines can be looked at many times, and the whole read once.
type Sheet struct {
	Tab      string   // the sheet's name, in a workbook
	Encoding string   // that of the lines read so far
	Notes    []string // what was assumed in decoding

	Frame *rdata.Frame // its columns with their kinds, if it is an object of R's
	Known notes.List   // what that object's reader has to say of it

	declared Separator // by a "sep=" line, or by the user
	lines    Span      // those that are wanted
	head     []Line
	rest     *bufio.Scanner
	number   int

	chosenEncoding string // by the user, or ""
	undecoded      int    // a line that is not in that encoding, or 0

	copy    *Copy
	copying bool
	copied  []Line // in place of rest
}

// A Row is one record, its cells trimmed of spaces.
type Row struct {
	Line  int
	Cells []string
}

func newSheet(r io.Reader, chosenEncoding string) (*Sheet, error) {
	s := &Sheet{rest: bufio.NewScanner(r), chosenEncoding: chosenEncoding}
	s.rest.Buffer(make([]byte, bufferSize), MaxLine)
	s.rest.Split(anyLineEnd)
	s.fillHead()
	if len(s.head) > 0 {
		if sep, ok := declaredSeparator(s.head[0].Text); ok {
			s.declared = sep
			s.head = s.head[1:]
		}
	}
	return s, s.err()
}

// FromRows returns a sheet of rows that are split already.
func FromRows(rows []Row) *Sheet {
	s := &Sheet{declared: '\t'}
	for _, r := range rows {
		s.copied = append(s.copied, Line{r.Line, JoinCells(r.Cells)})
	}
	s.fillHead()
	return s
}

func (s *Sheet) fillHead() {
	for size := 0; len(s.head) < headLines && size < headBytes; {
		l, ok := s.next()
		if !ok {
			return
		}
		s.head = append(s.head, l)
		size += len(l.Text)
	}
}

// Apply keeps the chosen lines, and sets the chosen separator. Call it before the whole sheet is read.
func (s *Sheet) Apply(settings Settings) error {
	if s.Frame != nil && settings.Separator != 0 {
		return errors.New("a file of R's has no separator to choose")
	}
	if s.Frame == nil && s.Tab != "" && (settings.Separator != 0 || settings.Encoding != "") {
		return errors.New("a workbook has no separator or encoding to choose")
	}
	s.declared = cmp.Or(settings.Separator, s.declared)
	if settings.Lines == (Span{}) {
		return nil
	}
	s.lines = settings.Lines
	s.head = slices.DeleteFunc(s.head, func(l Line) bool { return !s.lines.Has(l.Number) })
	s.fillHead()
	if err := s.err(); err != nil || len(s.head) > 0 {
		return err
	}
	if s.number < s.lines.First {
		return fmt.Errorf("there is no line %d; the last is line %d", s.lines.First, s.number)
	}
	return errors.New("the chosen lines are empty")
}

func declaredSeparator(s string) (Separator, bool) {
	s = strings.NewReplacer(" ", "", `"`, "").Replace(strings.ToLower(s))
	if rest, ok := strings.CutPrefix(s, "sep="); ok && rest != "" && strings.Contains(",;|\t", rest[:1]) {
		return Separator(rest[0]), true
	}
	return 0, false
}

func (s *Sheet) err() error {
	if s.rest == nil {
		return nil
	}
	if s.undecoded > 0 {
		return fmt.Errorf("line %d is not in the encoding %s; choose another", s.undecoded, s.chosenEncoding)
	}
	if errors.Is(s.rest.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", s.number+1, MaxLine>>20)
	}
	return s.rest.Err()
}

// next returns the next wanted line that is neither blank nor a Markdown code fence.
func (s *Sheet) next() (Line, bool) {
	if len(s.copied) > 0 {
		l := s.copied[0]
		s.copied = s.copied[1:]
		return l, true
	}
	// After a failed read the scanner hands over half a line, which is no row.
	for s.rest != nil && s.undecoded == 0 && !s.lines.EndsBefore(s.number+1) && s.rest.Scan() && s.rest.Err() == nil {
		s.number++
		if !s.lines.Has(s.number) {
			continue
		}
		text := s.decodeLine(bytes.TrimPrefix(s.rest.Bytes(), []byte("\ufeff")))
		if t := strings.TrimSpace(text); t != "" && t != "\x1a" && !strings.HasPrefix(t, "```") {
			if s.copying {
				s.copy.add(Line{s.number, text})
			}
			return Line{s.number, text}, true
		}
	}
	return Line{}, false
}

func (s *Sheet) decodeLine(raw []byte) string {
	if s.chosenEncoding != "" && bytes.Contains(raw, []byte("\ufffd")) { // which a decoder writes for what it cannot read
		s.undecoded = s.number
	}
	if utf8.Valid(raw) {
		return string(raw)
	}
	if s.Notes == nil {
		s.Encoding = "Windows-1252"
		s.Notes = []string{fmt.Sprintf("line %d is not UTF-8, so the text is read as Windows-1252; if a name looks wrong, give the file's Encoding (or --encoding)", s.number)}
	}
	return fromCodePage(raw)
}

// fromCodePage keeps what is valid UTF-8 and reads other bytes as Windows-1252.
func fromCodePage(raw []byte) string {
	var b strings.Builder
	for len(raw) > 0 {
		r, n := utf8.DecodeRune(raw)
		if r == utf8.RuneError && n == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		b.WriteRune(r)
		raw = raw[n:]
	}
	return b.String()
}

// anyLineEnd splits at LF, CRLF and a lone CR.
func anyLineEnd(data []byte, atEOF bool) (int, []byte, error) {
	for from := 0; from < len(data); from += 512 {
		window := data[from:min(from+512, len(data))]
		end := bytes.IndexByte(window, '\n')
		if end >= 0 {
			window = window[:end]
		}
		if cr := bytes.IndexByte(window, '\r'); cr >= 0 {
			end = cr
		}
		if end < 0 {
			continue
		}
		end += from
		switch {
		case data[end] == '\r' && end+1 == len(data) && !atEOF:
			return 0, nil, nil
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			return end + 2, data[:end], nil
		}
		return end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// Top returns the first lines as one text, without quotation marks or separators at their ends, for a signature to be sought in.
func (s *Sheet) Top(lines int) string {
	var top []string
	for _, l := range s.head[:min(lines, len(s.head))] {
		top = append(top, strings.Trim(strings.ReplaceAll(l.Text[:min(len(l.Text), 4000)], `"`, ""), ",;|\t "))
	}
	return strings.Join(top, "\n")
}

// Head returns the first rows, as far as they can be split at sep.
func (s *Sheet) Head(sep Separator) []Row {
	var rows []Row
	// A row that cannot be split is reported when the whole sheet is read.
	_ = split(sep, s.replay(false), func(r Row) error {
		if !r.Empty() {
			rows = append(rows, r.Clone())
		}
		return nil
	})
	return rows
}

// Each calls f with every row that is not empty. The cells are valid only during the call.
func (s *Sheet) Each(sep Separator, f func(Row) error) error {
	return s.EachAsWritten(sep, func(r Row) error {
		if r.Empty() {
			return nil
		}
		return f(r)
	})
}

// EachAsWritten is [Sheet.Each] with the rows of empty cells too.
func (s *Sheet) EachAsWritten(sep Separator, f func(Row) error) error {
	if err := split(sep, s.replay(true), f); err != nil {
		return err
	}
	return s.err()
}

// A Line is a line of the file, with its number.
type Line struct {
	Number int
	Text   string
}

// Shown returns the text for a reader: no longer than a wide screen, and with an arrow for each tab.
func (l Line) Shown() string {
	const most = 160
	shown := []rune(strings.ReplaceAll(l.Text, "\t", " → "))
	if len(shown) > most {
		shown = append(shown[:most], '…')
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(shown))
}

// FirstLines returns the first n lines that are not blank, as they are written. n is at most 80.
func (s *Sheet) FirstLines(n int) []Line {
	return slices.Clone(s.head[:min(n, len(s.head))])
}

// Lines calls f with every line that is not blank.
func (s *Sheet) Lines(f func(number int, text string) error) error {
	next := s.replay(true)
	for l, ok := next(); ok; l, ok = next() {
		if err := f(l.Number, l.Text); err != nil {
			return err
		}
	}
	return s.err()
}

// replay returns a function that gives the first lines again, one at a time, and then the rest if whole is set.
func (s *Sheet) replay(whole bool) func() (Line, bool) {
	next := s.replayAsWritten(whole)
	warnings, sep := s.Warnings()
	if warnings == nil {
		return next
	}
	return func() (Line, bool) {
		l, ok := next()
		l.Text = withoutLastCell(l.Text, sep)
		return l, ok
	}
}

func (s *Sheet) replayAsWritten(whole bool) func() (Line, bool) {
	head := s.head
	return func() (Line, bool) {
		if len(head) > 0 {
			l := head[0]
			head = head[1:]
			return l, true
		}
		if whole {
			return s.next()
		}
		return Line{}, false
	}
}
