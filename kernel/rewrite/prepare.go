// Package cellprep prepares a cell for the Go compiler. "ergodic run" calls it,
// and under GoNB the program in ./wrapper does, so a cell behaves alike in both.
//
// It takes the program that GoNB's rules make of a cell, with all that earlier cells declared,
// and checks its types. If that fails, it returns the problems, with help (problems.go, help.go).
// Otherwise it writes another program (source.go), in which
//
//   - bare expressions are shown, and errors that nobody takes fail the cell (statements.go);
//   - there is only what the cell declares or uses, and what has side effects (units.go, effects.go);
//   - each variable is computed under a guard, which words its failure (./guard).
//
// A plain cell (text.go) is first rewritten as such a program, which keeps its variables (plain.go).
// Valid Go that is seldom meant gets a warning (slips.go). Line directives keep every position as it was.
package cellprep

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Module is the temporary Go module that a notebook's cells are built in.
type Module struct {
	Dir     string
	Library string   // the folder that holds the library
	Flags   []string // for go build

	// Go runs the go command in Dir. If that fails, the error is what it printed.
	Go func(args ...string) (stdout []byte, err error)
	// Goimports returns a source with the imports that goimports gives it.
	Goimports func(source []byte) ([]byte, error)

	// Exports holds the compiled packages that cannot change, by path. It may be kept
	// from cell to cell for as long as the module's requirements and flags are.
	Exports map[string]string

	importer types.Importer
	files    *token.FileSet
	mutable  map[string]string // the other packages, for one cell
	guessed  map[string][]importSpec
}

// A Cell is a whole program, as GoNB composes it.
type Cell struct {
	Name    string // of its file, in messages
	Source  []byte
	Text    string   // of the cell alone, as the user wrote it
	Marking bool     // a failure should cost as little of the cell as it can
	Earlier []string // the names that earlier cells declared inside main

	// Declares reports whether a variable is this cell's, and not an earlier one's.
	Declares func(v Variable) bool
}

// A Variable is one that is declared at the level of the package, with a value.
type Variable struct {
	Name, Value string // as written
	Position    token.Position
}

// A Program is a cell that is ready to build.
type Program struct {
	Variables []Variable // all that it was given
	Locals    []string   // the names that it declares inside main
	Alone     bool       // it can share no executable, and none can be reused for it

	whole    string            // its source, if it could not be taken apart
	imports  map[string]string // by name, or for one without, by "_ path"
	bindings map[string]string // what each name that it declares or uses stands for
	decls    map[string]string // by name
	body     string            // of its function
}

// A checked cell is one whose types are known.
type checked struct {
	Cell
	files  *token.FileSet
	file   *ast.File
	pkg    *types.Package
	info   *types.Info
	main   *ast.FuncDecl
	beside []*ast.File // the other files of the package
	plain  int         // the number of a plain cell, or 0

	warnings   []string
	brokenKept map[*ast.ValueSpec]error // the kept values whose functions or types no longer compile

	units            []*unit
	needed, retained []*unit
	of               map[types.Object]*unit
	edits            []edit
	shows            bool
	dropsErrors      bool
}

// Prepare returns the program to build. The error is [Problems] for a fault in the cell. Any
// other says that it could not be checked, as when a package is missing: go build will say why.
// The program's Variables and Locals are set even with Problems.
func (m *Module) Prepare(cell Cell) (*Program, error) {
	if slices.ContainsFunc(m.Flags, func(flag string) bool { return strings.HasPrefix(flag, "-cover") }) {
		return &Program{}, errors.New(`the flag -cover needs the cell's source as it is; %goflags "" turns that off`)
	}
	c, err := m.read(cell)
	if err != nil {
		return &Program{}, err
	}
	p := &Program{Variables: c.variables()}
	if c.plain > 0 {
		if c, err = m.asOrdinary(c); err != nil {
			return p, err
		}
	}
	errs := m.checkTypes(c)
	if c.plain == 0 {
		p.Locals = c.locals()
	}
	if problems := c.problems(errs); problems != nil {
		return p, problems
	}
	c.findUnits()
	c.needed, c.retained = c.choose()
	if problems := c.problemsOfKept(); problems != nil {
		return p, problems
	}
	if c.plain > 0 {
		c.prepareLiterals()
	}
	c.editStatements()
	c.write(p, m.version())
	p.Alone = p.Alone || len(m.mutable) > 0 || !plainFlags(m.Flags)
	return p, nil
}

