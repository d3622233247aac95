//go:build unix

package lab

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A rehearsal plays GoNB's part: it runs the commands that GoNB runs, on the kernel's PATH.
type rehearsal struct {
	testing.TB
	kernel kernel
	dir    string
}

func rehearse(t testing.TB) rehearsal {
	labtest.Modules(t)
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	s, err := begin(t.Context(), Options{Progress: io.Discard})
	runtest.Must(t, err)
	defer unlock(s.lock)
	r := rehearsal{TB: t, dir: t.TempDir()}
	r.kernel, err = s.kernel(t.Context())
	runtest.Must(t, err)
	if out, ok := r.shell(`go mod init cell && go work init && go work use "$ERGODIC_INTERNAL_LIBRARY" .`); !ok {
		t.Fatal(out)
	}
	return r
}

func (r rehearsal) command(env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(r.Context(), name, args...)
	cmd.Dir = r.dir
	cmd.Env = slices.Concat(cmd.Environ(), r.kernel.env(), []string{"GONB_TMP_DIR=" + r.dir, "GOPROXY=off", "PATH=" + r.kernel.wrapper + ":" + os.Getenv("PATH")}, env)
	return cmd
}

func (r rehearsal) shell(script string, env ...string) (string, bool) {
	out, err := r.command(env, "sh", "-c", script).CombinedOutput()
	return string(out), err == nil
}

const gonbsCommands = `goimports -w "$GONB_TMP_DIR/main.go" && go get && go build -o "$GONB_TMP_DIR/cell" $FLAGS`

// write composes a cell. Its variables start on line 3, and main's body two lines after their last.
func (r rehearsal) write(variables, body string) {
	runtest.Must(r, files.Write(filepath.Join(r.dir, "main.go"), fmt.Appendf(nil, "package main\nvar (\n%s\n)\nfunc main() { flag.Parse()\n%s\n}\n", variables, body)))
}

func TestTheStepUnderGoNBsCommands(t *testing.T) {
	testenv.Slow(t)
	r := rehearse(t)
	const us, both = "us = datasets.US1965()", `bad = demog.Must(datasets.Read("womn.csv")); us = datasets.US1965()`
	for _, flags := range []string{"", "-tags=x"} { // by the shortcut, and by go build
		runtest.Must(t, os.RemoveAll(filepath.Join(r.dir, ".ergodic")))
		for _, c := range []struct {
			variables, body string
			ok              bool
			says            string
		}{
			{us, "n := 2; us.Total(); n + 1; fmt.Println(`hi`)", true, "68339\n3\nhi\n"},
			{us, "us.Project(-1)", false, "Error: demog: the number of steps is negative (-1)\n\tat DIR/main.go:6\n"},
			{both, "", false, "Error: the variable bad has no value: womn.csv: no such file or directory\n\tat DIR/main.go:3\n"},
			{both, "us.Total()", true, "68339\n"},
			{both, "bad.Total()", false, "Error: the variable bad has no value: womn.csv: no such file or directory\n\tat DIR/main.go:3\n"},
			{us, "datasets.Austria1895()", false, "main.go:6:10: undefined: datasets.Austria1895\nDid you mean datasets.Austria1985?"},
			{us, "n", false, "main.go:6:1: undefined: n\nn was made below the %% of an earlier cell, so it lasted for that cell only. To keep it, take the %% out of that cell."},
		} {
			r.write(c.variables, c.body)
			out, ok := r.shell(gonbsCommands+" && ./cell", "FLAGS="+flags)
			if want := strings.ReplaceAll(c.says, "DIR", r.dir); out != want || ok != c.ok {
				t.Errorf("%s %s\n got %q, %v\nwant %q, %v", flags, c.body, out, ok, want, c.ok)
			}
		}
		if _, err := os.Stat(filepath.Join(r.dir, ".ergodic", "cell.a")); (err == nil) != (flags == "" && runtime.GOOS == "linux") {
			t.Errorf("with the flags %q, the shortcut's archive: %v", flags, err)
		}
	}

	// The cell that declared bad is run again, as only its text, which the relay writes down, can tell.
	r.write(both, "")
	r.shell(gonbsCommands)
	for cell, fails := range map[string]bool{`var bad = demog.Must(datasets.Read("womn.csv"))`: true, "var " + us: false} {
		folder := cellprep.KernelFolder(t.TempDir())
		must(t, folder.Write(cellprep.CellFile, cell))
		if out, ok := r.shell(gonbsCommands+" && ./cell", cellmode.KernelVariable+"="+string(folder)); ok == fails || strings.Contains(out, "the variable bad") != fails {
			t.Errorf("%s gave %q, %v", cell, out, ok)
		}
	}
}

