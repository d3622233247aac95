package relay

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// An outcome gathers how a cell fails, so that the failure is shown once, at the end, and with the user's own lines.
type outcome struct {
	*relay
	original message // the request, as Jupyter sent it
	syntax   error
	report   string // the guard's, from standard error
	ending   string // GoNB's line on how a program ended
}

var (
	colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

	// A place is as GoNB marks it in standard error, or as a plain cell's line directive gives it.
	place = regexp.MustCompile(` ?(?:\x1b\[7m)?\[\[ Cell \[(\d+)\] Line (\d+) \]\](?:\x1b\[0m)? \S*main\.go:\d+|\S*\bcell_(\d+)\.go:(\d+)(?::\d+)?`)
	// GoNB starts a compile error with its place, quotes the program that it composed, and ends with the message.
	compileError = regexp.MustCompile(`(?s)^Cell\[(\d+)\]: Line (\d+)\n.*\n([^\n]*)$`)
	ownPlace     = regexp.MustCompile(`Cell\[(\d+)\]: Line (\d+)`)

	guardReport = regexp.MustCompile(`(?m)^(?:Error|panic): .*(?:\n.*)*?(?:\n\tat .*)+\n`)
	ending      = regexp.MustCompile(`^(exit status \d+|signal: \w+)\n(\^C\n)?$|^\^C\nsignal: \w+\n$`)
	noise       = regexp.MustCompile(`^(# |exit status \d+$|\s*at \S*generated\.go|\s*$)`)
	composed    = regexp.MustCompile(`^\S*main\.go:\d+(:\d+)?: `)
)

// publish passes on what GoNB publishes while a cell runs, but for its failure.
func (o *outcome) publish(m message) {
	switch m.kind {
	case "error":
		return
	case "execute_input":
		m = m.with(map[string]any{"code": o.original.text("code")})
	case "stream":
		if m.text("name") == "stderr" && ending.MatchString(m.text("text")) {
			o.ending += m.text("text")
			return
		}
		if m.text("name") == "stderr" {
			text := o.inUsersTerms(m.text("text"))
			o.report += strings.Join(guardReport.FindAllString(text, -1), "")
			if text = guardReport.ReplaceAllString(text, ""); text == "" {
				return
			}
			m = m.with(map[string]any{"text": text})
		}
	}
	o.jupyter.iopub.send(m)
}

func (o *outcome) inUsersTerms(text string) string {
	text = place.ReplaceAllString(text, "Cell[$1$3]: Line $2$4")
	return strings.ReplaceAll(text, o.library, cellmode.Module)
}

// finish publishes the cell's notice and its failure, and returns its reply. The status is there to lend them its parent.
func (o *outcome) finish(reply, status message, failed bool) message {
	unreported := o.folder.Take(cellprep.NoticeFile)
	if !failed {
		unreported += o.report + o.ending // they were a shell command's
	}
	if unreported != "" {
		o.jupyter.iopub.send(status.as("stream", "notice", map[string]any{"name": "stderr", "text": unreported}))
	}
	if !failed {
		return reply
	}
	lines := o.withSource(o.explain(reply))
	failure := map[string]any{"ename": "Error", "evalue": lines[0], "traceback": lines}
	o.jupyter.iopub.send(status.as("error", "error", failure))
	failure["status"] = "error"
	return reply.with(failure)
}

// explain returns the lines that say why the cell has failed.
func (o *outcome) explain(reply message) (lines []string) {
	said := o.report
	traceback, _ := reply.content()["traceback"].([]any)
	for _, entry := range traceback {
		entry := colour.ReplaceAllString(fmt.Sprint(entry), "")
		said += compileError.ReplaceAllString(entry, "Cell[$1]: Line $2: $3") + "\n"
	}
	if o.syntax != nil && o.report == "" && (len(traceback) == 0 || strings.Contains(said, "main.go") || ownPlace.MatchString(said)) {
		said = o.syntax.Error()
	}
	for line := range strings.SplitSeq(o.inUsersTerms(said), "\n") {
		if !noise.MatchString(line) {
			lines = append(lines, composed.ReplaceAllString(line, ""))
		}
	}
	switch {
	case lines == nil:
		return []string{"The cell stopped before its end."}
	case strings.HasPrefix(lines[0], "signal: interrupt"), strings.HasPrefix(lines[0], "signal: killed"):
		return []string{"The cell was interrupted."}
	}
	return lines
}

// withSource quotes the user's own line after each line that names one.
func (o *outcome) withSource(lines []string) (quoted []string) {
	for _, line := range lines {
		quoted = append(quoted, line)
		at := ownPlace.FindStringSubmatch(line)
		if at == nil {
			continue
		}
		cell, _ := strconv.Atoi(at[1])
		number, _ := strconv.Atoi(at[2])
		if source := strings.Split(o.cells[cell], "\n"); number >= 1 && number <= len(source) {
			quoted = append(quoted, fmt.Sprintf("%5d | %s", number, strings.TrimSpace(source[number-1])))
		}
	}
	return quoted
}
