// Package relay stands between Jupyter and GoNB, and passes their messages on.
//
// It sees each cell before GoNB does. So it can give a plain cell the form that GoNB expects, declare to GoNB
// the variables that the cell has kept (cells.go), and word an error in the user's terms (errors.go).
// GoNB still composes, builds and runs every cell.
//
// The relay listens where the connection file says. GoNB listens on sockets in the kernel's private folder.
package relay

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/ergodic/ergodic/internal/cellmode"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A connection is the content of a connection file.
type connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

func (c connection) address(port int) string {
	if c.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", c.IP, port)
	}
	return fmt.Sprintf("tcp://%s:%d", c.IP, port)
}

func readConnection(path string) (c connection, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &c)
	}
	switch {
	case err != nil:
	case c.Transport != "tcp" && c.Transport != "ipc" || c.IP == "":
		err = errors.New("it names no address")
	case c.Key != "" && c.Scheme != "hmac-sha256":
		err = fmt.Errorf("its signature scheme is %q, and only hmac-sha256 is known", c.Scheme)
	}
	if err != nil {
		return c, fmt.Errorf("cannot use the connection file %s: %w", path, err)
	}
	return c, nil
}

// A socket sends and receives signed messages.
type socket struct {
	zmq4.Socket
	key     key
	sending sync.Mutex
}

func (s *socket) send(m message) {
	s.sending.Lock()
	defer s.sending.Unlock()
	_ = s.SendMulti(zmq4.NewMsgFrom(s.key.frames(m)...)) // the other side may have gone
}

// each hands over every message that is rightly signed, until the context ends.
func (s *socket) each(ctx context.Context, handle func(message)) {
	for ctx.Err() == nil {
		received, err := s.Recv()
		if err != nil { // one client has gone, and others may come
			time.Sleep(time.Millisecond)
		} else if m, ok := s.key.read(received.Frames); ok {
			handle(m)
		}
	}
}

// A side is the sockets that face Jupyter, or those that face GoNB.
type side struct{ shell, control, stdin, iopub *socket }

func (s side) connect(c connection, connect func(zmq4.Socket, string) error) error {
	for socket, port := range map[*socket]int{s.shell: c.Shell, s.control: c.Control, s.stdin: c.Stdin, s.iopub: c.IOPub} {
		socket.key = key(c.Key)
		if err := connect(socket.Socket, c.address(port)); err != nil {
			return err
		}
	}
	return nil
}

// Run serves Jupyter until GoNB ends, or the context does. The command starts GoNB on a connection file, and must stop it with its context.
func Run(ctx context.Context, connectionFile, library string, command func(ctx context.Context, connectionFile string) *exec.Cmd) error {
	outer, err := readConnection(connectionFile)
	if err != nil {
		return err
	}
	folder, err := privateFolder()
	if err != nil {
		return err
	}
	defer os.RemoveAll(string(folder))

	inner := outer
	inner.Transport, inner.IP = "ipc", filepath.Join(string(folder), "gonb")
	inner.Shell, inner.Control, inner.Stdin, inner.IOPub, inner.Heartbeat = 1, 2, 3, 4, 5
	data, _ := json.Marshal(inner)
	innerFile := "kernel-" + kernelID(connectionFile) + ".json" // GoNB takes its kernel's id from this name
	if err := folder.Write(innerFile, string(data)); err != nil {
		return err
	}

	running, stop := context.WithCancel(ctx)
	defer stop()
	gonb := command(running, filepath.Join(string(folder), innerFile))
	gonb.Env = append(gonb.Environ(), cellmode.KernelVariable+"="+string(folder))
	if err := gonb.Start(); err != nil {
		return err
	}
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	defer stopServing()
	failed := make(chan error, 1)
	go func() {
		if err := newRelay(serving, folder, library).serve(serving, outer, inner); err != nil {
			failed <- err
			stop()
		}
	}()
	err = gonb.Wait()
	time.Sleep(100 * time.Millisecond) // for its last messages to pass
	select {
	case err = <-failed:
	case <-ctx.Done():
		err = nil
	default:
	}
	return err
}

func kernelID(connectionFile string) string {
	name := filepath.Base(connectionFile)
	return strings.TrimPrefix(strings.TrimSuffix(name, ".json"), "kernel-")
}

// privateFolder makes a folder that only this user can enter, and whose path is short enough for a socket's.
func privateFolder() (cellprep.KernelFolder, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil || len(parent) > 70 {
		parent = "/tmp"
	}
	folder, err := os.MkdirTemp(parent, "ergodic-")
	return cellprep.KernelFolder(folder), err
}

// A relay is the state of one kernel.
type relay struct {
	jupyter, gonb side
	heartbeat     zmq4.Socket
	folder        cellprep.KernelFolder
	library       string

	subscribed atomic.Bool  // something that GoNB published has arrived
	requests   chan message // those that wait for their turn
	turn       struct {
		sync.Mutex
		id      string       // of the request that GoNB is working on
		answers chan message // all that GoNB says to it
	}
	cells map[int]string // the text of each cell that has run, by its number
	count int            // the number of the last one
}

