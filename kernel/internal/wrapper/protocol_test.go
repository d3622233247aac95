//go:build unix

package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv/jupyter"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/cellmode"
)

func (k testKernel) expect(request jupyter.Message, status, says string) {
	k.Helper()
	if r := k.Result(request); r.Status() != status || !strings.Contains(r.Stdout+r.Stderr+r.Traceback, says) {
		k.Errorf("%v\ngave %+v\nwant %s, with %q", request.Content, r, status, says)
	}
}

func (k testKernel) prints(code, want string) {
	k.Helper()
	if got := k.Run(code).Stdout; got != want {
		k.Errorf("%s printed %.200q, want %.200q", code, got, want)
	}
}

func (k testKernel) interrupt() {
	k.Helper()
	if reply := k.Await(k.Send(k.Control, "interrupt_request", jupyter.Content{}), "interrupt_reply"); reply.Channel != "control" {
		k.Errorf("the reply to an interrupt came on the channel %s", reply.Channel)
	}
}

func TestAnErrorAbortsTheQueue(t *testing.T) {
	onBoth(t, func(t *testing.T, k testKernel) {
		k.Run("place := `Austria`")
		for _, failing := range []string{"place = string(os.Getenv(`none`)[1])", "place = Kenya", "place = ("} {
			failed, queued := k.Queue(failing), k.Queue("place = `Togo`")
			completion := k.Send(k.Shell, "complete_request", jupyter.Content{"code": "%ls", "cursor_pos": 1})
			k.expect(failed, "error", "line 1")
			if reply := k.Result(queued).Reply; reply.Text("status") != "aborted" || reply.Field("execution_count") != nil {
				t.Errorf("the cell after %s got %v", failing, reply.Content)
			}
			k.expect(completion, "ok", "")
		}
		tolerated := k.Send(k.Shell, "execute_request", jupyter.Content{"code": "nonsense", "stop_on_error": false})
		queued := k.Queue("fmt.Print(place)")
		k.expect(tolerated, "error", "cell 5, line 1: compile error: undefined: nonsense")
		k.expect(queued, "ok", "Austria")
	})
}

func TestAnInterruptCounts(t *testing.T) {
	// A cell that needs goimports is held there, and so is being compiled for as long as the test needs.
	slow := filepath.Join(t.TempDir(), "goimports")
	runtest.Must(t, os.WriteFile(slow, []byte("#!/bin/sh\ntouch \"$STARTED\"; sleep 600\n"), 0o700))
	started := filepath.Join(t.TempDir(), "started")
	onBoth(t, func(t *testing.T, k testKernel) {
		k.Run("x := 1")
		for _, code := range []string{
			"x = 2\n_ = list.New()",
			"x = 2\nos.WriteFile(os.Getenv(`STARTED`), nil, 0o600)\ntime.Sleep(time.Hour)",
			"!sh -c 'touch \"$STARTED\"; exec sleep 600'\nx = 2",
		} {
			running, queued := k.Queue(code), k.Queue("x = 3")
			eventually(t, "the cell started", func() bool { return os.Remove(started) == nil })
			k.interrupt()
			k.expect(running, "error", "interrupted")
			k.expect(queued, "aborted", "")
		}
		k.interrupt() // with nothing running, it is not held against the next cell
		k.prints("fmt.Print(x)", "1")
	}, "ERGODIC_INTERNAL_GOIMPORTS="+slow, "STARTED="+started)
}

func TestEveryRequestIsAnswered(t *testing.T) {
	onBoth(t, func(t *testing.T, k testKernel) {
		kinds := []string{"execute", "complete", "inspect", "is_complete", "history", "comm_info", "kernel_info", "unheard_of"}
		contents := []any{nil, []any{}, jupyter.Content{}, jupyter.Content{"code": ""}, jupyter.Content{"code": 5, "cursor_pos": "x"},
			jupyter.Content{"code": "// é", "cursor_pos": 99}, jupyter.Content{"code": "var a, b = 1, 2", "cursor_pos": 5},
			jupyter.Content{"code": ")", "cursor_pos": -1}}
		for _, kind := range kinds {
			for _, content := range contents {
				k.Result(k.Send(k.Shell, kind+"_request", content))
			}
		}
		for _, code := range []string{"% ", "! ", "%\\", `%"`, "%exec", "%execute", "%%script", `%cd ""`, `%%writefile ""`, `%capture ""`,
			`%track ""`, "%%\n%%\n%%\n%%\n%%\n%%\n1", "//line x.go:999\nfunc f() {}", "%test\n//line x.go:999\nfunc g() {}", "%%\r\n1"} {
			k.Result(k.Queue(code))
			k.Result(k.Send(k.Shell, "inspect_request", jupyter.Content{"code": code}))
			k.Result(k.Send(k.Shell, "complete_request", jupyter.Content{"code": code}))
		}
		k.Send(k.Stdin, "input_reply", nil)
		k.Send(k.Shell, "comm_msg", nil)
		for _, kind := range []string{"kernel_info", "debug"} {
			if reply := k.Await(k.Send(k.Control, kind+"_request", nil), kind+"_reply"); reply.Channel != "control" {
				t.Errorf("the %s came on the channel %s", reply.Kind, reply.Channel)
			}
		}
		k.prints("fmt.Print(`alive`)", "alive")
	})
}

