package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/files"
)

// A batch is one executable that holds several cells, each as a package with the very
// source that it would have on its own. An environment variable picks the cell.
//
// Go initialises every package that is linked, so a gate package, which comes first, marks
// the other cells as initialised already. That relies on the runtime's record of a package's
// initialisation. Each batch is therefore tried out before use, and if a toolchain ever
// keeps that record differently, cells are built one by one.
const (
	batchDir      = "_cells"
	batchPackage  = "ergodic_cell" // in place of "main", which cannot be imported
	batchVariable = "ERGODIC_INTERNAL_CELL"
	maxBatch      = 64
)

const gateSource = `package gate

import (
	"os"
	_ "unsafe"
)

var Main = func() {}

var chosen = os.Getenv(%[1]q)

// Enter is the first thing that a cell's initialisation does.
func Enter(cell string) bool {
	if cell != chosen {
		os.Exit(1)
	}
	return true
}

func init() { os.Unsetenv(%[1]q) }
`

const gateEntry = `
//go:linkname state%[1]d %[2]s/cell%[1]d..inittask
var state%[1]d uint32

func init() {
	if chosen != "%[1]d" {
		state%[1]d = 2 // done
	}
}
`

const cellEntry = `package %[1]s

import ergodic_gate "%[2]s/gate"

var _ = ergodic_gate.Enter("%[3]d")

func init() { ergodic_gate.Main = main }
`

// compile returns an executable for a cell, and if it can, compiles later cells with it.
func (s *session) compile(ctx context.Context, decls declarations, main string, later []*cell) (executable, error) {
	m, id := s.module, decls.identity(main)
	sharing := m.plain()
	if exe, ok := s.built[id]; ok && sharing && exe.path != "" {
		return exe, nil
	}
	p, err := m.compose(ctx, decls, main)
	if err != nil {
		return executable{}, err
	}
	if _, doomed := s.built[id]; sharing && !doomed && m.canShare(p) {
		if s.buildAhead(ctx, id, p, decls, later); s.built[id].path != "" {
			return s.built[id], nil
		}
	}
	return m.build(ctx, p)
}

// identity is the same for two cells only if their programs are.
func (d declarations) identity(main string) string {
	return program{imports: d.imports(), body: d.body(main)}.source("main")
}

// buildAhead builds a batch of program p and the cells that follow it, supposing that
// each compiles, up to the first command that could change how. A cell that spoils the
// batch is entered in s.built with no executable, to be built alone for its own errors.
func (s *session) buildAhead(ctx context.Context, id string, p program, decls declarations, later []*cell) {
	ids, programs := []string{id}, []program{p}
	for _, c := range later {
		if len(programs) == maxBatch || slices.ContainsFunc(c.commands, command.affectsBuild) {
			break
		}
		if c.code == "" {
			continue
		}
		next, main, err := decls.with(c)
		if err != nil {
			continue
		}
		decls = next
		if p, err = s.module.compose(ctx, decls, main); err != nil {
			break
		}
		if s.module.canShare(p) {
			ids, programs = append(ids, decls.identity(main)), append(programs, p)
		}
	}
	s.built = map[string]executable{}
	for len(programs) > 1 && ctx.Err() == nil {
		exe, err := s.module.buildBatch(ctx, programs)
		if err == nil {
			for i, id := range ids {
				s.built[id] = executable{exe.path, []string{batchVariable + "=" + strconv.Itoa(i)}}
			}
			return
		}
		bad, ok := firstBroken(err)
		if !ok || bad >= len(programs) {
			for _, id := range ids {
				s.built[id] = executable{}
			}
			return
		}
		s.built[ids[bad]] = executable{}
		ids, programs = ids[:bad], programs[:bad]
	}
}

var brokenCell = regexp.MustCompile(batchDir + `/cell(\d+)`)

func firstBroken(err error) (int, bool) {
	var broken []int
	for _, m := range brokenCell.FindAllStringSubmatch(err.Error(), -1) {
		n, _ := strconv.Atoi(m[1])
		broken = append(broken, n)
	}
	if broken == nil {
		return 0, false
	}
	return slices.Min(broken), true
}

func (m *module) buildBatch(ctx context.Context, programs []program) (executable, error) {
	const root = moduleName + "/" + batchDir
	tree := files.Tree{}
	gate := fmt.Appendf(nil, gateSource, batchVariable)
	main := fmt.Appendf(nil, "package main\nimport %q\n", root+"/gate")
	for i, p := range programs {
		gate = fmt.Appendf(gate, gateEntry, i, root)
		main = fmt.Appendf(main, "import _ \"%s/cell%d\"\n", root, i)
		tree[fmt.Sprintf("cell%d/enter.go", i)] = fmt.Appendf(nil, cellEntry, batchPackage, root, i)
		tree[fmt.Sprintf("cell%d/main.go", i)] = []byte(p.source(batchPackage))
	}
	tree["gate/gate.go"], tree["main.go"] = gate, append(main, "func main() { gate.Main() }\n"...)
	dir := filepath.Join(m.dir, batchDir)
	defer os.RemoveAll(dir)
	if err := tree.Write(dir); err != nil {
		return executable{}, err
	}
	exe, err := m.link(ctx, "./"+batchDir, "cells")
	if err == nil && m.tool(ctx, []string{batchVariable + "=none"}, exe.path) != nil {
		err = errors.New("the gate does not hold with this toolchain")
	}
	return exe, err
}

var plainFlag = regexp.MustCompile(`^--?(ldflags=(-[sw] ?)*|tags=.*|trimpath|race)$`)

// plain reports whether nothing but a cell's own source is meant for its main package:
// no flag such as -X main.name, and no file that a command has put beside it.
func (m *module) plain() bool {
	entries, err := os.ReadDir(m.dir)
	return err == nil &&
		!slices.ContainsFunc(m.flags, func(flag string) bool { return !plainFlag.MatchString(flag) }) &&
		!slices.ContainsFunc(entries, func(e os.DirEntry) bool {
			return !slices.Contains([]string{"go.mod", "go.sum", "main.go"}, e.Name())
		})
}

var (
	// These packages let a program see its own name or what else is linked with it.
	introspective = regexp.MustCompile(`^(C|crypto|embed|encoding/gob|expvar|image|net/http.*|plugin|reflect|runtime.*|testing.*)$`)
	printsTypes   = regexp.MustCompile(`%[^a-zA-Z%\s]*[T#]`)
)

// canShare reports whether the program does the same in a batch as alone. A package
// that the library does not bring may do anything when it is initialised.
func (m *module) canShare(p program) bool {
	for _, imp := range p.imports {
		first, _, _ := strings.Cut(imp.path, "/")
		known := !strings.Contains(first, ".") || slices.ContainsFunc(m.required, func(module string) bool {
			return strings.HasPrefix(imp.path+"/", module+"/")
		})
		if !known || imp.alias == "_" || introspective.MatchString(imp.path) {
			return false
		}
	}
	return !strings.Contains(p.body, "//go:") && (!p.hasTypes || !printsTypes.MatchString(p.body))
}

// unbatch gives a cell's own types and functions their usual names in what it printed.
func unbatch(text string) string {
	return strings.ReplaceAll(text, batchPackage+".", "main.")
}
