package runner

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A plan is a cell on its way to an executable.
type plan struct {
	before, after declarations
	locals        []string // of this cell and the earlier ones

	source     []byte            // as GoNB would compose it; nil if the cell cannot be built
	program    *cellprep.Program // nil if the source must be built as it is
	unprepared error             // why it must, or nil
	executable executable
	err        error // why it does not compile. With an executable too, that is of what was left of the cell
}

// maxMistakes is how many parts of one cell may be left out, before all of it is.
const maxMistakes = 30

// plan prepares a cell. With KeepGoing it leaves out the parts that do not compile.
func (s *session) plan(c *cell, before declarations, locals []string) *plan {
	p := &plan{before: before, after: before, locals: locals}
	for range maxMistakes {
		err := s.prepare(p, c)
		p.err = cmp.Or(p.err, err)
		problems, ok := errors.AsType[cellprep.Problems](err)
		if !ok || !s.KeepGoing {
			break
		}
		c = c.without(problems)
		if c == nil {
			break
		}
	}
	return p
}

func (s *session) prepare(p *plan, c *cell) error {
	m := s.module
	after, main, err := p.before.with(c)
	if err != nil {
		return err
	}
	source, err := m.Imports("main.go", after.program(main))
	if err != nil {
		return err
	}
	cell := cellprep.Cell{Name: "main.go", Source: source, Text: strings.Join(c.lines, "\n"), Marking: s.KeepGoing, Earlier: p.locals,
		Declares: func(v cellprep.Variable) bool { return v.Position.Filename == cellprep.CellName(c.number) }}
	program, err := m.Prepare(cell)
	if err != nil && m.autoget && needsGet.MatchString(err.Error()) {
		if err := m.get(source); err != nil {
			return err
		}
		program, err = m.Prepare(cell)
	}
	if errors.As(err, new(cellprep.Problems)) || errors.Is(err, cellprep.ErrToolchain) || err != nil && c.isPlain {
		return err
	}
	p.after = after
	p.source = source
	p.locals = slices.Concat(p.locals, program.Locals)
	if err == nil {
		p.program = program
	}
	p.unprepared = err
	return nil
}
