// Package standin has the programs that GoNB calls, as they stand first on the kernel's PATH:
//
//	go, goimports  ask the kernel what to do when GoNB calls them, and are the real programs otherwise (tools.go)
//	gopls          knows the library's packages in a cell that has not imported them (gopls.go)
//	the program    of a cell runs as a child, so that the kernel learns how it ended (program.go)
//
// They talk to the kernel over a socket in its private folder.
package standin

import (
	"cmp"
	"encoding/json"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// Setting returns one of the variables ERGODIC_INTERNAL_NAME, with which a kernel is installed.
// GONB, GO, GOIMPORTS and GOPLS name the real programs, and LIBRARY the library's folder.
// COMPILED is the shared build cache, if there is one. SETUP is the command that made the kernel.
// The kernel adds STAND_INS, the folder of these programs.
func Setting(name string) string { return os.Getenv("ERGODIC_INTERNAL_" + strings.ToUpper(name)) }

// SetUpAgain says how to mend a kernel that no longer fits the machine.
func SetUpAgain() string {
	return "run this in a terminal, then restart the kernel: " + cmp.Or(Setting("setup"), "ergodic lab")
}

// Socket returns the path of the socket in a kernel's folder.
func Socket(folder string) string { return filepath.Join(folder, "calls") }

// A Message is the one thing that a stand-in says: a call of GoNB's, or how a program has ended.
type Message struct {
	gonb.Call
	Dir string
	Env []string

	Ending *kernel.Ending
}

// An Answer says what to do about a call.
type Answer struct {
	RunReal bool
	Failed  bool
	Program string // that was built, if there is anything to run
}

func dial() (net.Conn, error) { return net.Dial("unix", Socket(cellmode.KernelFolder())) }

func ask(m Message) (answer Answer, err error) {
	conn, err := dial()
	if err != nil {
		return answer, err
	}
	defer conn.Close()
	if err := json.NewEncoder(conn).Encode(m); err != nil {
		return answer, err
	}
	return answer, json.NewDecoder(conn).Decode(&answer)
}

// whenKernelEnds calls a function when the kernel has gone, however it ended.
func whenKernelEnds(f func()) {
	conn, err := dial()
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(io.Discard, conn) // the kernel says nothing to one that has said nothing
		f()
	}()
}
