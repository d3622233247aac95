package cellprep

import (
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
)

// This file reads the text of a cell, before GoNB has seen it.

// A Text is a cell's text in three layers. Each has spaces where the others have characters, so every place stays where it was.
type Text struct {
	Commands     string // GoNB's lines, which start with % or !
	Declarations string // of imports, constants, types and functions
	Statements   string // the rest, var included

	// IsPlain says that the cell has a statement and no main function, which GoNB would refuse.
	IsPlain bool

	mainLine int // the index of the line %%, or -1
}

// CellName is the file name under which the compiler and the runtime know a cell.
func CellName(number int) string { return fmt.Sprintf("cell_%d.go", number) }

type layer int

const (
	statementLayer layer = iota
	declarationLayer
	commandLayer
)

// ReadText divides a cell. It needs no more than Go's tokens, so the cell may be half written.
func ReadText(cell string) Text {
	if t := readText(cell, true); t.IsPlain {
		return t
	}
	return readText(cell, false)
}

// readText divides a cell. GoNB takes a line for a command even inside a raw string, and only a plain cell is spared that.
func readText(cell string, knowsStrings bool) Text {
	t := Text{mainLine: -1}
	layers := make([]layer, len(cell))
	hasMain := t.markCommands(cell, layers, knowsStrings)

	code := []byte(cell)
	for i := range code {
		if layers[i] == commandLayer && code[i] != '\n' {
			code[i] = ' '
		}
	}
	parts := topLevelParts(code)
	for _, part := range parts {
		switch {
		case part.startsWith(token.FUNC, token.IDENT) && part.words[1] == "main":
			hasMain = true
		case part.isDeclaration():
			for i := part.from; i < part.to; i++ {
				layers[i] = max(layers[i], declarationLayer)
			}
		case !part.startsWith(token.VAR):
			t.IsPlain = true
		}
	}
	t.IsPlain = t.IsPlain && !hasMain
	t.Commands = only(cell, layers, commandLayer)
	t.Declarations = only(cell, layers, declarationLayer)
	t.Statements = only(cell, layers, statementLayer)
	if t.IsPlain {
		t.Declarations = importsFirst(t.Declarations)
	}
	return t
}

// importsFirst moves an import that follows another declaration, which Go forbids, to the start of that one's line.
func importsFirst(declarations string) string {
	code := []byte(declarations)
	first, moved := -1, ""
	for _, part := range topLevelParts(code) {
		if !part.startsWith(token.IMPORT) && !part.startsWith(token.PACKAGE) && first < 0 {
			first = part.from
		}
		if first < 0 || !part.startsWith(token.IMPORT) {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), "", "package main;"+declarations[part.from:part.to], parser.ImportsOnly)
		if err != nil {
			return declarations
		}
		for _, spec := range file.Imports {
			moved += newImportSpec(spec).String() + "; "
		}
		Blank(code[part.from:part.to])
	}
	return string(slices.Insert(code, max(first, 0), []byte(moved)...))
}

