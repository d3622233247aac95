package text

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"strings"

	"github.com/ulikunitz/xz"
)

// unpack returns a reader of what some packed bytes hold, or nil if they are not packed.
func unpack(in *bufio.Reader) (io.Reader, error) {
	peeked, _ := in.Peek(64)
	switch start := string(peeked); {
	case strings.HasPrefix(start, "\x1f\x8b"):
		return gzip.NewReader(in)
	case strings.HasPrefix(start, "BZh") && len(start) > 10 && start[4:10] == "1AY&SY":
		return bzip2.NewReader(in), nil
	case strings.HasPrefix(start, "\xfd7zXZ\x00"):
		if asksTooMuch(start) {
			return nil, errors.New("it asks for more memory than xz ever does")
		}
		return xz.NewReader(in)
	}
	return nil, nil
}

// asksTooMuch reports an xz file whose first block wants a dictionary of over 128 MiB, which the decoder would allocate at once.
// The strongest setting of xz uses 64 MiB.
func asksTooMuch(start string) bool {
	const lzma2Filter, largest = "\x21\x01", 30 // the size is 4 KiB times 2 to half of its code
	_, rest, found := strings.Cut(start[min(len(start), 14):], lzma2Filter)
	return found && rest != "" && rest[0] > largest && rest[0] <= 40
}
