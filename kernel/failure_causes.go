package kernel

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/report"
	"github.com/ergodic/ergodic/kernel/internal/source"
)

const (
	maxFrames    = 20
	maxLastWords = 5 // lines
)

// blame takes the place of the failure from a position, unless it has one or that is in no cell.
func (f *Failure) blame(file string, line int) {
	if number, ok := source.NumberOf(file); ok && number > 0 && f.Line == 0 {
		f.Origin, f.Line = number, line
	}
}

// add adds some lines. The first of all is the message.
func (f *Failure) add(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		if f.Message == "" {
			f.Message = line
		} else if line != "" {
			f.More = append(f.More, line)
		}
	}
}

// place names a position as a user knows it, or returns "" for one in generated source.
func (s *Session) place(file string, line int) string {
	number, isCell := source.NumberOf(file)
	switch {
	case isCell && number > 0:
		return fmt.Sprintf("cell %d, line %d", number, line)
	case isCell || file == "" || file == "main.go" || file == "generated.go":
		return ""
	}
	return fmt.Sprintf("%s:%d", strings.Replace(file, s.builder.Library, cellmode.Module, 1), line)
}

func (s *Session) compileFailure(err error) *Failure {
	problems, ok := errors.AsType[advise.Problems](err)
	if !ok {
		problems = problemsIn(s.withRemedy(err).Error())
	}
	return s.failureOf(problems)
}

// FailureIn words the failure of a cell that GoNB has built in a way of its own, from what the compiler wrote.
func (s *Session) FailureIn(text string) *Failure { return s.failureOf(problemsIn(text)) }

func (s *Session) failureOf(problems advise.Problems) *Failure {
	f := &Failure{Kind: CompileError}
	for i, p := range problems {
		place := s.place(p.Position.Filename, p.Position.Line)
		if i == 0 {
			f.blame(p.Position.Filename, p.Position.Line)
		}
		if place != "" && (i > 0 || f.Line == 0) {
			p.Message = place + ": " + strings.TrimSpace(p.Message)
		}
		f.add(inCells(p.Message) + "\n" + p.Help)
	}
	return f
}

// runFailure words the end of a program that has failed. The first failure is the cell's, and any others follow it.
func (s *Session) runFailure(told []report.Failure, ending Ending) *Failure {
	if ending.Crash != "" {
		told = append(told, readCrash(ending.Crash))
	}
	if told == nil {
		return stopped(ending)
	}
	f := &Failure{Kind: Error}
	if told[0].IsPanic {
		f.Kind = Panic
	}
	for _, frame := range told[0].Stack {
		f.blame(frame.File, frame.Line)
	}
	for i, failure := range told {
		f.add(failure.Message)
		isOnlyAPlace := len(failure.Stack) == 1 && failure.Stack[0].Function == ""
		if i > 0 || !isOnlyAPlace { // the first line has the place of the first
			s.addStack(f, failure.Stack)
		}
	}
	return f
}

func (s *Session) addStack(f *Failure, stack []report.Frame) {
	for _, frame := range stack[:min(len(stack), maxFrames)] {
		place := s.place(frame.File, frame.Line)
		switch {
		case place == "":
		case frame.Function == "":
			f.add("\tat " + place)
		default:
			f.add("\tat " + place + ", in " + frame.Function)
		}
	}
}

// stopped words the end of a program that reported nothing, as after log.Fatal.
func stopped(ending Ending) *Failure {
	f := &Failure{Kind: Stopped, Message: "the program ended with " + ending.Status}
	if ending.Status == "signal: killed" {
		f.Message = "the system killed the program, as it does when memory runs out"
	}
	if words := strings.TrimSpace(ending.LastWords); words != "" {
		lines := strings.Split(words, "\n")
		f.More = lines[max(0, len(lines)-maxLastWords):]
	}
	return f
}
