package host

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/relay"
	"github.com/ergodic/ergodic/kernel/internal/source"
	"github.com/ergodic/ergodic/kernel/internal/standin"
)

// An execution is one cell on its way through GoNB.
type execution struct {
	*host
	ctx  context.Context
	turn *relay.Turn
	cell *kernel.Cell

	autoGet bool
	program *kernel.Program
	failure *kernel.Failure // to build it
	ending  *kernel.Ending
}

func (e *execution) execute() *kernel.Failure {
	commands := e.cell.Commands
	for _, command := range commands {
		if why := gonb.Refusal(command); why != "" {
			return &kernel.Failure{Kind: kernel.FailedCommand, Line: command.Line, Message: why}
		}
	}
	if len(commands) > 0 && commands[0].TakesCell() {
		return e.outcome(e.ask(strings.Join(e.cell.Lines, "\n")))
	}
	e.forget()
	if _, _, err := e.cell.AddTo(gonb.Declarations{}); err == nil && slices.ContainsFunc(commands, gonb.Command.BuildsItself) {
		return e.leaveToGoNB()
	}
	main := ""
	if e.cell.Go() != "" {
		main = gonb.EmptyMain
		defer e.answering(e.answerCall)()
	}
	return e.outcome(e.ask(gonb.Code(main, slices.DeleteFunc(slices.Clone(commands), gonb.Command.BuildsItself))))
}

func (e *execution) ask(code string) relay.Reply {
	// GoNB's line on how a shell command ended is all that tells of that, but an interrupt has its own words.
	hides := func(stderr string) bool { return e.ctx.Err() != nil && gonb.IsEnding(stderr) }
	return e.turn.Ask(e.ctx, gonb.ExecuteRequest(code, false, e.turn.Counts(), e.turn.AllowsInput()), hides)
}

// forget does to the session what %rm and %reset will do to GoNB.
func (e *execution) forget() {
	for _, command := range e.cell.Commands {
		names, all := command.Forgets()
		if all {
			e.session.Reset()
		}
		for _, name := range names {
			e.session.Forget(name)
		}
	}
}

func (e *execution) answerCall(m standin.Message) standin.Answer {
	switch {
	case m.Ending != nil:
		e.ending = m.Ending
	case e.program != nil || m.Step == gonb.BuildTest: // GoNB makes no such call
		return standin.Answer{RunReal: true}
	case m.Step == gonb.Get:
		e.autoGet = true
	case m.Step == gonb.Build:
		e.program, e.failure = e.build(m)
		if e.failure != nil {
			return standin.Answer{Failed: true}
		}
		return standin.Answer{Program: e.program.Path}
	}
	return standin.Answer{}
}

func (e *execution) build(m standin.Message) (*kernel.Program, *kernel.Failure) {
	if path := standin.Setting("go"); !exists(path) {
		return nil, &kernel.Failure{Kind: kernel.Stopped, Message: fmt.Sprintf("go is no longer at %s: %s", path, standin.SetUpAgain())}
	}
	settings := kernel.Settings{Dir: m.Dir, Env: m.Env, Flags: m.Flags, AutoGet: e.autoGet}
	return e.session.Build(e.ctx, settings, e.cell)
}

// outcome shows the cell's warnings, and returns its failure.
func (e *execution) outcome(reply relay.Reply) *kernel.Failure {
	e.mu.Lock()
	defer e.mu.Unlock()
	failure := e.failure
	if e.program != nil {
		ending := kernel.Ending{Status: "signal: killed"} // as it must have been, to say nothing
		if e.ending != nil {
			ending = *e.ending
		}
		var warnings []string
		warnings, failure = e.session.Finish(e.program, ending)
		for _, warning := range warnings {
			e.turn.Stderr("Warning: " + warning + "\n")
		}
		if failure == nil { // any interrupt has come too late, or the program has dealt with it
			return nil
		}
	}
	switch {
	case e.ctx.Err() != nil:
		return kernel.Interruption()
	case failure == nil && reply.Failed:
		return &kernel.Failure{Kind: kernel.FailedCommand, Message: strings.Join(reply.Traceback, " ")}
	}
	return failure
}

// leaveToGoNB runs a %test or a %wasm cell as a stock GoNB would.
func (e *execution) leaveToGoNB() *kernel.Failure {
	defer e.answering(e.lookUpAnswerer(e.ctx, true))()
	reply := e.ask(gonb.Code(e.cell.Go(), e.cell.Commands))
	hasRun := !reply.Failed || gonb.RanAndFailed(reply.Traceback)
	if hasRun {
		e.session.Remember(e.cell)
	}
	switch {
	case e.ctx.Err() != nil:
		return kernel.Interruption()
	case !reply.Failed:
		return nil
	case hasRun:
		return &kernel.Failure{Kind: kernel.Stopped, Message: "the program ended with " + reply.Traceback[0]}
	}
	return e.session.FailureIn(gonb.Explain(reply.Traceback, func(cell string) string { return source.FileName(cell) }))
}