func TestCompletionIsToldOfTheLibrary(t *testing.T) {
	testenv.Slow(t)
	r := rehearse(t)
	short, err := os.MkdirTemp("", "lsp") // a socket's path may not be long
	must(t, err)
	defer os.RemoveAll(short)
	socket := filepath.Join(short, "socket")
	proxy := r.command([]string{"ERGODIC_INTERNAL_GOPLS=/bin/cat"}, filepath.Join(r.kernel.wrapper, "gopls"), "-listen", "unix;"+socket)
	must(t, proxy.Start())
	conn, err := net.Dial("unix", socket)
	for tries := 0; err != nil && tries < 1000; tries++ {
		time.Sleep(10 * time.Millisecond)
		conn, err = net.Dial("unix", socket)
	}
	must(t, err)
	message := `{"params":{"textDocument":{"uri":"file:///x/main.go","text":"package main\nfunc main() {\ndemog.\n}"}}}`
	_, err = fmt.Fprintf(conn, "Content-Length: %d\r\n\r\n%s", len(message), message)
	must(t, errors.Join(err, conn.(*net.UnixConn).CloseWrite()))
	echo, err := io.ReadAll(conn)
	must(t, errors.Join(err, conn.Close(), proxy.Wait()))
	if want := `package main; import  \"` + unpack.Module + `/demog\"\nfunc main() {\ndemog.\n}`; !strings.Contains(string(echo), want) {
		t.Errorf("gopls was told %s", echo)
	}
}

// BenchmarkWrapper times GoNB's three commands for a cell with a chart, with a go command that does nothing.
// Its peers are the same without the wrapper, and three programs that do nothing, which leaves the wrapper's own time.
func BenchmarkWrapper(b *testing.B) {
	goimports, nothing := testenv.Tool(b, "goimports"), testenv.Tool(b, "true")
	r := rehearse(b)
	source := fmt.Appendf(nil, "package main\nimport (%q; %q; %q)\nvar austria = datasets.Austria1985()\n"+
		"func main() { flag.Parse(); plotting.Lines(austria.Project(40).Distances(demog.Kullback)) }\n", unpack.Module+"/datasets", unpack.Module+"/demog", unpack.Module+"/plotting")
	cell := func(script string, env ...string) time.Duration {
		runtest.Must(b, files.Write(filepath.Join(r.dir, "main.go"), source))
		start := time.Now()
		if out, ok := r.shell(script, append(env, "FLAGS=-tags=x", "NOTHING="+nothing, "GOIMPORTS="+goimports, "REST="+os.Getenv("PATH"))...); !ok {
			b.Fatal(out)
		}
		return time.Since(start)
	}
	cell(gonbsCommands)
	var step, stock, idle time.Duration
	for b.Loop() {
		step += cell(gonbsCommands, "ERGODIC_INTERNAL_GO="+nothing)
		stock += cell(`PATH=$REST "$GOIMPORTS" -w main.go; "$NOTHING"; "$NOTHING"`)
		idle += cell(`"$NOTHING"; "$NOTHING"; "$NOTHING"`)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric((step-stock).Seconds()*1000/float64(b.N), "added-ms")
	b.ReportMetric((step-idle).Seconds()*1000/float64(b.N), "own-ms")
}
