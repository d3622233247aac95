package gonb

import (
	"regexp"
	"strings"
)

// What GoNB prints for %rm and %reset.
const (
	Removed  = ". removed %s %s\n"
	NotFound = ". key %q not found in any definition, not removed\n"
	WasReset = "* State reset: all memorized declarations discarded.\n"
)

var (
	ending = regexp.MustCompile(`^(\^C\n)?(exit status \d+|signal: [\w ]+)\n$`)
	colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

	// A compile error starts with its place, quotes the program that GoNB composed, and ends with the message.
	compileError = regexp.MustCompile(`(?s)^Cell\[(\d+)\]: Line (\d+)\n.*\n([^\n]*)$`)
)

// IsEnding reports whether some standard error is GoNB's own line on how a program ended.
func IsEnding(stderr string) bool { return ending.MatchString(stderr) }

// RanAndFailed reports whether the traceback of a cell says only how its program ended.
func RanAndFailed(traceback []string) bool { return IsEnding(strings.Join(traceback, "\n") + "\n") }

// Explain turns the traceback of a cell into lines as a compiler writes them. It has a function name each cell's file.
func Explain(traceback []string, file func(cell string) string) string {
	var lines []string
	for _, entry := range traceback {
		entry = colour.ReplaceAllString(entry, "")
		if found := compileError.FindStringSubmatch(entry); found != nil {
			entry = file(found[1]) + ":" + found[2] + ": " + strings.TrimSpace(found[3])
		}
		lines = append(lines, entry)
	}
	return strings.Join(lines, "\n")
}

// IsHelp reports whether GoNB has found help on a name. If not, it gives its own errors, as plain text.
func IsHelp(data map[string]any) bool { return data["text/markdown"] != nil }
