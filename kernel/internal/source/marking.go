package source

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// This file takes out of a student's cell the parts that do not compile, so that the rest can be marked.

const cellPrefix = "package main\n"

// Without returns the cell less the first of its declarations or statements that has a problem, or nil if there is none.
func (c *Cell) Without(problems advise.Problems) *Cell {
	rest := *c
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", c.file(), parser.SkipObjectResolution)
	if err != nil {
		rest.code = c.wellFormed()
		if rest.code == c.code {
			return nil
		}
		return &rest
	}
	for _, problem := range problems {
		at := c.offset(problem.Position)
		for _, part := range parts(file, c.IsPlain) {
			from, to := c.offset(files.Position(part.Pos())), c.offset(files.Position(part.End()))
			if problem.Position.Filename == c.FileName() && from <= at && at < to {
				code := []byte(c.code)
				Blank(code[from:to])
				rest.code = string(code)
				return &rest
			}
		}
	}
	return nil
}

// offset returns the index in the cell's code of a line and a column.
func (c *Cell) offset(at token.Position) int {
	lines := strings.SplitAfter(c.code, "\n")
	before := strings.Join(lines[:min(max(at.Line-1, 0), len(lines))], "")
	return min(len(before)+max(at.Column-1, 0), len(c.code))
}

// parts returns the statements of main, and the other declarations one by one.
func parts(file *ast.File, isPlain bool) (all []ast.Node) {
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name == "main" && f.Body != nil {
			for i, statement := range f.Body.List {
				if i > 0 || !isPlain { // that one is flag.Parse, and is not in the cell
					all = append(all, statement)
				}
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
func (c *Cell) wellFormed() string {
	lines := strings.Split(c.code, "\n")
	if c.IsPlain {
		keepWhole(lines, func(run string) bool { return Read(c.Number, run).parses() }, false)
	} else if c.mainLine < 0 {
		keepWhole(lines, parsesBetween("", ""), true)
	} else {
		keepWhole(lines[:c.mainLine], parsesBetween("", ""), true)
		keepWhole(lines[c.mainLine+1:len(lines)-1], parsesBetween("func main() {\n", "\n}"), false)
	}
	return strings.Join(lines, "\n")
}

func parsesBetween(before, after string) func(run string) bool {
	return func(run string) bool {
		_, err := parser.ParseFile(token.NewFileSet(), "", cellPrefix+before+run+after, parser.SkipObjectResolution)
		return err == nil
	}
}

func keepWhole(lines []string, parses func(run string) bool, areDeclarations bool) {
	for len(lines) > 0 {
		limit, n := min(len(lines), maxSpan), 1
		for n <= limit && !parses(strings.Join(lines[:n], "\n")) {
			n++
		}
		switch first := strings.TrimSpace(lines[0]); {
		case n <= limit:
		case areDeclarations && first == "var (": // its sound variables are kept, each on its own
			end := 1
			for end < len(lines) && strings.TrimSpace(lines[end]) != ")" {
				end++
			}
			n = 1
			if end == len(lines) {
				lines[0] = ""
			} else {
				keepWhole(lines[1:end], parsesBetween("var (\n", "\n)"), false)
				n = end + 1
			}
		default:
			lines[0], n = "", 1
		}
		lines = lines[n:]
	}
}

func (c *Cell) parses() bool {
	_, _, err := c.AddTo(gonb.Declarations{})
	return err == nil
}
