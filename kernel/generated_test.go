package kernel_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

// A story is some variables that have nothing to do with any others. A notebook interleaves several.
type story struct {
	declarations string
	variables    []variable
	changes      []string
	views        map[string]string // an expression for each variable that can be printed
	mayDiffer    bool              // it has one of the two differences that a cell must warn of
}

type variable struct{ name, typ, value string }

// A nest is an expression with a core somewhere inside it.
type nest struct {
	typ, value string
	core       string // the way there, from the @ that stands for the whole
}

// A generator makes stories. In their source, # stands for a number that makes its names unique.
type generator struct {
	*rand.Rand
	types int
}

// wrap puts something inside a few random containers.
func (g *generator) wrap(s *story, n nest) nest {
	for range g.IntN(4) {
		g.types++
		name := fmt.Sprint("Box", g.types)
		s.declarations += fmt.Sprintf("type %s struct{ inner %s }\nfunc (b %[1]s) Get() %[2]s { return b.inner }\n", name, n.typ)
		outer := pick(g, []nest{
			{"[]T", "[]T{V}", "@[0]"},
			{"[1]T", "[1]T{V}", "@[0]"},
			{"map[string]T", `map[string]T{"k": V}`, `@["k"]`},
			{"*T", "new(V)", "(*@)"},
			{"any", "any(V)", "any(@).(T)"},
			{name, name + "{V}", "@.Get()"},
			{"func() T", "func(v T) func() T { return func() T { return v } }(V)", "@()"},
		})
		if n.typ == "any" && outer.typ == "any" {
			continue
		}
		fill := strings.NewReplacer("T", n.typ, "V", n.value).Replace
		n = nest{fill(outer.typ), fill(outer.value), strings.ReplaceAll(n.core, "@", fill(outer.core))}
	}
	return n
}

func pick[T any](g *generator, among []T) T { return among[g.IntN(len(among))] }

// A core is something that can be changed in place. The @ stands for it.
type core struct{ typ, value, change, view string }

var cores = []core{
	{"[]int", "[]int{1, 2, 3}", "@[1] += 7", "@"},
	{"[]int", "[]int{3, 1, 2}", "slices.Reverse(@)", "@"},
	{"map[int]int", "map[int]int{}", "@[len(@)] = 1", "@"},
	{"*int", "new(4)", "*@ *= 3", "*@"},
	{"*rand.Rand", "rand.New(rand.NewPCG(1, 2))", "_ = @.Int()", "@.IntN(1000)"},
	{"*list.List", "list.New()", "_ = @.PushFront(@.Len())", "walk(@)"},
	{"func() int", "func(n int) func() int { return func() int { n++; return n } }(0)", "_ = @()", "@()"},
}

const helpers = `import ("container/list"; "fmt"; "math/rand/v2"; "slices")
func walk(l *list.List) (all []any) { for e := l.Front(); e != nil; e = e.Next() { all = append(all, e.Value) }; return all }
func unused() { _ = slices.Max([]int{rand.Int()}); fmt.Print() }
`

// add adds a variable that has a core inside it, and returns the way to that.
func (g *generator) add(s *story, name string, c core, value string) string {
	n := g.wrap(s, nest{c.typ, value, "@"})
	way := strings.ReplaceAll(n.core, "@", name)
	s.variables = append(s.variables, variable{name, n.typ, n.value})
	s.views[name] = strings.ReplaceAll(c.view, "@", way)
	return way
}

func (g *generator) story() *story {
	s := &story{views: map[string]string{}}
	c := pick(g, cores)
	way := g.add(s, "a#", c, c.value)
	change := strings.ReplaceAll(c.change, "@", way)
	switch g.IntN(7) {
	case 0: // it is changed in the open
		s.changes = []string{change}
	case 1: // only a method of a type inside another type names it
		s.declarations += "type Inner# struct{}\nfunc (Inner#) Do() { " + change + " }\ntype Outer# struct{ Parts []Inner# }\n" +
			"func (o Outer#) Do() { for _, part := range o.Parts { part.Do() } }\n"
		s.variables = slices.Insert(s.variables, 0, variable{"b#", "Outer#", "Outer#{make([]Inner#, 2)}"})
		s.changes = []string{"b#.Do()"}
	case 2: // a stored function changes it through another name
		s.variables = append(s.variables, variable{"list#", "[]" + c.typ, "[]" + c.typ + "{" + c.value + "}"},
			variable{"b#", "func()", "func() { for _, each := range list# { " + strings.ReplaceAll(c.change, "@", "each") + " } }"})
		s.views["list#"] = strings.ReplaceAll(c.view, "@", "list#[0]")
		s.changes = []string{"b#()"}
		s.mayDiffer = c.typ == "func() int" // calling a function only reads it
	case 3: // another variable shares it
		other := g.add(s, "b#", c, way)
		s.changes = []string{change, strings.ReplaceAll(c.change, "@", other)}
		s.mayDiffer = true
	case 4: // a stored function reads it
		s.variables = append(s.variables, variable{"b#", "func() string", "func() string { return fmt.Sprint(" + s.views["a#"] + ") }"})
		s.views["b#"] = "b#()"
		s.changes = []string{change, "a# = " + s.variables[0].value}
		s.mayDiffer = true
	case 5: // a pointer leads to a variable, and slices share spare capacity
		s.variables = []variable{{"a#", "int", "1"}, {"b#", "*int", "&a#"}, {"c#", "[]int", "make([]int, 1, 9)"}, {"d#", "[]int", "append(c#, 5)"}}
		s.views = map[string]string{"a#": "a#", "b#": "*b#", "c#": "c#", "d#": "d#"}
		s.changes = []string{"a#++", "*b# += 2", "b# = new(9)", "c# = append(c#, a#)", "d# = slices.Clone(d#)", "d#[0]++"}
		s.mayDiffer = true
	default: // a declared function reads a number, which is given whole values
		s.declarations += "func half#() float64 { return a# / 2 }\n"
		s.variables = []variable{{"a#", "float64", "0.5"}}
		s.views = map[string]string{"a#": "half#()"}
		s.changes = []string{"a# = 3", "a#++", "a#, _ = 5, 0"}
	}
	return s
}