// markCommands finds GoNB's lines, and reports whether one of them makes this a cell of GoNB's own kind.
func (t *Text) markCommands(cell string, layers []layer, knowsStrings bool) (hasMain bool) {
	at, continued := 0, false
	for i, line := range strings.SplitAfter(cell, "\n") {
		command := strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "//gonb:")
		isCommand := len(command) > 1 && (command[0] == '%' || command[0] == '!')
		if isCommand && knowsStrings && endsInRawString(only(cell[:at], layers, statementLayer)) {
			isCommand = false
		}
		if isCommand && !continued {
			name := strings.Fields(command)[0]
			if name == "%%" || name == "%main" {
				t.mainLine = i
			}
			hasMain = hasMain || strings.HasPrefix(name, "%%") || slices.Contains([]string{"%main", "%exec", "%test", "%wasm"}, name)
		}
		for j := 0; (isCommand || continued) && j < len(line); j++ {
			layers[at+j] = commandLayer
		}
		continued = (isCommand || continued) && strings.HasSuffix(command, `\`)
		at += len(line)
	}
	return hasMain
}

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

var takenByGoNB = regexp.MustCompile(`(?m)^(%|!|//gonb:|package)`)

// hidden puts something before each line of Go that GoNB would take for a command, or drop as a package clause.
func hidden(code string) string {
	for _, line := range slices.Backward(takenByGoNB.FindAllStringIndex(code, -1)) {
		before := " "
		if endsInRawString(code[:line[0]]) {
			before = "`+`"
		} else if strings.HasPrefix(code[line[0]:], "package ") {
			continue
		}
		code = code[:line[0]] + before + code[line[0]:]
	}
	return code
}

// only blanks all but some layers. A character becomes as many spaces as Jupyter counts for it, so that a cursor does not move.
func only(cell string, layers []layer, wanted layer) string {
	var b strings.Builder
	for i, r := range cell {
		if r == '\n' || layers[i] == wanted {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Repeat(" ", utf16.RuneLen(r)))
		}
	}
	return b.String()
}

// A part is what stands between two semicolons, written or implied, outside all brackets.
type part struct {
	from, to int
	tokens   []token.Token // those outside brackets, and the outermost brackets
	words    []string      // the text of each
}

func (p part) startsWith(tokens ...token.Token) bool {
	return len(p.tokens) >= len(tokens) && slices.Equal(p.tokens[:len(tokens)], tokens)
}

func (p part) isDeclaration() bool {
	isMethod := p.startsWith(token.FUNC, token.LPAREN, token.RPAREN, token.IDENT, token.LPAREN)
	return isMethod || p.startsWith(token.FUNC, token.IDENT) ||
		slices.Contains([]token.Token{token.PACKAGE, token.IMPORT, token.CONST, token.TYPE}, p.tokens[0])
}

func topLevelParts(code []byte) (parts []part) {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, code, nil, 0)
	var p part
	for depth := 0; ; {
		pos, tok, word := s.Scan()
		if tok == token.RPAREN || tok == token.RBRACK || tok == token.RBRACE {
			depth = max(depth-1, 0)
		}
		if ends := tok == token.EOF || tok == token.SEMICOLON && depth == 0; ends && p.tokens != nil {
			p.to = min(file.Offset(pos)+1, len(code))
			parts = append(parts, p)
			p = part{}
		} else if !ends && depth == 0 {
			if p.tokens == nil {
				p.from = file.Offset(pos)
			}
			p.tokens = append(p.tokens, tok)
			p.words = append(p.words, word)
		}
		if tok == token.EOF {
			return parts
		}
		if tok == token.LPAREN || tok == token.LBRACK || tok == token.LBRACE {
			depth++
		}
	}
}

// plainMark starts the line above the statements of a plain cell. It becomes a line directive
// only when the cell is prepared, since GoNB counts lines for itself.
const plainMark = "//ergodic:plain "

// Main returns the main function of a plain cell, and the index in it at which the statements start.
func (t Text) Main(number int) (source string, start int) {
	opening := fmt.Sprintf("\nfunc main() { flag.Parse()\n%s%d\n", plainMark, number)
	return opening + hidden(t.Statements) + "\n}", len(opening)
}

// ForGoNB returns the layers of a plain cell that GoNB reads for itself: the commands and the declarations.
func (t Text) ForGoNB() string { return merge(t.Commands, hidden(t.Declarations)) }

// merge lays two layers over each other, line by line.
func merge(under, over string) string {
	lines := strings.Split(under, "\n")
	for i, line := range strings.Split(over, "\n") {
		merged, units := utf16.Encode([]rune(lines[i])), utf16.Encode([]rune(line))
		for j, unit := range units {
			if j >= len(merged) {
				merged = append(merged, unit)
			} else if unit != ' ' {
				merged[j] = unit
			}
		}
		lines[i] = string(utf16.Decode(merged))
	}
	return strings.Join(lines, "\n")
}

// Syntax returns the cell's first syntax error as [Problems], or nil.
func (t Text) Syntax(number int) error {
	lines := strings.Split(merge(t.Declarations, t.Statements), "\n")
	source := strings.Join(lines, "\n")
	if t.IsPlain {
		main, _ := t.Main(number)
		source = t.Declarations + WithDirective(main)
	} else if t.mainLine >= 0 {
		lines[t.mainLine] = "func main() {"
		source = strings.Join(lines, "\n") + "\n}"
	}
	source = fmt.Sprintf("package main\n//line %s:1:1\n%s\n", CellName(number), source)
	_, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err == nil {
		return nil
	}
	return SyntaxProblem(err, source)
}
