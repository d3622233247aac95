package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/guard"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

const (
	maxAhead       = 64        // cells that are built at once
	maxExecutables = 512 << 20 // bytes that are kept for later runs
)

// An executable runs one cell when started with env.
type executable struct {
	path string
	env  []string
}

// compile builds a cell, and with it those that follow, up to the first command that could change how.
// What follows a plain cell depends on the values that it keeps, and must wait for them.
func (s *session) compile(c *cell, later []*cell) *plan {
	if p := s.ahead[c]; p != nil && p.before.same(s.decls) {
		return p
	}
	p := s.plan(c, s.decls, s.locals)
	plans := []*plan{p}
	s.ahead = map[*cell]*plan{c: p}
	for _, next := range later {
		if len(plans) == maxAhead || cellprep.IsPlain(p.source) || p.source == nil && !s.KeepGoing || slices.ContainsFunc(next.commands, command.affectsBuild) {
			break
		}
		if next.code != "" {
			p = s.plan(next, p.after, p.locals)
			plans, s.ahead[next] = append(plans, p), p
		}
	}
	s.build(plans)
	return plans[0]
}

// build makes the executables side by side, one for each group of cells that can share it.
func (s *session) build(plans []*plan) {
	var programs []*cellprep.Program
	planOf := map[*cellprep.Program]*plan{}
	for _, p := range plans {
		if p.program != nil {
			programs = append(programs, p.program)
			planOf[p.program] = p
		}
	}
	for _, together := range []bool{true, false} { // what fails together is tried alone
		groups := cellprep.Share(programs)
		if !together {
			groups = slices.Collect(slices.Chunk(programs, 1))
		}
		var builders errgroup.Group
		builders.SetLimit(runtime.GOMAXPROCS(0))
		for _, group := range groups {
			path, name := s.nextPath(), ""
			if s.Executables != "" {
				name = s.module.Fingerprint(group)
			}
			builders.Go(func() error {
				err := s.link(path, name, cellprep.Source(group...))
				for i, program := range group {
					if planOf[program].unprepared = err; err == nil {
						planOf[program].executable = executable{path, chosen(i, len(group))}
					}
				}
				return nil
			})
		}
		_ = builders.Wait()
		programs = slices.DeleteFunc(programs, func(p *cellprep.Program) bool { return planOf[p].executable.path != "" })
	}
	for _, p := range plans {
		if p.source == nil || p.executable.path != "" {
			continue
		}
		path := s.nextPath()
		if cellprep.IsPlain(p.source) {
			p.err = p.unprepared
		} else if err := s.module.Build(path, p.source); err != nil { // as it is, for the compiler's own words
			p.err = err
		} else {
			p.executable.path = path
		}
	}
}

func chosen(cell, cells int) []string {
	if cells == 1 {
		return nil
	}
	return []string{guard.CellVariable + "=" + strconv.Itoa(cell)}
}

func (s *session) nextPath() string {
	s.builds++
	return filepath.Join(s.module.scratch, fmt.Sprint("cells", s.builds))
}

// link makes an executable, or copies the one of that name from an earlier run.
func (s *session) link(path, name string, source []byte) error {
	if name == "" {
		return s.module.Build(path, source)
	}
	store := files.Store{Dir: s.Executables, Limit: maxExecutables}
	if kept, ok := store.Get(name); ok {
		return writeExecutable(path, kept)
	}
	if err := s.module.Build(path, source); err != nil {
		return err
	}
	if built, err := os.ReadFile(path); err == nil {
		store.Put(name, built)
	}
	return nil
}
