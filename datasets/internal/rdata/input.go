package rdata

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/ergodic/ergodic/datasets/internal/charset"
)

// ErrDamaged is matched by the error for bytes that R did not write.
var ErrDamaged = errors.New("it is not as R writes it")

// An input is the bytes that are still to be read. After its first error it gives only zeros, which end every loop.
type input struct {
	rest string
	err  error

	native  encoding.Encoding // of the texts that state none; nil if that is UTF-8 or is not known
	guessed bool              // one of those was not UTF-8
}

func (in *input) fail(err error) {
	in.err = cmp.Or(in.err, err)
	in.rest = ""
}

func (in *input) damaged(format string, args ...any) {
	in.fail(fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...)))
}

func (in *input) bytes(n int) string {
	if n < 0 || n > len(in.rest) {
		in.damaged("it ends too soon")
		return ""
	}
	taken := in.rest[:n]
	in.rest = in.rest[n:]
	return taken
}

// bigEndian reads the first four of some bytes.
func bigEndian(b string) uint32 {
	return uint32(b[0])<<24 | uint32(b[1])<<16 | uint32(b[2])<<8 | uint32(b[3])
}

func (in *input) int() int {
	b := in.bytes(4)
	if b == "" {
		return 0
	}
	return int(int32(bigEndian(b)))
}

// length reads how many elements follow, each of at least so many bytes. It is never more than the rest of the file can fill.
func (in *input) length(each int) int {
	n := in.int()
	if n == -1 { // a long vector, whose length is in two halves
		n = in.int()<<32 | int(uint32(in.int()))
	}
	if n < 0 || n > len(in.rest)/each {
		in.damaged("a vector claims %d elements, and only %d bytes are left", n, len(in.rest))
		return 0
	}
	return n
}

func (in *input) integers() []float64 {
	values := make([]float64, in.length(4))
	b := in.bytes(4 * len(values))
	for i := range values {
		x := int32(bigEndian(b[4*i:]))
		values[i] = float64(x)
		if x == math.MinInt32 {
			values[i] = math.NaN()
		}
	}
	return values
}

func (in *input) doubles() []float64 {
	values := make([]float64, in.length(8))
	b := in.bytes(8 * len(values))
	for i := range values {
		values[i] = math.Float64frombits(uint64(bigEndian(b[8*i:]))<<32 | uint64(bigEndian(b[8*i+4:])))
	}
	return values
}

func (in *input) texts() []string {
	texts := make([]string, in.length(8))
	for i := range texts {
		flags := in.int()
		if flags&typeBits != charType || flags&hasAttributes != 0 {
			in.damaged("a vector of texts holds something else")
			return nil
		}
		texts[i] = in.text(flags)
	}
	return texts
}

// text reads one string, and converts it to UTF-8 from the encoding that its flags give, or else from that of the file.
func (in *input) text(flags int) string {
	const latin1, unicode, ascii = 1 << 14, 1 << 15, 1 << 18
	n := in.int()
	if n == -1 { // NA
		return ""
	}
	s := in.bytes(n)
	from := in.native
	switch {
	case flags&(unicode|ascii) != 0:
		return strings.ToValidUTF8(s, "\ufffd")
	case flags&latin1 != 0:
		from = charmap.Windows1252 // as R reads it
	case from == nil && utf8.ValidString(s):
		return s
	case from == nil:
		from, in.guessed = charmap.Windows1252, true
	}
	decoded, err := from.NewDecoder().String(s)
	if err != nil {
		in.fail(fmt.Errorf("a text is not in the file's encoding: %w", err))
	}
	return decoded
}

// nativeEncoding returns the encoding that R names in a file's header, or nil for UTF-8, ASCII and any that is not known.
func nativeEncoding(name string) encoding.Encoding {
	name = strings.ToLower(name)
	if name == "utf-8" || strings.Contains(name, "ascii") || strings.HasPrefix(name, "ansi_") {
		return nil
	}
	found, _ := charset.Find(name) // the texts are then read as if the file named none
	return found
}
