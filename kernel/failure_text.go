package kernel

import (
	"go/token"
	"regexp"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/report"
)

// This file reads the two kinds of failure that only come as text: the go command's, and a crash of Go's runtime.

var (
	positioned = regexp.MustCompile(`^(?:\S*/)?([^\s/]+\.go):(\d+)(?::\d+)?: (.*)`)
	cellPlace  = regexp.MustCompile(`\S*cell_(\d+)\.go:(\d+)(?::\d+)?`)
	noise      = regexp.MustCompile(`^(# |go: (downloading|finding|added) |exit status \d+$|\s*$)`)
)

func isNoise(line string) bool { return noise.MatchString(line) }

// inCells names the places in a message as a user knows them.
func inCells(message string) string { return cellPlace.ReplaceAllString(message, "cell $1, line $2") }

// problemsIn reads what the go command has written.
func problemsIn(text string) (problems advise.Problems) {
	for line := range strings.SplitSeq(text, "\n") {
		if isNoise(line) {
			continue
		}
		p := advise.Problem{Message: line}
		if found := positioned.FindStringSubmatch(line); found != nil {
			number, _ := strconv.Atoi(found[2])
			p = advise.Problem{Position: token.Position{Filename: found[1], Line: number}, Message: found[3]}
		}
		p.Message = advise.InUsersNames(p.Message)
		problems = append(problems, p)
	}
	return problems
}

var (
	crashStart = regexp.MustCompile(`runtime: (goroutine stack exceeds|out of memory)|panic: |fatal error: `)
	crashParts = regexp.MustCompile(`(?s)^(?:runtime: .*?)?(?:panic|fatal error): (.*?)\n\n(?:goroutine \d+ [^\n]*\]|runtime stack):(.*)`)
	crashNoise = regexp.MustCompile(`\n\[signal .*| \[recovered.*\]`)
	crashFrame = regexp.MustCompile(`(?m)^(\S+)\(.*\)\n\t(.*\.go):(\d+)`)
)

// CrashStart returns the index in some standard error at which the report of a crash might begin, or -1.
func CrashStart(stderr string) int {
	if found := crashStart.FindStringIndex(stderr); found != nil {
		return found[0]
	}
	return -1
}

// SplitCrash divides the standard error of a program that has failed into its own words and the runtime's.
// The runtime writes of a panic in another goroutine, and of a fatal error, which no guard can recover from.
func SplitCrash(stderr string) (own, crash string) {
	at := len(stderr)
	for _, start := range crashStart.FindAllStringIndex(stderr, -1) {
		// The program may have printed such words itself, so the last start counts, unless it follows the runtime's own.
		if crashParts.MatchString(stderr[start[0]:]) && !strings.HasPrefix(stderr[at:], "runtime: ") {
			at = start[0]
		}
	}
	return stderr[:at], stderr[at:]
}

func readCrash(crash string) report.Failure {
	parts := crashParts.FindStringSubmatch(crash)
	if parts == nil {
		return report.Failure{IsPanic: true, Message: crash}
	}
	f := report.Failure{IsPanic: true, Message: crashNoise.ReplaceAllString(parts[1], "")}
	for _, frame := range crashFrame.FindAllStringSubmatch(parts[2], -1) {
		if function := frame[1]; !strings.HasPrefix(function, "runtime.") && function != "panic" {
			line, _ := strconv.Atoi(frame[3])
			f.Stack = append(f.Stack, report.Frame{File: frame[2], Line: line, Function: function})
		}
	}
	return f
}
