// Package rewrite turns the source of a cell into the source of a program. It touches no file, process or socket.
//
// It takes the program that GoNB's rules make of a cell, with all that earlier cells declared, and checks its types.
// If that fails, it returns the problems. Otherwise it writes another program (write.go), in which
//
//   - bare expressions are shown, and errors that nobody takes fail the cell (statements.go);
//   - there is only what the cell declares or uses, and what has side effects (units.go, effects.go);
//   - each variable is computed under a guard, which reports its failure;
//   - the variables that may last are watched (variables.go), and function literals can be kept (closures.go).
//
// A plain cell is first rewritten as a program of GoNB's kind (plain.go). Line directives keep every position as it was.
package rewrite

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/checked"
)

// fileName is that of any source which no line directive claims for a cell.
const fileName = "main.go"

// Packages are the types of what a program imports.
type Packages interface {
	types.Importer
	// Files holds the positions of their objects.
	Files() *token.FileSet
	// Load makes sure that some packages can be imported.
	Load(paths []string) error
}

// A Cell is a whole program, as GoNB composes it, with the imports that it needs.
type Cell struct {
	Composed []byte
	Others   map[string][]byte // the other files of its package, by name

	Number  int
	Name    string // of the cell itself, in the line directives
	IsPlain bool
	Marking bool   // a failure should cost as little of the cell as it can
	Version string // stands for the contents of the library

	Earlier    []string          // the names that earlier cells declared below their %%
	LinksFiles map[string]string // of the variables that have shared memory: see package keep
}

// A Program is a cell that is ready to build.
type Program struct {
	Locals   []string // the names that it declares below its %%
	Warnings []string // about its source
	Alone    bool     // it can share no executable, and needs the go command to build it

	Variables        map[string]Variable // those that it watches or makes
	Vars             []Var
	ComparesPointers bool

	whole    string            // its source, if it could not be taken apart
	imports  map[string]string // by name, or for one without, by "_ path"
	bindings map[string]string // what each name that it declares or uses stands for
	decls    map[string]string // by name
	body     string            // of its function
}

// A cellProgram is a cell on its way to a [Program].
type cellProgram struct {
	Cell
	editor
	packages Packages

	isNew      map[string]bool          // the variables that a plain cell makes, and whether the package lacked each
	brokenKept map[*ast.ValueSpec]error // the kept values whose functions or types no longer compile

	units            []*unit
	of               map[types.Object]*unit
	needed, retained []*unit
	readEarly        map[*unit]bool
	followsCalls     map[*types.Var]bool // while it is set, whether each parameter is only read: see reading.go
	warnings         []string            // from before the cell was made ordinary
	unmade           []string            // the variables that are guarded until they are made

	// What the program needs besides its own imports.
	shows, compares, dropsErrors bool
	watchedImports               map[string]string
}

// Rewrite returns the program to build. The error is [advise.Problems] for a fault in the cell.
// Any other says that it could not be checked, as when a package is missing.
func Rewrite(cell Cell, packages Packages) (*Program, error) {
	c, err := read(cell, packages)
	if err == nil && cell.IsPlain {
		c, err = c.asOrdinary()
	}
	if err != nil {
		return nil, err
	}
	if problems := c.problems(c.Check(packages)); problems != nil {
		return nil, problems
	}
	c.findUnits()
	c.needed, c.retained = c.choose()
	c.findReadEarly()
	if problems := slices.Concat(c.settleMade(), c.problemsOfKept()); len(problems) > 0 {
		return nil, problems
	}

	p := &Program{Warnings: slices.Concat(c.warnings, c.adviser().Slips(), c.deferredChanges())}
	if !c.IsPlain {
		p.Locals = c.Info.Scopes[c.Main.Type].Names()
	}
	c.compares = c.IsPlain || slices.ContainsFunc(c.retained, func(u *unit) bool { return u.isKept })
	if c.compares {
		p.Variables = c.watch()
		p.Vars = c.vars()
		p.ComparesPointers = c.adviser().ComparesPointers(c.retainedCode())
		c.prepareLiterals()
	}
	c.editStatements()
	c.write(p)
	return p, nil
}

