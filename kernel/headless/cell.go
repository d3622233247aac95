package runner

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"

	"github.com/ergodic/ergodic/kernel/notebook"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A cell is a code cell, divided into GoNB's commands and Go.
type cell struct {
	*notebook.Cell
	number   int
	lines    []string
	commands []command
	code     string // the Go, with main spelt out and every line where it was; "" if there is none
	isPlain  bool   // it has statements, and no main function to put them in
	mainLine int    // the index of the line that opens main, or -1
}

// A command is a line that starts with % or !.
type command struct {
	line  int
	shell string   // what follows !
	words []string // what follows %
}

// commandPrefix may stand before a command, to make it a comment for Go's tools.
const commandPrefix = "//gonb:"

func newCell(source *notebook.Cell, number int) *cell {
	text := strings.ReplaceAll(string(source.Source), "\r\n", "\n")
	c := &cell{Cell: source, number: number, lines: strings.Split(text, "\n"), mainLine: -1}
	layers := cellprep.ReadText(text)
	c.isPlain = layers.IsPlain
	commandLines := strings.Split(layers.Commands, "\n")
	code := make([]string, len(c.lines))
	hasGo, closing := false, ""
	for i := 0; i < len(c.lines); i++ {
		line := strings.TrimPrefix(c.lines[i], commandPrefix)
		if strings.TrimSpace(commandLines[i]) == "" {
			hasGo = hasGo || strings.TrimSpace(c.lines[i]) != ""
			if c.isPlain || !strings.HasPrefix(c.lines[i], "package") {
				code[i] = c.lines[i]
			}
			continue
		}
		first := i
		for strings.HasSuffix(line, `\`) {
			line = line[:len(line)-1] + " "
			if i+1 < len(c.lines) {
				i++
				line += strings.TrimPrefix(c.lines[i], commandPrefix)
			}
		}
		cmd := command{line: first + 1}
		if line[0] == '!' {
			cmd.shell = strings.TrimSpace(line[1:])
		} else {
			cmd.words = splitWords(line[1:])
		}
		switch name := cmd.name(); {
		case cmd.shell == "" && cmd.words == nil:
			continue
		case name == "%%" || name == "%main":
			code[first] = "func main() { flag.Parse()"
			closing = "\n}"
			c.mainLine = first
		case name == "%exec" && len(cmd.words) > 1:
			code[first] = "func main() { flag.Parse(); " + cmd.words[1] + "() }"
		}
		c.commands = append(c.commands, cmd)
	}
	if hasGo {
		c.code = strings.Join(code, "\n") + closing
	}
	return c
}

// file returns the cell as a Go file, whose positions are the cell's.
func (c *cell) file() string {
	code := c.code
	if c.isPlain {
		text := cellprep.ReadText(c.code)
		main, _ := text.Main(c.number)
		code = text.Declarations + main
	}
	return fmt.Sprintf("package main\n//line %s:1:1\n%s\n", cellprep.CellName(c.number), code)
}

// parse parses what [cell.file] gives.
func (c *cell) parse(files *token.FileSet) (*ast.File, string, error) {
	source := c.file()
	if c.isPlain { // the parser must count the statements' lines as the cell does, but the mark must stay for the preparation
		if _, err := parser.ParseFile(token.NewFileSet(), "", cellprep.WithDirective(source), parser.SkipObjectResolution); err != nil {
			return nil, "", cellprep.SyntaxProblem(err, cellprep.WithDirective(source))
		}
	}
	file, err := parser.ParseFile(files, "", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, "", cellprep.SyntaxProblem(err, source)
	}
	return file, source, nil
}

// name returns the command as a user would name it: "%env", "%%" or "!".
func (c command) name() string {
	if c.words == nil {
		return "!"
	}
	return "%" + c.words[0]
}

// splitWords splits at blanks outside double quotes. Inside them, a backslash escapes.
func splitWords(s string) []string {
	var words []string
	var word strings.Builder
	var inWord, quoted, escaped bool
	for _, r := range s {
		switch {
		case escaped:
			word.WriteString(strings.NewReplacer("n", "\n", "t", "\t").Replace(string(r)))
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '"':
			quoted, inWord = !quoted, true
		case quoted || r != ' ' && r != '\t':
			word.WriteRune(r)
			inWord = true
		case inWord:
			words = append(words, word.String())
			inWord = false
			word.Reset()
		}
	}
	if inWord {
		words = append(words, word.String())
	}
	return words
}
