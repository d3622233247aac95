// Package headless executes a notebook with nothing but the go command.
//
// It plays GoNB's part beside a kernel.Session: it carries out each cell's % and ! commands (commands.go), runs the
// program that the session has built, and records the output that arrives on GoNB's pipe (outputs.go).
package headless

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/gonbpipe"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/source"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// DefaultTimeout is the time limit of a cell when Options gives none.
const DefaultTimeout = 2 * time.Minute

// Options say how to run a notebook.
type Options struct {
	Dir     string        // the folder that cells run in
	Library string        // the folder that holds the library's module
	Env     []string      // added to the environment, as NAME=value
	Timeout time.Duration // for each cell's program and each shell command, not counting compilation

	Executables string // a folder to keep them in for later runs, or ""

	// KeepGoing runs the cells after one that fails.
	KeepGoing bool
	// Marking does so too, and runs what is sound in the cell that fails.
	// It forgets any declarations that would make all later cells fail.
	Marking bool

	// Progress, if set, is called before each cell. Cells count from 1.
	Progress func(cell, cells int)
}

// A runner is the state that GoNB would hold.
type runner struct {
	Options
	session *kernel.Session
	module  *module
	args    []string
	shown   map[string]*notebook.Output
	running processes
}

// Run executes the code cells of nb in order, replaces their outputs, and returns the
// failures of cells. An error means that the notebook could not be run or ctx ended.
func Run(ctx context.Context, nb *notebook.Notebook, opts Options) ([]*kernel.Failure, error) {
	if language := nb.Language(); language != "" && language != "go" {
		return nil, fmt.Errorf("it is a %s notebook, and only Go (GoNB) notebooks can be run", language)
	}
	s, err := newRunner(opts)
	if err != nil {
		return nil, err
	}
	defer s.close()
	stored, cells := s.load(nb)

	var failures []*kernel.Failure
	for i, c := range cells {
		if s.Progress != nil {
			s.Progress(c.Number, len(cells))
		}
		stored[i].Count = c.Number
		failure := s.execute(ctx, c, cells[i+1:], &recorder{cell: stored[i], shown: s.shown})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if failure == nil {
			continue
		}
		stored[i].Outputs = append(stored[i].Outputs, outputOf(s.session.Locate(c, failure)))
		failures = append(failures, failure)
		if !s.KeepGoing && !s.Marking {
			break
		}
	}
	return failures, nil
}

func outputOf(f *kernel.Failure) *notebook.Output {
	traceback := strings.Split(f.Report(), "\n")
	return &notebook.Output{Type: "error", ErrorName: string(f.Kind), Error: f.Message, Traceback: traceback}
}

func newRunner(opts Options) (*runner, error) {
	if err := Ready(); err != nil {
		return nil, err
	}
	s := &runner{Options: opts, shown: map[string]*notebook.Output{}}
	if s.Timeout <= 0 {
		s.Timeout = DefaultTimeout
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	if s.Dir, err = filepath.Abs(s.Dir); err != nil {
		return nil, err
	}
	if s.module, err = newModule(s.Library); err != nil {
		return nil, err
	}
	s.module.env = slices.Concat(os.Environ(), []string{
		cellmode.KernelVariable + "=" + s.module.scratch, "GOTRACEBACK=single",
		gonbpipe.PipeVariable + "=", gonbpipe.BackPipeVariable + "=",
		gonb.FolderVariable + "=" + s.Dir, gonb.ModuleVariable + "=" + s.module.Dir,
	}, s.Env)
	s.session = kernel.NewSession(kernel.Tools{
		Go: "go", Goimports: []string{self, goimportsFlag},
		Library: s.module.Library, Scratch: s.module.scratch, Executables: s.Executables,
	})
	s.session.Marking = s.Marking
	s.session.Remedy = `build it again, with "go install ./cmd/ergodic" in a clone`
	return s, nil
}

func (s *runner) close() {
	s.running.kill()
	_ = os.RemoveAll(s.module.scratch)
}

// load clears the notebook of earlier runs, and numbers its cells as Jupyter's Run All does.
func (s *runner) load(nb *notebook.Notebook) (stored []*notebook.Cell, cells []*kernel.Cell) {
	if nb.Metadata["kernelspec"] == nil {
		nb.Metadata["kernelspec"] = map[string]any{"name": kernel.Name, "display_name": kernel.Title, "language": "go"}
	}
	for _, c := range nb.Cells {
		if c.Type != "code" {
			continue
		}
		c.Count, c.Outputs = 0, nil
		delete(c.Metadata, "execution")
		if strings.TrimSpace(string(c.Source)) != "" {
			stored = append(stored, c)
			cells = append(cells, s.session.Read(len(stored), string(c.Source)))
		}
	}
	return stored, cells
}

// execute runs a cell's commands and then its Go.
func (s *runner) execute(ctx context.Context, c *kernel.Cell, later []*kernel.Cell, out *recorder) *kernel.Failure {
	if failure := s.runCommands(ctx, c, out); failure != nil || c.Go() == "" {
		return failure
	}
	changesBuild := func(c *kernel.Cell) bool { return slices.ContainsFunc(c.Commands, affectsBuild) }
	if at := slices.IndexFunc(later, changesBuild); at >= 0 {
		later = later[:at]
	}
	args := s.args
	s.args = nil
	program, failure := s.session.Build(ctx, s.module.settings(), c, later...)
	if failure != nil {
		return failure
	}
	failure = s.runProgram(ctx, program, args, out)
	if failure != nil && s.Marking && program.Declares() && !s.initialises(ctx) {
		s.session.Withdraw(program)
	}
	return failure
}

// initialises reports whether a cell that does nothing can run.
// It cannot after a variable with side effects that never ends.
func (s *runner) initialises(ctx context.Context) bool {
	program, failure := s.session.Build(ctx, s.module.settings(), source.Declaring(gonb.EmptyMain))
	unseen := &recorder{cell: new(notebook.Cell), shown: map[string]*notebook.Output{}}
	return failure == nil && s.runProgram(ctx, program, nil, unseen) == nil
}

func (s *runner) runProgram(ctx context.Context, program *kernel.Program, args []string, out *recorder) *kernel.Failure {
	err := s.runProcess(ctx, job{path: program.Path, args: args, dir: s.Dir, env: program.Env, display: true}, out)
	out.flush()
	var ending kernel.Ending
	if err != nil {
		ending.Status = err.Error()
		ending.LastWords, ending.Crash = out.takeCrash()
	}
	warnings, failure := s.session.Finish(program, ending)
	for _, warning := range warnings {
		out.printf(stderr, "Warning: %s\n", warning)
	}
	out.flush()
	if err != nil && !errors.As(err, new(exitError)) {
		return &kernel.Failure{Kind: kernel.Stopped, Message: err.Error()}
	}
	return withFailedChecks(failure, out.cell)
}

// withFailedChecks makes a check that does not hold the cause of a cell's failure, even if the cell went on.
func withFailedChecks(failure *kernel.Failure, c *notebook.Cell) *kernel.Failure {
	for _, check := range c.Checks() {
		if check.Exercise || check.Holds() {
			continue
		}
		if failure == nil {
			failure = &kernel.Failure{Message: fmt.Sprintf("the check %q fails: %s", check.Name, check.Detail)}
		}
		if failure.Kind != kernel.CompileError {
			failure.Kind = kernel.FailedCheck
		}
	}
	return failure
}
