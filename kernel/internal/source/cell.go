// Package source reads the text of one cell: GoNB's commands, and Go that is either a GoNB cell or a plain one.
package source

import (
	"fmt"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// A Cell is the text of a code cell, divided into GoNB's commands and Go.
type Cell struct {
	Number   int
	Lines    []string
	Commands []gonb.Command

	// IsPlain says that the cell has a statement and no main function, which GoNB would refuse.
	IsPlain bool

	code      string // the Go, with main spelt out and every line where it was; "" if there is none
	mainLine  int    // the index of the line that opens main, or -1
	isCommand []bool // for each line
	hasMain   bool
}

// FileName is the name under which the compiler and the runtime know a cell.
func FileName(number any) string { return fmt.Sprintf("cell_%v.go", number) }

// FileName is that of this cell.
func (c *Cell) FileName() string { return FileName(c.Number) }

var fileName = regexp.MustCompile(`(?:^|/)cell_(\d+)\.go$`)

// NumberOf returns the number of the cell that a file's name stands for.
func NumberOf(file string) (number int, ok bool) {
	found := fileName.FindStringSubmatch(file)
	if found == nil {
		return 0, false
	}
	number, err := strconv.Atoi(found[1])
	return number, err == nil
}

// Read divides a cell, which may be half written.
func Read(number int, text string) *Cell {
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	if c := read(number, lines, true); c.IsPlain {
		return c
	}
	return read(number, lines, false)
}

// read divides a cell. GoNB takes a line for a command even in the middle of some Go,
// and only a plain cell is spared that.
func read(number int, lines []string, knowsGo bool) *Cell {
	c := &Cell{Number: number, Lines: lines, mainLine: -1, isCommand: make([]bool, len(lines))}
	code := make([]string, len(lines))
	hasGo := false
	for i := 0; i < len(lines); {
		isMarked := gonb.IsCommand(lines[i]) || strings.HasPrefix(lines[i], "package")
		isGo := isMarked && knowsGo && goesOn(strings.Join(code[:i], "\n"), lines[i])
		if gonb.IsCommand(lines[i]) && !isGo {
			i = c.readCommand(i, code)
			continue
		}
		hasGo = hasGo || strings.TrimSpace(lines[i]) != ""
		if isGo || !strings.HasPrefix(lines[i], "package ") {
			code[i] = lines[i]
		}
		i++
	}
	if !hasGo {
		return c
	}
	c.code = strings.Join(code, "\n")
	if c.mainLine >= 0 {
		c.code += "\n}"
	}
	parts := topLevelParts([]byte(c.code))
	c.hasMain = c.hasMain || slices.ContainsFunc(parts, part.isMain)
	isStatement := func(p part) bool { return !p.isDeclaration() && !p.startsWith(token.VAR) }
	c.IsPlain = !c.hasMain && slices.ContainsFunc(parts, isStatement)
	return c
}

// readCommand reads the command that starts at a line, and returns the index of the line after it.
func (c *Cell) readCommand(first int, code []string) (next int) {
	command, next := gonb.ReadCommand(c.Lines, first)
	if command.TakesCell() {
		next = len(c.Lines)
	}
	for i := first; i < next; i++ {
		c.isCommand[i] = true
	}
	if command.IsEmpty() {
		return next
	}
	c.Commands = append(c.Commands, command)
	code[first] = command.Main()
	if command.OpensMain() {
		c.mainLine = first
	}
	c.hasMain = c.hasMain || command.BuildsItself() || command.Main() != ""
	return next
}

// Declaring returns a cell that has only some Go, in which no line is a command.
func Declaring(code string) *Cell { return &Cell{code: code, mainLine: -1} }

// Go returns the Go of a GoNB cell, with main spelt out. It is "" for a cell that has only commands.
func (c *Cell) Go() string { return c.code }

// file returns the cell as a Go file, whose positions are the cell's.
func (c *Cell) file() string {
	directive := "//line " + c.FileName() + ":1:1\n"
	code := c.code
	if c.IsPlain {
		declarations, statements := layers(code)
		code = importsFirst(declarations) + "\nfunc main() { flag.Parse()\n" + directive + statements + "\n}"
	}
	return "package main\n" + directive + code + "\n"
}

// AddTo returns the declarations after this cell, and its main function.
func (c *Cell) AddTo(before gonb.Declarations) (after gonb.Declarations, main string, err error) {
	files, text := token.NewFileSet(), c.file()
	file, err := parser.ParseFile(files, "", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return before, "", advise.Syntax(err, text)
	}
	after, main = before.With(files, file, text)
	return after, main, nil
}

// At returns the cell as Go in which GoNB can look up a place, and the index of that place.
// The line and the column count from 0, and the column in bytes. It reports false for a place in a command.
func (c *Cell) At(line, column int) (code string, at int, ok bool) {
	if line >= len(c.Lines) || c.isCommand[line] {
		return "", 0, false
	}
	code = c.code
	if code == "" {
		code = strings.Repeat("\n", line)
	}
	lines := strings.Split(code, "\n")
	at = len(strings.Join(lines[:line], "\n")) + min(line, 1) + min(column, len(lines[line]))
	if c.hasMain {
		return code, at, true
	}
	declarations, statements := layers(code)
	opening := declarations + "\nfunc main() {\n"
	isInside := func(p part) bool { return p.isDeclaration() && p.from <= at && at <= p.to }
	parts := topLevelParts([]byte(code))
	if i := slices.IndexFunc(parts, isInside); i < 0 || at == parts[i].to && code[at-1] == '\n' {
		at += len(opening)
	}
	return opening + statements + "\n}", at, true
}
