package gonb

import (
	"fmt"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// GoNB crashes on a request that lacks a field, on a command with nothing after its % or !, on a few commands with an
// empty argument, on several lines that stand for main, and on a line directive. It loops for ever if it is asked for
// help at a place that has no name before it. So it is never sent what a user typed, but what this file makes of that.

// EmptyMain is the Go of a cell for which GoNB only has to build and run something.
const EmptyMain = "func main() {}"

// Code returns a cell that has some Go, with every line where it was, and then some commands.
func Code(source string, commands []Command) string {
	lines := []string{hidden(source)}
	for _, c := range commands {
		lines = append(lines, c.line())
	}
	return strings.Join(lines, "\n")
}

// Refusal says why a command cannot be given to GoNB, or is "".
func Refusal(c Command) string {
	switch name := c.Name(); {
	case name == "%%script" && len(c.Words) == 1:
		return "%%script needs the name of a program"
	case c.TakesCell() || slices.Contains([]string{"%cd", "%capture", "%track", "%untrack"}, name):
		if slices.Contains(c.Words, "") {
			return fmt.Sprintf("%s cannot take an empty name", name)
		}
	}
	return ""
}

var takenByGoNB = regexp.MustCompile(`(?m)^(%|!|//gonb:|package)|(/[/*]line )`)

// hidden puts something into each line of Go that GoNB would take for a command, drop as a package clause,
// or count by a directive.
func hidden(code string) string {
	for _, found := range slices.Backward(takenByGoNB.FindAllStringSubmatchIndex(code, -1)) {
		at := found[0]
		if isDirective := found[4] >= 0; isDirective {
			at += len("//")
		}
		added := " "
		if endsInRawString(code[:at]) {
			added = "`+`"
		}
		code = code[:at] + added + code[at:]
	}
	return code
}

// endsInRawString reports whether some Go stops inside a `raw string`.
func endsInRawString(code string) (ends bool) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), func(_ token.Position, message string) {
		ends = ends || message == "raw string literal not terminated"
	}, 0)
	for {
		if _, tok, _ := s.Scan(); tok == token.EOF {
			return ends
		}
	}
}

// ExecuteRequest returns the content of a request to run a cell, with every field that GoNB reads.
func ExecuteRequest(code string, silent, counts, allowsInput bool) map[string]any {
	return map[string]any{"code": code, "silent": silent, "store_history": counts, "allow_stdin": allowsInput}
}

// CompleteRequest returns the content of a request for Tab, at an index in some Go.
func CompleteRequest(source string, cursor int) map[string]any {
	code := hidden(source)
	before := code[:min(len(hidden(source[:cursor])), len(code))]
	return map[string]any{"code": code, "cursor_pos": utf16Length(before)}
}

// InspectRequest returns the content of a request for help, at an index in some Go.
// It moves the cursor onto the name that is meant, and returns nil if there is none.
func InspectRequest(source string, cursor int) map[string]any {
	at, found := nameNear(source, cursor)
	if !found {
		return nil
	}
	request := CompleteRequest(source, at)
	request["detail_level"] = 0
	if code := hidden(source); !startsName(code[min(len(hidden(source[:at])), len(code)):]) {
		request["cursor_pos"] = request["cursor_pos"].(int) + len(" ") // the name was hidden
	}
	return request
}

// HelpRequest returns the content of a request for GoNB's help on its commands.
func HelpRequest() map[string]any {
	return map[string]any{"code": "%help", "cursor_pos": 1, "detail_level": 0}
}

func startsName(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r) || r == '_'
}

// nameNear returns where a name starts: the one at the cursor, or else that of the function whose brackets the cursor
// is in or just after, or else the last one before it on its line.
func nameNear(source string, cursor int) (at int, found bool) {
	const none = -1
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, 0)
	var calls []int // the name before each bracket that is open
	last, previous := none, none
	for {
		pos, tok, word := s.Scan()
		start := file.Offset(pos)
		if tok == token.IDENT && start <= cursor && cursor < start+len(word) {
			return start, true
		}
		if tok == token.EOF || start >= cursor {
			break
		}
		switch tok {
		case token.IDENT:
			last = start
		case token.LPAREN, token.LBRACE:
			calls = append(calls, previous)
			if tok == token.LBRACE {
				calls[len(calls)-1] = none
			}
		case token.RPAREN, token.RBRACE:
			if n := len(calls) - 1; n >= 0 {
				last, calls = calls[n], calls[:n]
			}
		}
		previous = none
		if tok == token.IDENT {
			previous = start
		}
	}
	if n := len(calls) - 1; n >= 0 && calls[n] != none {
		return calls[n], true
	}
	return last, last != none && !strings.Contains(source[last:cursor], "\n")
}

// Column mends the column of a place that GoNB gives to gopls. GoNB counts bytes, and gopls counts as UTF-16 does.
func Column(text string, line, bytes int) int {
	lines := strings.Split(text, "\n")
	if line < 0 || line >= len(lines) || bytes < 0 || bytes > len(lines[line]) {
		return bytes
	}
	return utf16Length(lines[line][:bytes])
}

func utf16Length(s string) int { return len(utf16.Encode([]rune(s))) }