func newRelay(ctx context.Context, folder cellprep.KernelFolder, library string) *relay {
	// GoNB asks for input at the identity that sent the request, so the two sockets must have the same.
	toGoNB := []zmq4.Option{zmq4.WithID(zmq4.SocketIdentity("relay")), zmq4.WithDialerRetry(5 * time.Millisecond), zmq4.WithDialerMaxRetries(-1)}
	router := func() *socket { return &socket{Socket: zmq4.NewRouter(ctx)} }
	dealer := func() *socket { return &socket{Socket: zmq4.NewDealer(ctx, toGoNB...)} }
	return &relay{
		jupyter:   side{router(), router(), router(), &socket{Socket: zmq4.NewPub(ctx)}},
		gonb:      side{dealer(), dealer(), dealer(), &socket{Socket: zmq4.NewSub(ctx, toGoNB...)}},
		heartbeat: zmq4.NewRep(ctx),
		folder:    folder, library: library, requests: make(chan message, 10_000), cells: map[int]string{},
	}
}

func (r *relay) serve(ctx context.Context, outer, inner connection) error {
	err := errors.Join(r.gonb.connect(inner, zmq4.Socket.Dial), r.gonb.iopub.SetOption(zmq4.OptionSubscribe, ""))
	if err != nil {
		return fmt.Errorf("cannot reach GoNB: %w", err)
	}
	go r.gonb.shell.each(ctx, func(m message) { r.route(m, r.jupyter.shell) })
	go r.gonb.iopub.each(ctx, func(m message) {
		r.subscribed.Store(true)
		r.route(m, r.jupyter.iopub)
	})
	r.awaitSubscription(ctx)
	if err := errors.Join(r.jupyter.connect(outer, zmq4.Socket.Listen), r.heartbeat.Listen(outer.address(outer.Heartbeat))); err != nil {
		return fmt.Errorf("cannot listen for Jupyter: %w", err)
	}
	go r.echo(ctx)
	go r.jupyter.control.each(ctx, r.gonb.control.send)
	go r.gonb.control.each(ctx, r.jupyter.control.send)
	go r.jupyter.stdin.each(ctx, r.gonb.stdin.send)
	go r.gonb.stdin.each(ctx, r.jupyter.stdin.send)
	go r.jupyter.shell.each(ctx, func(m message) {
		if handlers[m.kind] != nil {
			r.requests <- m
		} else { // such as a widget's, which a running cell may be waiting for
			r.gonb.shell.send(m)
		}
	})
	for {
		select {
		case m := <-r.requests:
			handlers[m.kind](r, m)
		case <-ctx.Done():
			return nil
		}
	}
}

// awaitSubscription returns when nothing that GoNB publishes can be lost, as it is while a subscription is on its way.
func (r *relay) awaitSubscription(ctx context.Context) {
	probe := message{parts: [4][]byte{[]byte(`{"version":"5.3"}`), []byte("{}"), []byte("{}")}}.as("kernel_info_request", "relay", nil)
	for !r.subscribed.Load() && ctx.Err() == nil {
		r.gonb.shell.send(probe)
		time.Sleep(10 * time.Millisecond)
	}
}

func (r *relay) echo(ctx context.Context) {
	for ctx.Err() == nil {
		if beat, err := r.heartbeat.Recv(); err == nil {
			_ = r.heartbeat.Send(beat)
		} else {
			time.Sleep(time.Millisecond)
		}
	}
}

// route gives a message of GoNB's to the request whose turn it is, or else straight to Jupyter.
func (r *relay) route(m message, to *socket) {
	r.turn.Lock()
	answers, isAwaited := r.turn.answers, m.parent != "" && m.parent == r.turn.id
	r.turn.Unlock()
	if isAwaited {
		answers <- m
	} else if !strings.HasSuffix(m.parent, "-relay") { // nobody else waits for an answer to the relay's own requests
		to.send(m)
	}
}

// ask sends GoNB a request, and hands over what it publishes meanwhile. It returns the reply, and the status that says that it is idle again.
func (r *relay) ask(request message, published func(message)) (reply, idle message) {
	answers := make(chan message, 1000)
	r.setTurn(request.id, answers)
	r.gonb.shell.send(request)
	for reply.kind == "" || idle.kind == "" {
		switch m := <-answers; {
		case strings.HasSuffix(m.kind, "_reply"):
			reply = m
		case m.kind == "status" && m.text("execution_state") == "idle":
			idle = m
		default:
			published(m)
		}
	}
	r.setTurn("", nil)
	return reply, idle
}

func (r *relay) setTurn(id string, answers chan message) {
	r.turn.Lock()
	defer r.turn.Unlock()
	r.turn.id, r.turn.answers = id, answers
}
