package runner

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/cellprep"
)

// This file takes out of a student's cell the parts that do not compile, so that the rest can be marked.

const cellPrefix = "package main\n"

// without returns the cell less the first of its declarations or statements that has a problem, or nil if there is none.
func (c *cell) without(problems cellprep.Problems) *cell {
	rest := *c
	files := token.NewFileSet()
	code := []byte(cellPrefix + c.code)
	file, err := parser.ParseFile(files, "", code, parser.SkipObjectResolution)
	if err != nil {
		rest.code = c.wellFormed()
		if rest.code == c.code {
			return nil
		}
		return &rest
	}
	in := files.File(file.Pos())
	for _, problem := range problems {
		at := problem.Position
		if at.Filename != cellFile(c.number) || at.Line >= in.LineCount()+1 {
			continue
		}
		pos := in.LineStart(min(at.Line+1, in.LineCount())) + token.Pos(max(at.Column-1, 0))
		for _, part := range parts(file) {
			if part.Pos() <= pos && pos < part.End() {
				cellprep.Blank(code[in.Offset(part.Pos()):in.Offset(part.End())])
				rest.code = string(code[len(cellPrefix):])
				return &rest
			}
		}
	}
	return nil
}

// parts returns the statements of main, and the other declarations one by one.
func parts(file *ast.File) (all []ast.Node) {
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name == "main" && f.Body != nil {
			for _, statement := range f.Body.List {
				all = append(all, statement)
			}
		} else if g, ok := decl.(*ast.GenDecl); ok && g.Lparen.IsValid() && g.Tok != token.CONST {
			for _, spec := range g.Specs {
				all = append(all, spec)
			}
		} else {
			all = append(all, decl)
		}
	}
	return all
}

// maxSpan is the most lines that one part of a cell with a syntax error is taken to have.
const maxSpan = 60

// wellFormed keeps, from the top, each shortest run of lines that parses, and drops a line that starts none.
func (c *cell) wellFormed() string {
	lines := strings.Split(c.code, "\n")
	if c.mainLine < 0 {
		keepWhole(lines, "", "")
	} else {
		keepWhole(lines[:c.mainLine], "", "")
		keepWhole(lines[c.mainLine+1:len(lines)-1], "func main() {\n", "\n}")
	}
	return strings.Join(lines, "\n")
}

func keepWhole(lines []string, before, after string) {
	parses := func(run []string) bool {
		_, err := parser.ParseFile(token.NewFileSet(), "", cellPrefix+before+strings.Join(run, "\n")+after, parser.SkipObjectResolution)
		return err == nil
	}
	for len(lines) > 0 {
		limit, n := min(len(lines), maxSpan), 1
		for n <= limit && !parses(lines[:n]) {
			n++
		}
		switch first := strings.TrimSpace(lines[0]); {
		case n <= limit:
		case before == "" && first == "var (": // its sound variables are kept, each on its own
			end := 1
			for end < len(lines) && strings.TrimSpace(lines[end]) != ")" {
				end++
			}
			n = 1
			if end == len(lines) {
				lines[0] = ""
			} else {
				keepWhole(lines[1:end], "var (\n", "\n)")
				n = end + 1
			}
		default:
			lines[0], n = "", 1
		}
		lines = lines[n:]
	}
}
