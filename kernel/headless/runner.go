// Package runner executes a GoNB notebook with nothing but the go command.
//
// It follows GoNB's rules. Each cell is a new program, made of the cell's main function
// and the latest declaration of every name so far (decls.go), run after the cell's % and !
// commands (commands.go). The program's rich output arrives on GoNB's pipe (outputs.go).
//
// Package cellprep then does to it what it does under the lab (plan.go). Most of a cell's time
// goes to the linker, so the coming cells are built together (build.go). Each still runs as
// its own process, and no result is ever reused.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/gonbpipe"
	"github.com/ergodic/ergodic/kernel/notebook"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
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

	// KeepGoing runs the cells after one that fails, and what is sound in that one too.
	// It forgets any declarations that would make all later cells fail.
	KeepGoing bool

	// Progress, if set, is called before each cell. Cells count from 1.
	Progress func(cell, cells int)
}

// A session is the state that a kernel would hold.
type session struct {
	Options
	module  *module
	folder  cellprep.KernelFolder
	cells   []*cell
	decls   declarations
	args    []string
	locals  []string        // the names that cells have declared inside main
	ahead   map[*cell]*plan // the coming cells that are already compiled
	builds  int
	shown   map[string]*notebook.Output
	running processes
}

// Run executes the code cells of nb in order, replaces their outputs, and returns the
// failures of cells. An error means that the notebook could not be run or ctx ended.
func Run(ctx context.Context, nb *notebook.Notebook, opts Options) ([]*Failure, error) {
	if language := nb.Language(); language != "" && language != "go" {
		return nil, fmt.Errorf("it is a %s notebook, and only Go (GoNB) notebooks can be run", language)
	}
	s, err := newSession(ctx, opts)
	if err != nil {
		return nil, err
	}
	defer s.close()
	s.load(nb)

	var failures []*Failure
	for i, c := range s.cells {
		if s.Progress != nil {
			s.Progress(c.number, len(s.cells))
		}
		c.Count = c.number
		failure := s.execute(ctx, c, s.cells[i+1:])
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if failure == nil {
			continue
		}
		failure.locate(c, s.cells)
		c.Outputs = append(c.Outputs, failure.output())
		failures = append(failures, failure)
		if !s.KeepGoing {
			break
		}
	}
	return failures, nil
}

func newSession(ctx context.Context, opts Options) (*session, error) {
	if err := Ready(); err != nil {
		return nil, err
	}
	s := &session{Options: opts, decls: declarations{}, shown: map[string]*notebook.Output{}}
	if s.Timeout <= 0 {
		s.Timeout = DefaultTimeout
	}
	var err error
	s.Dir, err = filepath.Abs(s.Dir)
	if err != nil {
		return nil, err
	}
	s.module, err = newModule(ctx, s.Library)
	if err != nil {
		return nil, err
	}
	s.folder = cellprep.KernelFolder(s.module.scratch)
	s.module.env = append(append(os.Environ(), cellmode.KernelVariable+"="+s.module.scratch, "GOTRACEBACK=single", gonbpipe.PipeVariable+"=", gonbpipe.BackPipeVariable+"=",
		"GONB_DIR="+s.Dir, "GONB_TMP_DIR="+s.module.Dir), s.Env...)
	return s, nil
}

func (s *session) close() {
	s.running.kill()
	_ = os.RemoveAll(s.module.scratch)
}

// load clears the notebook of earlier runs and numbers its cells as Jupyter's Run All does.
func (s *session) load(nb *notebook.Notebook) {
	if nb.Metadata["kernelspec"] == nil {
		nb.Metadata["kernelspec"] = map[string]any{"name": "gonb", "display_name": "Go (gonb)", "language": "go"}
	}
	for _, c := range nb.Cells {
		if c.Type != "code" {
			continue
		}
		c.Count, c.Outputs = 0, nil
		delete(c.Metadata, "execution")
		if strings.TrimSpace(string(c.Source)) != "" {
			s.cells = append(s.cells, newCell(c, len(s.cells)+1))
		}
	}
}

// execute runs a cell's commands and then its Go.
func (s *session) execute(ctx context.Context, c *cell, later []*cell) *Failure {
	out := &recorder{cell: c.Cell, shown: s.shown}
	if failure := s.runCommands(ctx, c, out); failure != nil || c.code == "" {
		return failure
	}
	args, p := s.args, s.compile(c, later)
	s.args = nil
	if p.executable.path == "" {
		return compileFailure(p.err)
	}
	s.decls, s.locals = p.after, p.locals
	if p.unprepared != nil {
		out.printf(stderr, "%s", cellprep.NotPrepared(p.unprepared))
	}
	failure := s.runProgram(ctx, p.executable, args, out)
	if failure != nil && s.KeepGoing && !p.after.same(p.before) && !s.initialises(ctx) {
		s.decls = p.before
	}
	declarations := s.folder.TakeDeclarations()
	if p.err != nil {
		return compileFailure(p.err)
	}
	if failure != nil || declarations == "" {
		return failure
	}
	return s.declare(declarations)
}

// declare adds the variables that a plain cell has kept to the declarations.
func (s *session) declare(source string) *Failure {
	decls, _, err := s.decls.with(&cell{code: source})
	if err != nil {
		return compileFailure(err)
	}
	s.decls = decls
	s.folder.RemoveReplaced(source)
	return nil
}

// initialises reports whether a cell that does nothing can run, as it cannot after a variable with side effects that never ends.
func (s *session) initialises(ctx context.Context) bool {
	p := s.plan(&cell{code: emptyMain}, s.decls, nil)
	s.build([]*plan{p})
	unseen := &recorder{cell: new(notebook.Cell), shown: map[string]*notebook.Output{}}
	return p.err == nil && s.runProgram(ctx, p.executable, nil, unseen) == nil
}

func (s *session) runProgram(ctx context.Context, exe executable, args []string, out *recorder) *Failure {
	err := s.runProcess(ctx, job{path: exe.path, args: args, dir: s.Dir, env: exe.env, display: true}, out)
	out.flush()
	if err != nil && !errors.As(err, new(exitError)) {
		return &Failure{kind: "stopped", Message: err.Error()}
	}
	var failure *Failure
	if err != nil {
		failure = exitFailure(err, out.cell, s.module.withoutFolders)
	}
	for _, check := range out.cell.Checks() {
		if check.Exercise || check.Holds() {
			continue
		}
		if failure == nil {
			failure = &Failure{Message: fmt.Sprintf("the check %q fails: %s", check.Name, check.Detail)}
		}
		failure.kind = "failed check"
	}
	return failure
}
