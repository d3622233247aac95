package kernel_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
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

const varHelpers = `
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

// generateVars returns a program as GoNB would compose it, in which main prints only some of the variables.
func generateVars(random *rand.Rand) (declarations, main string) {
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
	main = fmt.Sprintf("func main() { fmt.Println(v%d, v%d, ticks, common.value, next()) }\n", random.IntN(n), random.IntN(n))
	return "import \"fmt\"\n" + varHelpers + strings.Join(lines, "") + readers, main
}

func TestVarsThatAreLeftOutChangeNothing(t *testing.T) {
	for seed := range uint64(testenv.Rounds(3, 40)) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			declarations, main := generateVars(rand.New(rand.NewPCG(seed, 0)))
			got := runtest.Printed(run(t, runtest.Notebook(declarations, main)).Cells[1], "stdout")
			if want := runAsOneProgram(t, "package main\n"+inGoNBsOrder(declarations)+main); got != want {
				t.Errorf("it gives %s, and Go gives %s\n%s%s", got, want, declarations, main)
			}
		})
	}
}

// inGoNBsOrder sorts the lines that declare variables by name, after all others.
func inGoNBsOrder(declarations string) string {
	var others, variables []string
	for line := range strings.Lines(declarations) {
		if strings.HasPrefix(line, "var ") {
			variables = append(variables, line)
		} else {
			others = append(others, line)
		}
	}
	slices.Sort(variables)
	return strings.Join(append(others, variables...), "")
}