// A script is a notebook, and one program with the statements of its cells that do not fail.
type script struct {
	cells     []string
	program   string
	mayDiffer map[string]bool // by the number of the story
}

func generate(seed uint64) script {
	const stories, cells = 8, 7
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	sc := script{cells: make([]string, cells), mayDiffer: map[string]bool{}}
	statements := make([]string, cells)
	sc.cells[0] = helpers
	declarations := helpers
	failing := 2 + g.IntN(cells-3)
	for i := range stories {
		s := g.story()
		number := strings.NewReplacer("#", fmt.Sprint("_", i)).Replace
		sc.mayDiffer[fmt.Sprint(i)] = s.mayDiffer
		both := func(cell int, statement string) {
			sc.cells[cell] += number(statement) + "\n"
			statements[cell] += number(statement) + "\n"
		}
		// Every variable that a declaration names must be made in the same cell, and the others may come in the next.
		sc.cells[0] += number(s.declarations)
		declarations += number(s.declarations)
		cell := 0
		for j, v := range s.variables {
			if j > 0 && v.name != "a#" {
				cell = max(cell, g.IntN(2))
			}
			sc.cells[cell] += number(v.name+" := "+v.value) + "\n"
			statements[cell] += number(v.name+" = "+v.value) + "\n"
			declarations += number("var "+v.name+" "+v.typ) + "\n"
		}
		for cell := 1; cell < cells; cell++ {
			for range g.IntN(3) {
				both(cell, pick(g, s.changes))
			}
			for _, v := range s.variables {
				if view := s.views[v.name]; view != "" && (cell == cells-1 || g.IntN(3) == 0) {
					both(cell, fmt.Sprintf("fmt.Println(%d, %q, %s)", cell, v.name, view))
				}
			}
		}
	}
	sc.cells[failing] += pick(g, []string{"panic(`on purpose`)", "misspelt()"})
	statements[failing] = ""
	sc.program = "package main\n" + declarations + "func main() {\n" + strings.Join(statements, "") + "}\n"
	return sc
}

func runAsOneProgram(t *testing.T, source string) string {
	path := filepath.Join(t.TempDir(), "main.go")
	runtest.Must(t, os.WriteFile(path, []byte(source), 0o600))
	out, err := exec.Command("go", "run", "-ldflags=-s -w", path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, out, source)
	}
	return string(out)
}

var variableName = regexp.MustCompile(`\b[a-z]+_(\d+)\b`)

func TestPlainCellsGiveWhatOneProgramGivesOrSaySo(t *testing.T) {
	for seed := range uint64(testenv.Rounds(3, 40)) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			sc := generate(seed)
			want := strings.Split(runAsOneProgram(t, sc.program), "\n")
			nb := run(t, runtest.Notebook(sc.cells...))
			warned := map[string]bool{} // stories, by number
			failures := 0
			for i, cell := range nb.Cells {
				if runtest.HasFailed(cell) {
					failures++
					continue
				}
				for _, found := range variableName.FindAllStringSubmatch(runtest.Printed(cell, "stderr"), -1) {
					if warned[found[1]] = true; !sc.mayDiffer[found[1]] {
						t.Errorf("cell %d warns of %s without cause: %s", i+1, found[0], runtest.Printed(cell, "stderr"))
					}
				}
				for line := range strings.Lines(runtest.Printed(cell, "stdout")) {
					if got := strings.TrimSpace(line); got != want[0] && !warned[variableName.FindStringSubmatch(line)[1]] {
						t.Errorf("with no warning, cell %d prints %q, and one program %q", i+1, got, want[0])
					}
					want = want[min(1, len(want)-1):]
				}
			}
			if failures != 1 || len(want) != 1 {
				t.Errorf("%d cells failed, and these lines are missing: %q", failures, want)
			}
			if t.Failed() {
				t.Log(strings.Join(sc.cells, "\n-- cell --\n"))
			}
		})
	}
}
