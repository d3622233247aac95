package jupyter

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// patience is how long a client waits for a message. A first cell may have to compile the library.
const patience = 5 * time.Minute

// A Client is Jupyter's end of a kernel that it has started.
type Client struct {
	testing.TB
	Shell, Control, Stdin *Socket
	Process               *os.Process
	Ended                 chan struct{}

	received chan Message
	seen     []Message
}

// Start starts a kernel, in whose arguments {connection_file} stands for that. It is stopped with the test.
func Start(t testing.TB, kernel *exec.Cmd) *Client {
	t.Helper()
	folder, err := os.MkdirTemp("", "jupyter") // a socket's path may not be long
	must(t, err)
	connection := Connection{"ipc", filepath.Join(folder, "k"), "secret", "hmac-sha256", 1, 2, 3, 4, 5}
	file := filepath.Join(folder, "kernel-1.json")
	data, _ := json.Marshal(connection)
	must(t, os.WriteFile(file, data, 0o600))
	kernel.Args[slices.Index(kernel.Args, "{connection_file}")] = file
	must(t, kernel.Start())

	c := &Client{TB: t, Process: kernel.Process, Ended: make(chan struct{}), received: make(chan Message, 100_000)}
	go func() {
		_ = kernel.Wait()
		close(c.Ended)
	}()
	t.Cleanup(func() {
		_ = kernel.Process.Signal(syscall.SIGTERM)
		<-c.Ended
		_ = os.RemoveAll(folder)
	})
	c.connect(connection)
	return c
}

// StartInstalled is [Start] for the kernel in a folder, with cells that run in another.
func StartInstalled(t testing.TB, kernel, dir string) *Client {
	t.Helper()
	var spec struct {
		Argv []string
		Env  map[string]string
	}
	data, err := os.ReadFile(filepath.Join(kernel, "kernel.json"))
	must(t, err)
	must(t, json.Unmarshal(data, &spec))
	cmd := exec.Command(spec.Argv[0], spec.Argv[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off")
	for name, value := range spec.Env {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	return Start(t, cmd)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *Client) connect(connection Connection) {
	options := []zmq4.Option{
		zmq4.WithID(zmq4.SocketIdentity("client")), zmq4.WithDialerRetry(10 * time.Millisecond), zmq4.WithDialerMaxRetries(6000),
	}
	dial := func(name string, socket zmq4.Socket, port int) *Socket {
		s := &Socket{Socket: socket, Name: name, Key: connection.Key}
		must(c, s.Dial(connection.Address(port)))
		go s.Each(c.Context(), func(m Message) { c.received <- m })
		return s
	}
	c.Shell = dial("shell", zmq4.NewDealer(c.Context(), options...), connection.Shell)
	c.Control = dial("control", zmq4.NewDealer(c.Context(), options...), connection.Control)
	c.Stdin = dial("stdin", zmq4.NewDealer(c.Context(), options...), connection.Stdin)
	iopub := dial("iopub", zmq4.NewSub(c.Context(), options...), connection.IOPub)
	must(c, iopub.SetOption(zmq4.OptionSubscribe, ""))
	for !slices.ContainsFunc(c.seen, func(m Message) bool { return m.Channel == "iopub" }) { // the subscription takes a moment
		c.Await(c.Send(c.Shell, "kernel_info_request", Content{}), "kernel_info_reply")
		time.Sleep(10 * time.Millisecond)
	}
}

// Send sends a request, and returns it.
func (c *Client) Send(socket *Socket, kind string, content any) Message {
	m := NewMessage(kind, content)
	socket.Send(m)
	return m
}

// Queue sends a cell as JupyterLab does, and does not wait for it.
func (c *Client) Queue(code string) Message {
	return c.Send(c.Shell, "execute_request", Content{
		"code": code, "silent": false, "store_history": true, "allow_stdin": true, "stop_on_error": true,
	})
}

// Await returns the first message of a kind that answers a request.
func (c *Client) Await(request Message, kind string) Message {
	c.Helper()
	return c.await(request, kind, func(m Message) bool { return m.Kind == kind })
}

func (c *Client) await(request Message, what string, matches func(Message) bool) Message {
	c.Helper()
	timeout := time.After(patience)
	for i := 0; ; i++ {
		if i == len(c.seen) {
			select {
			case m := <-c.received:
				c.seen = append(c.seen, m)
			case <-c.Ended:
				c.Fatalf("the kernel has ended, with no %s to %+v", what, request)
			case <-timeout:
				c.Fatalf("there came no %s to %+v", what, request)
			}
		}
		if m := c.seen[i]; m.Parent.ID == request.ID && matches(m) {
			return m
		}
	}
}

// A Result is all that came of a request on the shell channel.
type Result struct {
	Reply          Message
	Stdout, Stderr string
	Shown          []string // as plain text, or else as HTML
	Traceback      string
}

// Status returns that of the reply.
func (r Result) Status() string { return r.Reply.Text("status") }

// Result waits until the kernel has dealt with a request.
func (c *Client) Result(request Message) (r Result) {
	c.Helper()
	r.Reply = c.Await(request, strings.TrimSuffix(request.Kind, "_request")+"_reply")
	c.await(request, "idle status", func(m Message) bool { return m.Text("execution_state") == "idle" })
	c.seen = slices.DeleteFunc(c.seen, func(m Message) bool {
		if m.Parent.ID == request.ID {
			r.add(m)
		}
		return m.Parent.ID == request.ID
	})
	return r
}

func (r *Result) add(m Message) {
	data, _ := m.Field("data").(Content)
	switch {
	case m.Kind == "stream" && m.Text("name") == "stdout":
		r.Stdout += m.Text("text")
	case m.Kind == "stream":
		r.Stderr += m.Text("text")
	case m.Kind == "error":
		r.Traceback += fmt.Sprint(m.Field("traceback"))
	case m.Kind == "display_data" && data["text/plain"] != nil:
		r.Shown = append(r.Shown, fmt.Sprint(data["text/plain"]))
	case m.Kind == "display_data":
		r.Shown = append(r.Shown, fmt.Sprint(data["text/html"]))
	}
}

// Run runs a cell that must not fail.
func (c *Client) Run(code string) Result {
	c.Helper()
	r := c.Result(c.Queue(code))
	if r.Status() != "ok" {
		c.Fatalf("%s\nfailed: %s%s", code, r.Stderr, r.Traceback)
	}
	return r
}
