package gonb

import (
	"slices"
	"strings"
)

// commandPrefix may stand before a command, to make it a comment for Go's tools.
const commandPrefix = "//gonb:"

// A Command is a line that starts with % or !, with the lines that a backslash joins to it.
// All of a cell's commands run before its Go.
type Command struct {
	Line  int      // in the cell, from 1
	Shell string   // what follows !
	Words []string // what follows %
}

// IsCommand reports whether a line starts a command.
func IsCommand(line string) bool {
	line = strings.TrimPrefix(line, commandPrefix)
	return len(line) > 1 && (line[0] == '%' || line[0] == '!')
}

// ReadCommand reads the command that starts at a line, and returns the index of the line after it.
func ReadCommand(lines []string, first int) (c Command, next int) {
	text := strings.TrimPrefix(lines[first], commandPrefix)
	for next = first + 1; strings.HasSuffix(text, `\`); {
		text = strings.TrimSuffix(text, `\`) + " "
		if next < len(lines) {
			text += strings.TrimPrefix(lines[next], commandPrefix)
			next++
		}
	}
	c.Line = first + 1
	if text[0] == '!' {
		c.Shell = strings.TrimSpace(text[1:])
	} else {
		c.Words = splitWords(text[1:])
	}
	return c, next
}

// IsEmpty reports whether there is nothing after the % or the !.
func (c Command) IsEmpty() bool { return c.Shell == "" && c.Words == nil }

// Name returns the command as a user would name it: "%env", "%%" or "!".
func (c Command) Name() string {
	if c.Words == nil {
		return "!"
	}
	return "%" + c.Words[0]
}

// Arguments returns the words after the name.
func (c Command) Arguments() []string { return c.Words[min(1, len(c.Words)):] }

// OpensMain reports whether the rest of the cell is the body of main.
func (c Command) OpensMain() bool { return c.Name() == "%%" || c.Name() == "%main" }

// Main returns the Go that stands for the command, if any does. After [Command.OpensMain], it lacks its closing brace.
func (c Command) Main() string {
	switch {
	case c.OpensMain():
		return "func main() { flag.Parse()"
	case c.Name() == "%exec" && len(c.Words) > 1:
		return "func main() { flag.Parse(); " + c.Words[1] + "() }"
	}
	return ""
}

// BuildsItself reports whether GoNB builds the cell in a way of its own, as a test or for a browser.
func (c Command) BuildsItself() bool { return c.Name() == "%test" || c.Name() == "%wasm" }

// TakesCell reports whether the rest of the cell is not Go, but the command's input.
func (c Command) TakesCell() bool {
	return c.Line == 1 && slices.Contains([]string{"%%writefile", "%%script", "%%bash", "%%sh", "%%gx"}, c.Name())
}

// Forgets returns the names that the command has GoNB forget, or reports that it forgets all.
func (c Command) Forgets() (names []string, all bool) {
	if c.Name() == "%rm" || c.Name() == "%remove" {
		return c.Arguments(), false
	}
	return nil, c.Name() == "%reset" && len(c.Words) == 1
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

// line writes the command on one line. One that stands for a main function only sets the program's arguments.
func (c Command) line() string {
	if c.Words == nil {
		return "!" + c.Shell + " " // lest it end in a backslash
	}
	words := c.Words
	if c.OpensMain() {
		words = append([]string{"args"}, words[1:]...)
	} else if c.Main() != "" {
		words = append([]string{"args"}, words[2:]...)
	}
	line := "%"
	for _, word := range words {
		line += `"` + escapes.Replace(word) + `" `
	}
	return line
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`)
