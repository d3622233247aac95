package kernel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ergodic/ergodic/kernel/cell"
	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/build"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
)

const (
	maxAhead    = 64 // cells that are built at once
	maxMistakes = 30 // parts of one cell that may be left out, before all of it is
)

// A Program is a cell's executable.
type Program struct {
	Path string
	Env  []string // to add when it is run

	cell          *Cell
	before, after state
	replaced      []string // the kept variables that it declares again

	composed   []byte           // as GoNB would compose it; nil if the cell cannot be built
	rewritten  *rewrite.Program // nil if it must be built as it is
	unprepared error            // why it must, or nil
	err        error            // why it does not compile. With a Path too, that is of what was left of the cell
}

// Declares reports whether the cell has any declarations.
func (p *Program) Declares() bool { return !p.after.declarations.Equal(p.before.declarations) }

// warnings returns those that are known before the program runs.
func (p *Program) warnings() []string {
	if p.unprepared == nil {
		return p.rewritten.Warnings
	}
	lines := strings.Split(strings.TrimSpace(p.unprepared.Error()), "\n")
	cause := lines[max(slices.IndexFunc(lines, func(line string) bool { return !isNoise(line) }), 0)]
	const asOnStock = "this cell runs as on a stock GoNB, which shows no bare value and checks no dropped error, because it could not be prepared: "
	return []string{asOnStock + cause}
}

// buildAhead builds a cell, and with it those that follow, since most of a cell's time goes to the linker.
// What follows a plain cell depends on the values that it keeps, and must wait for them.
func (s *Session) buildAhead(m *build.Module, c *Cell, later []*Cell) *Program {
	programs := []*Program{s.plan(m, c, s.state)}
	s.ahead = map[*Cell]*Program{}
	for _, next := range later {
		last := programs[len(programs)-1]
		if len(programs) == maxAhead || last.cell.IsPlain || last.composed == nil && !s.Marking {
			break
		}
		if next.Go() != "" {
			s.ahead[next] = s.plan(m, next, last.after)
			programs = append(programs, s.ahead[next])
		}
	}
	s.link(m, programs)
	return programs[0]
}

// plan makes the source of a cell's program. When marking, it leaves out the parts that do not compile.
func (s *Session) plan(m *build.Module, c *Cell, before state) *Program {
	p := &Program{cell: c, before: before, after: before}
	for range maxMistakes {
		err := s.compose(m, p, c)
		p.err = cmp.Or(p.err, err)
		problems, ok := errors.AsType[advise.Problems](err)
		if !ok || !s.Marking {
			break
		}
		if c = c.Without(problems); c == nil {
			break
		}
	}
	return p
}

func importsOf(m *build.Module, code []byte, isPlain bool) ([]byte, error) {
	return rewrite.Imports(code, isPlain, m.Goimports)
}

// compose fills in a program's source from a cell, or from what is left of it.
func (s *Session) compose(m *build.Module, p *Program, c *Cell) error {
	after, main, err := c.AddTo(p.before.declarations)
	if err != nil {
		return err
	}
	composed, err := importsOf(m, after.Program(main), c.IsPlain)
	if err != nil {
		return err
	}
	rewritten, err := s.rewrite(m, c, composed, p.before)
	isFinal := errors.As(err, new(advise.Problems)) || errors.Is(err, build.ErrToolchain) || errors.Is(err, context.Canceled)
	if isFinal || err != nil && c.IsPlain { // which means nothing until it is rewritten
		return err
	}
	p.after.declarations = after
	p.composed, p.rewritten, p.unprepared = composed, rewritten, err
	if err == nil {
		p.after.locals = slices.Concat(p.before.locals, rewritten.Locals)
	}
	return nil
}

func (s *Session) rewrite(m *build.Module, c *Cell, composed []byte, before state) (*rewrite.Program, error) {
	if slices.ContainsFunc(m.Flags, func(flag string) bool { return strings.HasPrefix(flag, "-cover") }) {
		return nil, errors.New(`the flag -cover needs the cell's source as it is; %goflags "" turns that off`)
	}
	others, err := m.Others()
	if err != nil {
		return nil, err
	}
	return rewrite.Rewrite(rewrite.Cell{
		Composed: composed, Others: others, Number: c.Number, Name: c.FileName(), IsPlain: c.IsPlain,
		Marking: s.Marking, Version: s.version(), Earlier: before.locals, LinksFiles: s.linksFiles(),
	}, m)
}

// link makes the executables. What fails together is tried alone, and a GoNB cell is at last built as it is.
func (s *Session) link(m *build.Module, programs []*Program) {
	unbuilt := func() []*Program {
		return slices.DeleteFunc(slices.Clone(programs), func(p *Program) bool { return p.rewritten == nil || p.Path != "" })
	}
	if m.HasPlainFlags() {
		s.linkGroups(m, shareExecutables(unbuilt()))
	}
	s.linkGroups(m, slices.Collect(slices.Chunk(unbuilt(), 1)))
	for _, p := range programs {
		if p.composed == nil || p.Path != "" {
			continue
		}
		path := s.nextPath()
		if p.cell.IsPlain {
			p.err = p.unprepared
		} else if err := m.Link(path, build.Job{Source: p.composed}); err != nil {
			p.err = err // in the compiler's own words
		} else {
			p.Path = path
		}
	}
}

// shareExecutables returns the groups of two or more programs that can stand in one executable.
func shareExecutables(programs []*Program) (groups [][]*Program) {
	for _, p := range programs {
		conflicts := func(other *Program) bool { return p.rewritten.Conflicts(other.rewritten) }
		at := slices.IndexFunc(groups, func(group []*Program) bool { return !slices.ContainsFunc(group, conflicts) })
		if at < 0 {
			groups = append(groups, []*Program{p})
		} else {
			groups[at] = append(groups[at], p)
		}
	}
	return slices.DeleteFunc(groups, func(group []*Program) bool { return len(group) == 1 })
}

// linkGroups makes one executable for each group, side by side.
func (s *Session) linkGroups(m *build.Module, groups [][]*Program) {
	var linkers errgroup.Group
	linkers.SetLimit(runtime.GOMAXPROCS(0))
	for _, group := range groups {
		path := s.nextPath()
		linkers.Go(func() error {
			linkGroup(m, group, path)
			return nil
		})
	}
	_ = linkers.Wait()
}

func linkGroup(m *build.Module, group []*Program, path string) {
	var parts []*rewrite.Program
	for _, p := range group {
		parts = append(parts, p.rewritten)
	}
	err := m.Link(path, build.Job{Source: rewrite.Source(parts...), Imports: rewrite.ImportsOf(parts...), IsUsual: !parts[0].Alone})
	for i, p := range group {
		if p.unprepared = err; err != nil {
			continue
		}
		p.Path = path
		if len(group) > 1 {
			p.Env = []string{cell.ChoiceVariable + "=" + strconv.Itoa(i)}
		}
	}
}

func (s *Session) nextPath() string {
	s.builds++
	return filepath.Join(s.builder.Scratch, fmt.Sprint("cells", s.builds))
}