// read parses a cell, and loads the packages that it imports.
func read(cell Cell, packages Packages) (*cellProgram, error) {
	program := &checked.Program{Source: cell.Composed, Files: packages.Files()}
	var err error
	program.File, err = parser.ParseFile(program.Files, fileName, cell.Composed, parser.SkipObjectResolution)
	if err != nil {
		return nil, advise.Syntax(err, string(cell.Composed))
	}
	if program.Main = mainOf(program.File); program.Main == nil {
		return nil, errors.New("the cell's function main has no body")
	}
	for _, name := range slices.Sorted(maps.Keys(cell.Others)) {
		file, err := parser.ParseFile(program.Files, name, cell.Others[name], parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		program.Beside = append(program.Beside, file)
	}
	c := &cellProgram{Cell: cell, editor: editor{Program: program}, packages: packages}
	c.brokenKept, c.watchedImports = map[*ast.ValueSpec]error{}, map[string]string{}
	return c, c.loadImports()
}

// A NoPackageError from [Packages.Load] has the path of a package that is known not to exist.
type NoPackageError string

func (path NoPackageError) Error() string {
	return fmt.Sprintf("the library has no package %q: it has datasets, demog, display and plotting", string(path))
}

func (c *cellProgram) loadImports() error {
	specs := map[string]*ast.ImportSpec{}
	for _, file := range append(slices.Clone(c.Beside), c.File) {
		for _, spec := range file.Imports {
			specs[newImportSpec(spec).path] = spec
		}
	}
	delete(specs, "unsafe")
	err := c.packages.Load(slices.Sorted(maps.Keys(specs)))
	if path, ok := errors.AsType[NoPackageError](err); ok {
		return advise.Problems{{Position: c.Files.Position(specs[string(path)].Pos()), Message: err.Error()}}
	}
	return err
}

// asOrdinary returns the program that a plain cell stands for.
func (c *cellProgram) asOrdinary() (*cellProgram, error) {
	plain, err := c.readPlain()
	if err != nil {
		return nil, err
	}
	source, isNew, err := plain.rewrite()
	if err != nil {
		return nil, err
	}
	cell := c.Cell
	cell.Composed = source
	ordinary, err := read(cell, c.packages)
	if err != nil {
		return nil, err
	}
	ordinary.isNew, ordinary.warnings = isNew, slices.Concat(plain.madeWhole(), plain.takenOver())
	return ordinary, nil
}

func mainOf(file *ast.File) *ast.FuncDecl {
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name == "main" && f.Recv == nil && f.Body != nil {
			return f
		}
	}
	return nil
}

func (c *cellProgram) retainedCode() (nodes []ast.Node) {
	for _, u := range c.retained {
		nodes = append(nodes, u.nodes...)
	}
	return nodes
}

func (c *cellProgram) adviser() advise.Cell {
	isKeptName := func(v *types.Var) bool { return c.keptAround(v.Pos()) != nil }
	return advise.Cell{
		Program: c.Program, Name: c.Name, IsPlain: c.IsPlain, Earlier: c.Earlier, Packages: certainNames(), IsKept: isKeptName,
	}
}

// problems returns the errors that stand once the bare expressions are shown, or nil.
func (c *cellProgram) problems(errs []types.Error) advise.Problems {
	return c.adviser().Problems(slices.DeleteFunc(errs, c.noteBrokenKept))
}

// noteBrokenKept reports whether an error is in the declaration of a kept value.
// That matters only to a cell that uses the value.
func (c *cellProgram) noteBrokenKept(e types.Error) bool {
	spec := c.keptAround(e.Pos)
	isCycle := strings.HasPrefix(e.Msg, "initialization cycle") || strings.HasPrefix(e.Msg, "\t")
	if spec != nil && !isCycle { // restoring a value calls nothing
		c.brokenKept[spec] = errors.New(advise.InUsersNames(e.Msg))
	}
	return spec != nil
}

func (c *cellProgram) problemsOfKept() (problems advise.Problems) {
	for _, u := range c.retained {
		if !u.isKept {
			continue
		}
		if err := c.brokenKept[c.keptAround(u.value.Pos())]; err != nil {
			problems = append(problems, advise.Problem{
				Message: fmt.Sprintf("the variable %s holds code that no longer compiles (%v)", NameOf(u.name()), err),
				Help:    "Make it again with :=. If a variable of yours has taken a name that it uses, such as max, give that another.",
			})
		}
	}
	return problems
}
