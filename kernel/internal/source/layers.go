package source

import (
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// This file divides the Go of a cell into declarations and statements.
// It needs no more than Go's tokens, so the cell may be half written.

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
		slices.Contains([]token.Token{token.IMPORT, token.CONST, token.TYPE}, p.tokens[0])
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

func (p part) isMain() bool { return p.startsWith(token.FUNC, token.IDENT) && p.words[1] == "main" }

// goesOn reports whether a line belongs to the Go before it: to a raw string, a comment, or an operator's operand.
func goesOn(before, line string) (goesOn bool) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(before)), []byte(before), func(_ token.Position, message string) {
		goesOn = goesOn || message == "raw string literal not terminated" || message == "comment not terminated"
	}, 0)
	last := token.SEMICOLON
	for _, tok, _ := s.Scan(); tok != token.EOF; _, tok, _ = s.Scan() {
		last = tok
	}
	endsStatement := slices.Contains([]token.Token{token.SEMICOLON, token.LBRACE, token.COLON, token.PERIOD}, last)
	return goesOn || strings.HasPrefix(line, "!") && !endsStatement
}

// layers returns a cell's declarations, and its statements with its vars.
// Each has spaces where the other has characters, so every place stays where it was.
func layers(code string) (declarations, statements string) {
	above, below := []byte(code), []byte(code)
	Blank(above)
	for _, p := range topLevelParts([]byte(code)) {
		if p.isDeclaration() {
			copy(above[p.from:], code[p.from:p.to])
			Blank(below[p.from:p.to])
		}
	}
	return string(above), string(below)
}

// importsFirst moves an import that follows another declaration, which Go forbids, to the start of that one's line.
func importsFirst(declarations string) string {
	code := []byte(declarations)
	first, moved := -1, ""
	for _, p := range topLevelParts(code) {
		if !p.startsWith(token.IMPORT) && first < 0 {
			first = p.from
		}
		if first < 0 || !p.startsWith(token.IMPORT) {
			continue
		}
		text := "package main;" + declarations[p.from:p.to]
		file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		if err != nil {
			return declarations
		}
		for _, spec := range file.Imports {
			moved += "import " + text[spec.Pos()-file.FileStart:spec.End()-file.FileStart] + "; "
		}
		Blank(code[p.from:p.to])
	}
	return string(slices.Insert(code, max(first, 0), []byte(moved)...))
}

// Blank replaces some source by spaces, and so moves no other.
func Blank(source []byte) {
	for i, b := range source {
		if b != '\n' {
			source[i] = ' '
		}
	}
}