func TestLongTextKeepsItsCharacters(t *testing.T) {
	onBoth(t, func(t *testing.T, k testKernel) {
		k.prints("fmt.Print(strings.Repeat(`€`, 300_000))", strings.Repeat("€", 300_000))
	})
}

func TestAWrongSignatureIsDropped(t *testing.T) {
	t.Parallel()
	k := start(t, "")
	forger := &jupyter.Socket{Socket: k.Shell.Socket, Key: "wrong"}
	k.Send(forger, "execute_request", jupyter.Content{"code": "!touch forged"})
	k.Run("!touch genuine")
	if exists(filepath.Join(k.dir, "forged")) || !exists(filepath.Join(k.dir, "genuine")) {
		t.Error("only the cell that was rightly signed should have run")
	}
}

func TestAnUntriedGoNBGetsOneLine(t *testing.T) {
	t.Parallel()
	k := start(t, "", "VERSION_OF_DOUBLE=v0.12.0")
	first, second := k.Run("!true").Stderr, k.Run("!true").Stderr
	if !strings.Contains(first, "v0.12.0") || strings.Count(first, "\n") != 1 || second != "" {
		t.Errorf("the cells said %q and %q", first, second)
	}
}

func TestAGoThatHasMovedIsNamed(t *testing.T) {
	onBoth(t, func(t *testing.T, k testKernel) {
		k.expect(k.Queue("1"), "error", "go is no longer at /moved/go: run this in a terminal")
	}, "ERGODIC_INTERNAL_GO=/moved/go")
}

func TestKeptValuesGoWithTheKernel(t *testing.T) {
	onBoth(t, func(t *testing.T, k testKernel) {
		folder := k.Run("x := 1\nfmt.Print(os.Getenv(`ERGODIC_INTERNAL_KERNEL`))").Stdout
		k.Run("x = 2")
		values, _ := filepath.Glob(filepath.Join(folder, "*.value"))
		if info, err := os.Stat(folder); err != nil || info.Mode().Perm() != 0o700 || len(values) != 1 {
			t.Fatal("the kernel's folder should be private, and hold one value:", info, err, values)
		}
		if reply := k.Await(k.Send(k.Control, "shutdown_request", nil), "shutdown_reply"); reply.Channel != "control" {
			t.Errorf("the reply came on the channel %s", reply.Channel)
		}
		if <-k.Ended; exists(folder) {
			t.Error("the kernel's folder is left behind")
		}
	})
}

func TestNothingOutlivesAKernelThatIsKilled(t *testing.T) {
	t.Parallel()
	k := start(t, "", "ERGODIC_INTERNAL_GOPLS=/bin/cat")
	folder := k.Run("fmt.Print(os.Getenv(`ERGODIC_INTERNAL_KERNEL`))").Stdout
	defer os.RemoveAll(folder)
	socket := filepath.Join(folder, "lsp")
	k.Run(fmt.Sprintf("!sh -c '(gopls -listen \"unix;%s\"; touch ended) >/dev/null 2>&1 &'", socket))
	eventually(t, "the stand-in for gopls started", func() bool { return exists(socket) })
	program, err := strconv.Atoi(k.Await(k.Queue("fmt.Print(os.Getpid())\ntime.Sleep(time.Hour)"), "stream").Text("text"))
	runtest.Must(t, err)

	runtest.Must(t, k.Process.Kill())
	eventually(t, "the stand-in for gopls ended", func() bool { return exists(filepath.Join(k.dir, "ended")) })
	eventually(t, "the cell's program ended", func() bool { return syscall.Kill(program, 0) != nil })
}

func TestOnlyANewImportIsLookedUp(t *testing.T) {
	t.Parallel()
	const known = "import \"gonum.org/v1/gonum/floats\"\nfmt.Print(floats.Sum([]float64{1, 2}))"
	start(t, "").prints(known, "3") // which leaves in Go's cache all that such a cell needs

	asked := make(chan string, 1000)
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked <- r.URL.Path
		http.NotFound(w, r)
	}))
	defer proxy.Close()
	k := start(t, "", "GOPROXY="+proxy.URL, "GOSUMDB=off")
	k.prints(known, "3")
	k.expect(k.Queue("import \""+cellmode.Module+"/demgo\"\ndemgo.X()"), "error", "the library has no package")
	if len(asked) > 0 {
		t.Fatal("it asked the proxy for", <-asked)
	}
	k.expect(k.Queue("import \"example.test/other\"\nother.X()"), "error", "example.test/other")
	if len(asked) == 0 {
		t.Error("it never asked the proxy for a new import")
	}
}
