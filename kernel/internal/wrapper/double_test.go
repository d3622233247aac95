//go:build unix

package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/go-zeromq/zmq4"

	"github.com/ergodic/ergodic/dev/testenv/jupyter"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// A double stands where GoNB does, on a machine that has none. It calls the programs that GoNB calls, and has the
// faults that the tests are about: it trusts every field of a request, answers control requests on the shell channel,
// heeds an interrupt only while a program runs, and makes a message of each read of a program's output.
type double struct {
	shell, control, iopub *jupyter.Socket
	module                string
	running               atomic.Pointer[os.Process]
}

func check(err error) {
	if err != nil {
		log.Fatal("the double of GoNB: ", err)
	}
}

func runDouble(args []string) {
	data, err := os.ReadFile(gonb.ConnectionFile(args))
	check(err)
	var connection jupyter.Connection
	check(json.Unmarshal(data, &connection))
	ctx := context.Background()
	listen := func(socket zmq4.Socket, port int) *jupyter.Socket {
		check(socket.Listen(connection.Address(port)))
		return &jupyter.Socket{Socket: socket, Key: connection.Key}
	}
	d := &double{module: filepath.Join(filepath.Dir(connection.IP), "module")}
	check(os.Mkdir(d.module, 0o700))
	check(os.Setenv(gonb.ModuleVariable, d.module))
	check(d.call(`go mod init cell && go work init . "$ERGODIC_INTERNAL_LIBRARY"`))
	d.shell = listen(zmq4.NewRouter(ctx), connection.Shell)
	d.control = listen(zmq4.NewRouter(ctx), connection.Control)
	d.iopub = listen(zmq4.NewPub(ctx), connection.IOPub)
	listen(zmq4.NewRouter(ctx), connection.Stdin)
	go d.control.Each(ctx, d.obey)
	d.shell.Each(ctx, d.serve)
}

func (d *double) call(script string) error {
	cmd := exec.Command("sh", "-c", script)
	cmd.Dir = d.module
	return cmd.Run()
}

func (d *double) obey(request jupyter.Message) {
	if request.Kind == "shutdown_request" {
		os.Exit(0)
	}
	if process := d.running.Swap(nil); process != nil {
		_ = process.Signal(os.Interrupt)
	}
	d.shell.Send(request.Answer("interrupt_reply", jupyter.Content{"status": "ok"}))
}

func (d *double) serve(request jupyter.Message) {
	reply := jupyter.Content{"status": "ok"}
	switch request.Kind {
	case "execute_request":
		_, _ = request.Field("silent").(bool), request.Field("store_history").(bool)
		if d.execute(request, request.Field("code").(string)) != nil {
			reply["status"] = "error"
		}
	case "complete_request", "inspect_request":
		_, _ = request.Field("code").(string), request.Field("cursor_pos").(float64)
	case "kernel_info_request":
	default:
		return
	}
	d.shell.Send(request.Answer(strings.Replace(request.Kind, "request", "reply", 1), reply))
	d.iopub.Send(request.Answer("status", jupyter.Content{"execution_state": "idle"}))
}

func (d *double) execute(request jupyter.Message, code string) error {
	for line := range strings.Lines(code) {
		if script, ok := strings.CutPrefix(line, "!"); ok {
			_ = d.run(request, exec.Command("sh", "-c", "exec "+script))
		}
	}
	if !strings.Contains(code, "func main") {
		return nil
	}
	if err := d.call(`goimports -w main.go && go get && go build -o "$GONB_TMP_DIR/module"`); err != nil {
		return err
	}
	return d.run(request, exec.Command(filepath.Join(d.module, "module")))
}

func (d *double) run(request jupyter.Message, cmd *exec.Cmd) error {
	cmd.Stdout, cmd.Stderr = stream{d, request, "stdout"}, stream{d, request, "stderr"}
	if err := cmd.Start(); err != nil {
		return err
	}
	d.running.Store(cmd.Process)
	defer d.running.Store(nil)
	return cmd.Wait()
}

type stream struct {
	*double
	request jupyter.Message
	name    string
}

func (s stream) Write(text []byte) (int, error) {
	s.iopub.Send(s.request.Answer("stream", jupyter.Content{"name": s.name, "text": string(text)}))
	return len(text), nil
}
