// Package charset finds an encoding of text by its name.
package charset

import (
	"cmp"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// windowsNames are the numbers by which Windows knows the East Asian code pages.
var windowsNames = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// Find looks up a character set by any of its usual names.
func Find(name string) (encoding.Encoding, error) {
	lower := strings.ToLower(name)
	if found, err := htmlindex.Get(cmp.Or(windowsNames[lower], lower)); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("there is no encoding %q; some are utf-8, utf-16, windows-1252 (Western), windows-1250 (Central European), "+
		"windows-1251 (Cyrillic), cp949 (Korean), shift_jis (Japanese), gbk and big5 (Chinese)", name)
}
