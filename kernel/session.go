// Package kernel extends GoNB, a Jupyter kernel for Go, with plain cells: see docs/cells.md.
//
// A [Session] holds what one notebook has declared and kept. It builds each cell's program, and takes in what became
// of it. The program is run by GoNB in Jupyter (internal/host), and otherwise by package headless.
//
// What this folder exports is for the ergodic command and for generated cells, and may change in any release.
package kernel

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"slices"

	"github.com/ergodic/ergodic/kernel/internal/build"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/report"
	"github.com/ergodic/ergodic/kernel/internal/source"
)

// A Cell is the text of a code cell, divided into GoNB's commands and Go.
type Cell = source.Cell

// Tools stay the same for a whole notebook. Their Scratch folder also holds the values that plain cells keep,
// and a cell's program must find it in the variable cellmode.KernelVariable.
type Tools = build.Tools

// Settings are what a cell's commands can change about building.
type Settings = build.Settings

// A Session is the memory of one notebook. Its methods must be called one at a time.
type Session struct {
	// Marking has a mistake cost as little of its cell as it can.
	Marking bool
	// Remedy says what to do if the go command is newer than this program.
	Remedy string

	builder build.Builder
	cells   map[int]*Cell // to quote their lines
	state
	kept   map[string]*record // see kept.go
	parted map[string]bool    // see differences.go

	ahead  map[*Cell]*Program // the coming cells that are built already
	builds int
}

// A state is all that decides how the next cell is composed.
type state struct {
	declarations gonb.Declarations
	locals       []string // the names that cells have declared below their %%
}

// NewSession returns the memory of a notebook in which no cell has run.
func NewSession(tools Tools) *Session {
	return &Session{
		builder: build.Builder{Tools: tools}, cells: map[int]*Cell{}, kept: map[string]*record{}, parted: map[string]bool{},
	}
}

// Read takes in the text of a cell, under the number that messages will give it.
func (s *Session) Read(number int, text string) *Cell {
	s.cells[number] = source.Read(number, text)
	return s.cells[number]
}

// Declarations returns all that carries over to the next cell.
func (s *Session) Declarations() gonb.Declarations { return s.declarations }

// Forget does what %rm does to a name. It returns the kind of thing that it was, or "" if there was none.
func (s *Session) Forget(name string) (kind string) {
	s.declarations, kind = s.declarations.Without(name)
	s.dropStaleRecords()
	return kind
}

// Reset forgets all declarations and values.
func (s *Session) Reset() {
	s.state = state{}
	s.dropStaleRecords()
}

// Remember adds the declarations of a cell that was built in some other way.
func (s *Session) Remember(c *Cell) {
	s.declarations, _, _ = c.AddTo(s.declarations) // one that does not parse adds none
	s.dropStaleRecords()
}

// Build returns a cell's program, and remembers its declarations. Any later cells that it is given may be built with
// it, so none of their commands may change the settings. The failure is for a cell that has nothing to run.
func (s *Session) Build(ctx context.Context, settings Settings, c *Cell, later ...*Cell) (*Program, *Failure) {
	p := s.ahead[c]
	if p == nil || !p.before.declarations.Equal(s.declarations) {
		p = s.buildAhead(s.builder.Open(ctx, settings), c, later)
	}
	delete(s.ahead, c)
	if ctx.Err() != nil {
		return nil, s.Locate(c, Interruption())
	}
	if p.Path == "" {
		return nil, s.Locate(c, s.compileFailure(p.err))
	}
	s.state = p.after
	for name, r := range s.kept {
		if r.isKept() && r.declaration != s.declarations.Variable(name) {
			p.replaced = append(p.replaced, name)
		}
	}
	_, _ = report.Take(s.builder.Scratch) // a program that was killed may have left one
	return p, nil
}

// Withdraw forgets what the last cell has declared. Any kept variable that it declared again is forgotten too.
func (s *Session) Withdraw(p *Program) {
	s.declarations = p.before.declarations.WithoutVariables(p.replaced...)
}

// An Ending says how a cell's program ended. The zero value is for one that ended well.
type Ending struct {
	Status    string // such as "exit status 1" or "signal: killed"
	Crash     string // what Go's runtime wrote of a crash: see [CrashStart]
	LastWords string // the end of its standard error, where that is not in view
}

// Finish takes in what a program has reported. If it has ended well, the variables that it kept are declared.
func (s *Session) Finish(p *Program, ending Ending) (warnings []string, failure *Failure) {
	defer s.removeUnusedFiles()
	s.removeProgram(p)
	told, err := report.Take(s.builder.Scratch)
	warnings = p.warnings()
	switch {
	case p.err != nil: // what ran was only the rest of the cell
		failure = s.compileFailure(p.err)
	case err != nil:
		failure = &Failure{Kind: Stopped, Message: "the cell's report cannot be read: " + err.Error()}
	case told.Failures != nil || ending.Status != "":
		failure = s.runFailure(told.Failures, ending)
	case p.cell.IsPlain && !told.Compared:
		const early = "the program ended at once, so the cell changes no variable. To leave a cell early, write return."
		warnings = append(warnings, early)
	default:
		var more []string
		more, err = s.takeIn(p, told)
		warnings = slices.Concat(warnings, told.Warnings, more)
		if err != nil {
			failure = &Failure{Kind: Stopped, Message: "the cell's variables cannot be kept: " + err.Error()}
		}
	}
	return warnings, s.Locate(p.cell, failure)
}

// removeProgram deletes an executable that no coming cell shares.
func (s *Session) removeProgram(p *Program) {
	for _, coming := range s.ahead {
		if coming.Path == p.Path {
			return
		}
	}
	_ = os.Remove(p.Path) // it goes with the folder in any case
}

// Imports returns a source with the imports that it needs, as it must have them for Tab.
func (s *Session) Imports(ctx context.Context, settings Settings, code []byte) ([]byte, error) {
	return importsOf(s.builder.Open(ctx, settings), code, false)
}

// IsMissingPackages reports whether the Go files in the cells' module import anything that must be downloaded.
func (s *Session) IsMissingPackages(ctx context.Context, settings Settings) bool {
	return s.builder.Open(ctx, settings).IsMissingPackages()
}

// version stands for the library's contents, after which its folder is named.
func (s *Session) version() string {
	sum := fnv.New64a()
	_, _ = sum.Write([]byte(s.builder.Library))
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// withRemedy adds what to do about a go command that no longer fits.
func (s *Session) withRemedy(err error) error {
	if errors.Is(err, build.ErrToolchain) && s.Remedy != "" {
		return fmt.Errorf("%w: %s", err, s.Remedy)
	}
	return err
}
