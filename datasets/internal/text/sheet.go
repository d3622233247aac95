package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A table must start within these first lines and bytes.
const (
	headLines = 80
	headBytes = 1 << 20
)

// A Sheet is the text of one file, or of one sheet of a workbook. Its first
// lines can be looked at many times, and the whole read once.
type Sheet struct {
	Tab   string   // the sheet's name, in a workbook
	Notes []string // what was assumed in decoding

	declared Separator // by a "sep=" line
	head     []line
	rest     *bufio.Scanner
	number   int

	copy    *Copy
	copying bool
	copied  []line // in place of rest
}

type line struct {
	number int
	text   string
}

// A Row is one record, its cells trimmed of spaces.
type Row struct {
	Line  int
	Cells []string
}

func newSheet(r io.Reader) (*Sheet, error) {
	s := &Sheet{rest: bufio.NewScanner(r)}
	s.rest.Buffer(make([]byte, 64<<10), MaxLine)
	s.rest.Split(anyLineEnd)
	for size := 0; len(s.head) < headLines && size < headBytes; {
		l, ok := s.next()
		if !ok {
			break
		}
		if sep, ok := declaredSeparator(l.text); ok && len(s.head) == 0 {
			s.declared = sep
			continue
		}
		s.head = append(s.head, l)
		size += len(l.text)
	}
	return s, s.err()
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
	if errors.Is(s.rest.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", s.number+1, MaxLine>>20)
	}
	return s.rest.Err()
}

// next returns the next line that is neither blank nor a Markdown code fence.
func (s *Sheet) next() (line, bool) {
	if len(s.copied) > 0 {
		l := s.copied[0]
		s.copied = s.copied[1:]
		return l, true
	}
	// After a failed read the scanner hands over half a line, which is no row.
	for s.rest != nil && s.rest.Scan() && s.rest.Err() == nil {
		s.number++
		raw := bytes.TrimPrefix(s.rest.Bytes(), []byte("\ufeff"))
		text := string(raw)
		if !utf8.ValidString(text) {
			text = fromCodePage(raw)
			if s.Notes == nil {
				s.Notes = []string{fmt.Sprintf("line %d is not UTF-8, so the text is read as Windows-1252; if a name looks wrong, save the file as UTF-8", s.number)}
			}
		}
		if t := strings.TrimSpace(text); t != "" && t != "\x1a" && !strings.HasPrefix(t, "```") {
			if s.copying {
				s.copy.add(line{s.number, text})
			}
			return line{s.number, text}, true
		}
	}
	return line{}, false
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

// Separators lists the separators that the text may use, the likeliest first.
func (s *Sheet) Separators() []Separator {
	if s.declared != 0 {
		return []Separator{s.declared}
	}
	return []Separator{'\t', ';', '|', ',', Spaces, Gaps}
}

// Top returns the first lines as one text, without quotation marks or separators at their ends, for a signature to be sought in.
func (s *Sheet) Top(lines int) string {
	var top []string
	for _, l := range s.head[:min(lines, len(s.head))] {
		top = append(top, strings.Trim(strings.ReplaceAll(l.text[:min(len(l.text), 4000)], `"`, ""), ",;|\t "))
	}
	return strings.Join(top, "\n")
}

// Head returns the first rows, as far as they can be split at sep.
func (s *Sheet) Head(sep Separator) []Row {
	var rows []Row
	// A row that cannot be split is reported when the whole sheet is read.
	_ = split(sep, s.replay(false), func(r Row) error {
		rows = append(rows, r.Clone())
		return nil
	})
	return rows
}

// Each calls f with every row that is not empty. The cells are valid only
// during the call.
func (s *Sheet) Each(sep Separator, f func(Row) error) error {
	if err := split(sep, s.replay(true), f); err != nil {
		return err
	}
	return s.err()
}

// Lines calls f with every line that is not blank.
func (s *Sheet) Lines(f func(number int, text string) error) error {
	next := s.replay(true)
	for l, ok := next(); ok; l, ok = next() {
		if err := f(l.number, l.text); err != nil {
			return err
		}
	}
	return s.err()
}

// replay returns a function that gives the first lines again, one at a time, and then the rest if whole is set.
func (s *Sheet) replay(whole bool) func() (line, bool) {
	next := s.replayAsWritten(whole)
	warnings, sep := s.Warnings()
	if warnings == nil {
		return next
	}
	return func() (line, bool) {
		l, ok := next()
		l.text = withoutLastCell(l.text, sep)
		return l, ok
	}
}

func (s *Sheet) replayAsWritten(whole bool) func() (line, bool) {
	head := s.head
	return func() (line, bool) {
		if len(head) > 0 {
			l := head[0]
			head = head[1:]
			return l, true
		}
		if whole {
			return s.next()
		}
		return line{}, false
	}
}