// IsPlain reports whether a program was composed of a plain cell. Such a one cannot be built unless it is prepared.
func IsPlain(source []byte) bool { return plainNumber(source) > 0 }

// read parses a cell, and loads the packages that it imports.
func (m *Module) read(cell Cell) (*checked, error) {
	if m.importer == nil || len(m.mutable) > 0 {
		m.forgetPackages()
	}
	c := &checked{Cell: cell, files: m.files, plain: plainNumber(cell.Source), brokenKept: map[*ast.ValueSpec]error{}}
	c.Source = []byte(WithDirective(string(cell.Source)))
	var err error
	c.file, err = parser.ParseFile(m.files, cell.Name, c.Source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, SyntaxProblem(err, string(c.Source))
	}
	if c.main = mainOf(c.file); c.main == nil {
		return nil, fmt.Errorf("%s has no function main", cell.Name)
	}
	if c.beside, err = m.filesBeside(); err != nil {
		return nil, err
	}
	return c, m.load(append(slices.Clone(c.beside), c.file))
}

// asOrdinary returns the program that a plain cell stands for.
func (m *Module) asOrdinary(c *checked) (*checked, error) {
	plain, err := m.readPlain(c, c.plain)
	if err != nil {
		return nil, err
	}
	cell := c.Cell
	if cell.Source, err = plain.rewrite(); err != nil {
		return nil, err
	}
	ordinary, err := m.read(cell)
	if err != nil {
		return nil, err
	}
	ordinary.plain = c.plain
	ordinary.warnings = plain.findMentions().staleVariables()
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

func (m *Module) checkTypes(c *checked) (errs []types.Error) {
	c.info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Scopes: map[ast.Node]*types.Scope{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	config := types.Config{Importer: m.importer, Error: func(err error) { errs = append(errs, err.(types.Error)) }} //nolint:errorlint // go/types gives no other.
	c.pkg, _ = config.Check("main", m.files, append(slices.Clone(c.beside), c.file), c.info)
	return errs
}

// filesBeside parses the Go files that a shell command has put in the module.
func (m *Module) filesBeside() (beside []*ast.File, err error) {
	entries, err := os.ReadDir(m.Dir)
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) != ".go" || name == "main.go" || strings.HasSuffix(name, "_test.go") || strings.ContainsAny(name[:1], "._") {
			continue
		}
		file, err := parser.ParseFile(m.files, filepath.Join(m.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		beside = append(beside, file)
	}
	return beside, err
}

func variableSpecs(file *ast.File) (specs []*ast.ValueSpec) {
	for _, decl := range file.Decls {
		if g, ok := decl.(*ast.GenDecl); ok && g.Tok == token.VAR {
			for _, spec := range g.Specs {
				specs = append(specs, spec.(*ast.ValueSpec))
			}
		}
	}
	return specs
}

func (c *checked) variables() (all []Variable) {
	for _, spec := range variableSpecs(c.file) {
		for i, name := range spec.Names {
			if n := len(spec.Values); n > 0 && !isKept(spec) {
				all = append(all, c.variable(name.Name, spec.Values[min(i, n-1)]))
			}
		}
	}
	return all
}

func (c *checked) variable(name string, value ast.Expr) Variable {
	return Variable{name, c.text(value), c.files.Position(value.Pos())}
}

func (c *checked) locals() []string {
	if scope := c.info.Scopes[c.main.Type]; scope != nil {
		return slices.Clone(scope.Names())
	}
	return nil
}

func (c *checked) offset(pos token.Pos) int { return c.files.File(pos).Offset(pos) }

func (c *checked) text(node ast.Node) string {
	return string(c.Source[c.offset(node.Pos()):c.offset(node.End())])
}
