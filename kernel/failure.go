package kernel

import (
	"fmt"
	"strings"
)

// A Kind is a way in which a cell can fail.
type Kind string

// The kinds.
const (
	CompileError       Kind = "compile error"
	Error              Kind = "error" // a refusal, or an error that nobody took
	Panic              Kind = "panic"
	Stopped            Kind = "stopped"
	Interrupted        Kind = "interrupted"
	FailedCheck        Kind = "failed check"
	FailedCommand      Kind = "failed command"
	UnsupportedCommand Kind = "unsupported command"
)

// A Failure says where and why a cell failed.
type Failure struct {
	Cell    int // the cell that was running
	Origin  int // the cell that Line is in, which may be an earlier one
	Line    int // 0 if no line is to blame
	Kind    Kind
	Message string
	More    []string // further lines: help, the stack, other failures

	source string // the line that is to blame
}

// Error gives the place and the cause on one line.
func (f *Failure) Error() string {
	place := fmt.Sprintf("cell %d", f.Origin)
	if f.Line > 0 {
		place += fmt.Sprintf(", line %d", f.Line)
	}
	if f.Origin != f.Cell {
		place += fmt.Sprintf(" (while running cell %d)", f.Cell)
	}
	return fmt.Sprintf("%s: %s: %s", place, f.Kind, f.Message)
}

// Report follows Error with the line of source, and whatever else there is to say.
func (f *Failure) Report() string {
	lines := []string{f.Error()}
	if f.source != "" {
		lines = append(lines, fmt.Sprintf("%5d | %s", f.Line, f.source))
	}
	return strings.Join(append(lines, f.More...), "\n")
}

// Interruption returns the failure of a cell that the user has stopped.
func Interruption() *Failure {
	return &Failure{Kind: Interrupted, Message: "the cell was stopped before its end"}
}

// Locate completes a failure of a cell, which may be nil.
func (s *Session) Locate(c *Cell, f *Failure) *Failure {
	if f == nil {
		return nil
	}
	f.Cell = c.Number
	origin := s.cells[f.Origin]
	if origin == nil {
		origin = c
	}
	f.Origin = origin.Number
	f.Line = min(f.Line, len(origin.Lines)) // main's closing brace is past the end
	if f.Line > 0 {
		f.source = strings.TrimSpace(origin.Lines[f.Line-1])
	}
	return f
}
