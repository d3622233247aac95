package datasets

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/charset"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/refusal"
)

// A Setting says something of a file's form, to [ReadTable], [FirstLines] or [Source.Settings].
type Setting struct {
	form    text.Settings
	sheet   string
	decimal byte
}

// String says what the setting is.
func (s Setting) String() string {
	var said []string
	say := func(given bool, format string, args ...any) {
		if given {
			said = append(said, fmt.Sprintf(format, args...))
		}
	}
	form := s.form
	say(s.sheet != "", "the sheet %q", s.sheet)
	say(form.Lines != text.Span{}, "lines %v", form.Lines)
	say(form.Columns != text.Span{}, "columns %v", form.Columns)
	say(form.HasHeaderRows, "%d rows of header", form.HeaderRows)
	say(form.Encoding != "", "the encoding %s", form.Encoding)
	say(form.Separator != 0, "%s between the cells", form.Separator.Name())
	say(s.decimal != 0, "the decimal mark %q", string(s.decimal))
	say(form.Missing != nil, "%q for no value", form.Missing)
	return cmp.Or(strings.Join(said, ", "), "no setting")
}

// combine returns all that some settings say. A later one wins.
func combine(settings []Setting) (all Setting) {
	for _, s := range settings {
		all.form = all.form.With(s.form)
		all.sheet = cmp.Or(s.sheet, all.sheet)
		all.decimal = cmp.Or(s.decimal, all.decimal)
	}
	return all
}

// Lines keeps the lines from first to last, the header among them. They count from 1, as
// [FirstLines] numbers them. A last of 0 is the end of the file.
func Lines(first, last int) Setting {
	if first < 1 || last != 0 && last < first {
		panic(refusal.New("datasets", "Lines needs a first line of 1 or more, and a last that is no earlier or is 0 for the end; it has %d and %d", first, last))
	}
	return Setting{form: text.Settings{Lines: text.Span{First: first, Last: last}}}
}

// Cells keeps a range as a spreadsheet writes it, the header included: "B5:F40", or "B:F" for whole columns.
// In a text file, A is the first cell of a line.
func Cells(cellRange string) Setting {
	parts := regexp.MustCompile(`^([A-Z]{1,3})(\d{0,9}):([A-Z]{1,3})(\d{0,9})$`).FindStringSubmatch(strings.ToUpper(cellRange))
	if parts == nil {
		panic(refusal.New("datasets", `a range of cells is written as "B5:F40" or "B:F", not %q`, cellRange))
	}
	firstLine, _ := strconv.Atoi(parts[2]) // 0 if it is left out
	lastLine, _ := strconv.Atoi(parts[4])
	lines := text.Span{First: firstLine, Last: lastLine}
	columns := text.Span{First: columnNumber(parts[1]), Last: columnNumber(parts[3])}
	if lines.EndsBefore(lines.First) || columns.EndsBefore(columns.First) {
		panic(refusal.New("datasets", "the range %q ends before it begins", cellRange))
	}
	return Setting{form: text.Settings{Lines: lines, Columns: columns}}
}

// columnNumber returns 1 for A, and 27 for AA.
func columnNumber(letters string) (number int) {
	for _, letter := range letters {
		number = 26*number + int(letter-'A') + 1
	}
	return number
}

// HeaderRows says how many rows the header has. With 0, the columns are named "#1", "#2" and so on.
// Several are merged: "Females" over "lx" becomes "Females lx".
func HeaderRows(n int) Setting {
	if n < 0 {
		panic(refusal.New("datasets", "a header has 0 or more rows, not %d", n))
	}
	return Setting{form: text.Settings{HeaderRows: n, HasHeaderRows: true}}
}

// Sheet picks one sheet of a workbook, or one object of a file of R's.
func Sheet(name string) Setting { return Setting{sheet: name} }

// Encoding names the character set, such as "windows-1250", "windows-1251", "cp949", "shift_jis" or "gbk".
// Without it a file is read as UTF-8 or UTF-16, or else as Windows-1252.
func Encoding(name string) Setting {
	if _, err := charset.Find(name); err != nil {
		panic(refusal.New("datasets", "%v", err))
	}
	return Setting{form: text.Settings{Encoding: name}}
}

// Separator gives the character between cells, such as ";" or "\t". A space stands for any run of spaces.
func Separator(character string) Setting {
	if len(character) != 1 || character == `"` || character[0] < ' ' && character != "\t" || character[0] > '~' {
		panic(refusal.New("datasets", `the separator is one character, such as "," or "\t", not %q`, character))
	}
	return Setting{form: text.Settings{Separator: text.Separator(character[0])}}
}

// Decimal gives the decimal mark, "." or ",". The other of the two may then mark off thousands.
func Decimal(mark string) Setting {
	if mark != "." && mark != "," {
		panic(refusal.New("datasets", `the decimal mark is "." or ",", not %q`, mark))
	}
	return Setting{decimal: mark[0]}
}

// Missing gives the file's own marks for no value, such as "x" or "-999". Among numbers, an empty
// cell and the usual marks are always missing: NA, NaN, N/A, null, a dash, a colon, and one to three dots.
func Missing(marks ...string) Setting {
	return Setting{form: text.Settings{Missing: slices.Clone(marks)}}
}
