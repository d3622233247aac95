package cellprep_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/cellmode"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// values are ways to make a variable's slice. Each A stands for a variable that was made before, and each N for a number.
// Between them they have hidden dependencies, shared memory, and side effects of every kind that the preparation looks for.
var values = []string{
	"[]int{N, N}",
	"make([]int, 2, 8)",
	"append(A, N)",
	"append(A[:1], N)",
	"A",
	"[]int{first(A), N}",
	"fresh(A)",
	"bump(A)",
	"[]int{tick(), N}",
	"[]int{next(), N}",
	"[]int{call(readerK{}), N}",
	"viaEmbedded(A)",
	"viaRange(A)",
	"func() []int { x := []int{N, N}; p := &x; *p = A; x[0]++; return x }()",
}

const helpers = `
var ticks int
var next = func() func() int { n := 0; return func() int { n++; return n } }()
type cell struct{ value int }
type outer struct{ *cell }
var common = &cell{}
func tick() int { ticks++; return ticks }
func first(x []int) int { if len(x) == 0 { return -1 }; return x[0] }
func fresh(x []int) []int { var y []int; for _, v := range x { y = append(y, v+1) }; return y }
func bump(x []int) []int { x[0]++; return []int{0, 0} }
func call(r interface{ read() int }) int { return r.read() }
func viaEmbedded(x []int) []int { o := outer{common}; o.value += x[0]; return []int{1, 1} }
func viaRange(x []int) []int { y := []int{0, 0}; for _, y = range [][]int{x} { y[1]++ }; return []int{2, 2} }
`

// generate returns a program as GoNB would compose it, in which main prints only some of the variables.
func generate(random *rand.Rand) string {
	const n = 8
	names := random.Perm(n) // GoNB declares them by name, and not in the order in which they were made
	lines := make([]string, n)
	readers := ""
	for i, name := range names {
		value := values[random.IntN(min(len(values), 2+i*len(values)))]
		earlier := fmt.Sprint("v", names[random.IntN(max(i, 1))])
		if strings.Contains(value, "readerK") {
			readers += fmt.Sprintf("type reader%d struct{}\nfunc (reader%[1]d) read() int { return first(%s) }\n", i, earlier)
		}
		value = strings.NewReplacer("A", earlier, "K", fmt.Sprint(i), "N", fmt.Sprint(random.IntN(100))).Replace(value)
		lines[name] = fmt.Sprintf("var v%d = %s\n", name, value)
	}
	main := fmt.Sprintf("func main() { fmt.Println(v%d, v%d, ticks, common.value, next()) }\n", random.IntN(n), random.IntN(n))
	return "package main\nimport \"fmt\"\n" + helpers + strings.Join(lines, "") + readers + main
}

func TestPreparedProgramsGiveWhatGoGives(t *testing.T) {
	runtest.NeedPipes(t)
	root := testenv.Root(t)
	programs := 4
	if os.Getenv("ERGODIC_SLOW") != "" || os.Getenv("ERGODIC_CI") != "" {
		programs = 40
	}
	dir := t.TempDir()
	runtest.Must(t, os.WriteFile(filepath.Join(dir, "go.mod"), fmt.Appendf(nil, "module cell\ngo 1.26.0\nrequire %s v0.0.0\nreplace %[1]s => %q\n", cellmode.Module, root), 0o600))
	m := cellprep.Module{Dir: dir, Library: root, Flags: []string{"-ldflags=-s -w", "-buildvcs=false"}, Go: func(args ...string) ([]byte, error) {
		cmd := exec.Command("go", args...)
		cmd.Dir, cmd.Stderr = dir, os.Stderr
		cmd.Env = append(cmd.Environ(), "GOWORK=off", "GOFLAGS=-mod=mod", "GOPROXY=off", "GONOSUMDB=*")
		return cmd.Output()
	}}
	run := func(source []byte) string {
		runtest.Must(t, m.Build(filepath.Join(dir, "cell"), source))
		out, err := exec.Command(filepath.Join(dir, "cell")).Output()
		return fmt.Sprint(string(out), err)
	}
	for seed := range uint64(programs) {
		source := generate(rand.New(rand.NewPCG(seed, 0)))
		p, err := m.Prepare(cellprep.Cell{Name: "main.go", Source: []byte(source), Declares: func(cellprep.Variable) bool { return false }})
		runtest.Must(t, err)
		if got, want := run(cellprep.Source(p)), run([]byte(source)); got != want {
			t.Errorf("with the seed %d it gives %s, and Go gives %s\n%s", seed, got, want, source)
		}
	}
}
