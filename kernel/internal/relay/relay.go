// Package relay stands between Jupyter and GoNB, and knows their messages and nothing else.
//
// It listens where the connection file says, and GoNB listens on sockets in a private folder. The relay owns the queue
// of requests (queue.go), and gives each that holds a cell to a [Handler], which talks to GoNB through a [Turn].
// Every request gets a reply, even one that GoNB would ignore.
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
)

// A Handler deals with the requests that hold a cell, one at a time.
type Handler interface {
	// Execute runs a cell. Its context ends at an interrupt.
	Execute(ctx context.Context, t *Turn, code string, count int) *Error
	// Settle is called after the reply, for work that the user need not wait for.
	Settle(t *Turn)
	// Complete serves Tab, at an index in the code. It returns how many characters before that a match replaces.
	Complete(ctx context.Context, t *Turn, code string, cursor int) (matches []string, replaced int)
	// Inspect serves Shift+Tab. It returns the help by MIME type, or nil.
	Inspect(ctx context.Context, t *Turn, code string, cursor int) map[string]any
}

// An Error is how a cell has failed.
type Error struct {
	Name, Value string
	Traceback   []string
}

// Options say what to relay.
type Options struct {
	ConnectionFile string
	Folder         string // private, with a path that is short enough for a socket's
	Handler        Handler

	// Command starts GoNB on a connection file, and must stop it with its context.
	Command func(ctx context.Context, connectionFile string) *exec.Cmd
	// Interrupts are those that come as signals, and not as messages.
	Interrupts <-chan os.Signal
}

// Run serves Jupyter until GoNB ends, or the context does.
func Run(ctx context.Context, options Options) error {
	outer, err := readConnection(options.ConnectionFile)
	if err != nil {
		return err
	}
	inner := outer
	inner.Transport, inner.IP = "ipc", filepath.Join(options.Folder, "gonb")
	inner.Shell, inner.Control, inner.Stdin, inner.IOPub, inner.Heartbeat = 1, 2, 3, 4, 5
	data, _ := json.Marshal(inner)
	// GoNB takes its kernel's id from this name.
	innerFile := filepath.Join(options.Folder, "kernel-"+kernelID(options.ConnectionFile)+".json")
	if err := os.WriteFile(innerFile, data, 0o600); err != nil {
		return err
	}

	running, stop := context.WithCancel(ctx)
	defer stop()
	gonb := options.Command(running, innerFile)
	if err := gonb.Start(); err != nil {
		return err
	}
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	defer stopServing()
	failed := make(chan error, 1)
	go func() {
		if err := newRelay(serving, options).serve(outer, inner); err != nil {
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

// A relay is the state of one kernel.
type relay struct {
	Options
	ctx           context.Context
	jupyter, gonb side
	heartbeat     zmq4.Socket

	subscribed atomic.Bool             // something that GoNB published has arrived
	info       atomic.Pointer[message] // its kernel_info_reply
	requests   chan message            // those that wait for their turn
	count      int                     // of the last cell

	mu      sync.Mutex
	awaited string       // the id of the request that GoNB is working on
	answers chan message // all that GoNB says to it
	cancel  func()       // interrupts the request whose turn it is
}

// ownID starts the id of a request of the relay's own. No client waits for an answer to one.
const ownID = "relay-"

func newRelay(ctx context.Context, options Options) *relay {
	// GoNB asks for input at the identity that sent the request, so the two sockets must have the same.
	toGoNB := []zmq4.Option{
		zmq4.WithID(zmq4.SocketIdentity("relay")), zmq4.WithDialerRetry(5 * time.Millisecond), zmq4.WithDialerMaxRetries(-1),
	}
	router := func() *socket { return &socket{Socket: zmq4.NewRouter(ctx)} }
	dealer := func() *socket { return &socket{Socket: zmq4.NewDealer(ctx, toGoNB...)} }
	return &relay{
		Options:   options,
		ctx:       ctx,
		jupyter:   side{router(), router(), router(), &socket{Socket: zmq4.NewPub(ctx)}},
		gonb:      side{dealer(), dealer(), dealer(), &socket{Socket: zmq4.NewSub(ctx, toGoNB...)}},
		heartbeat: zmq4.NewRep(ctx),
		requests:  make(chan message, 10_000),
	}
}

func (r *relay) serve(outer, inner connection) error {
	// Jupyter's sockets connect meanwhile, so that a client is subscribed by the time of the first answer.
	err := errors.Join(r.jupyter.connect(outer, zmq4.Socket.Listen), r.heartbeat.Listen(outer.address(outer.Heartbeat)))
	if err != nil {
		return fmt.Errorf("cannot listen for Jupyter: %w", err)
	}
	go r.echo()
	err = errors.Join(r.gonb.connect(inner, zmq4.Socket.Dial), r.gonb.iopub.SetOption(zmq4.OptionSubscribe, ""))
	if err != nil {
		return fmt.Errorf("cannot reach GoNB: %w", err)
	}
	go r.gonb.shell.each(r.ctx, r.fromShell)
	go r.gonb.iopub.each(r.ctx, func(m message) {
		r.subscribed.Store(true)
		r.route(m, r.jupyter.iopub)
	})
	r.awaitGoNB()

	go r.jupyter.control.each(r.ctx, r.control)
	go r.jupyter.stdin.each(r.ctx, func(m message) { r.gonb.stdin.send(m.with(map[string]any{"value": m.text("value")})) })
	go r.gonb.stdin.each(r.ctx, r.jupyter.stdin.send)
	go r.jupyter.shell.each(r.ctx, r.shell)
	go func() {
		for range r.Interrupts {
			r.interrupt()
		}
	}()
	r.takeTurns()
	return nil
}

// ownRequest returns a request that no client has made.
func ownRequest(kind string, content map[string]any) message {
	return message{parts: [4][]byte{[]byte(`{"version":"5.3"}`), []byte("{}")}}.as(kind, ownID+kind, content)
}

// awaitGoNB returns when nothing that GoNB publishes can be lost, as it is while a subscription is on its way.
func (r *relay) awaitGoNB() {
	for (!r.subscribed.Load() || r.info.Load() == nil) && r.ctx.Err() == nil {
		r.gonb.shell.send(ownRequest("kernel_info_request", nil))
		time.Sleep(10 * time.Millisecond)
	}
}

func (r *relay) echo() {
	for r.ctx.Err() == nil {
		if beat, err := r.heartbeat.Recv(); err == nil {
			_ = r.heartbeat.Send(beat)
		} else {
			time.Sleep(time.Millisecond)
		}
	}
}

func (r *relay) fromShell(m message) {
	if m.kind == "kernel_info_reply" {
		r.info.Store(&m)
	}
	r.route(m, r.jupyter.shell)
}

// route gives a message of GoNB's to the request whose turn it is, or else straight to Jupyter.
func (r *relay) route(m message, to *socket) {
	r.mu.Lock()
	answers, isAwaited := r.answers, m.parent != "" && m.parent == r.awaited
	r.mu.Unlock()
	if isAwaited {
		answers <- m
	} else if !strings.HasPrefix(m.parent, ownID) {
		to.send(m)
	}
}

// shell takes a message from the shell channel.
func (r *relay) shell(m message) {
	switch {
	case m.kind == "shutdown_request" || m.kind == "interrupt_request": // as older clients send them
		r.atOnce(m, r.jupyter.shell)
	case strings.HasSuffix(m.kind, "_request"):
		r.requests <- m
	case m.content() != nil: // such as a widget's, which a running cell may be waiting for
		r.gonb.shell.send(m)
	}
}

func (r *relay) control(m message) {
	if strings.HasSuffix(m.kind, "_request") {
		r.atOnce(m, r.jupyter.control)
	}
}

// atOnce answers a request that must not wait for its turn. GoNB would answer it on the wrong channel.
func (r *relay) atOnce(request message, channel *socket) {
	switch request.kind {
	case "interrupt_request":
		r.interrupt()
		channel.send(request.reply(map[string]any{"status": "ok"}))
	case "shutdown_request":
		content := map[string]any{"status": "ok", "restart": request.flag("restart", false)}
		channel.send(request.reply(content))
		r.interrupt()
		r.gonb.control.send(ownRequest(request.kind, content))
	default:
		channel.send(request.reply(r.answerTo(request)))
	}
}

// answerTo returns the content of the reply to a request that holds no cell.
func (r *relay) answerTo(request message) map[string]any {
	switch request.kind {
	case "kernel_info_request":
		return r.info.Load().content()
	case "is_complete_request":
		return map[string]any{"status": "unknown"}
	case "history_request":
		return map[string]any{"status": "ok", "history": []any{}}
	case "comm_info_request":
		return map[string]any{"status": "ok", "comms": map[string]any{}}
	}
	return errorContent(&Error{Name: "unsupported request", Value: "this kernel does not know " + request.kind})
}

func errorContent(e *Error) map[string]any {
	return map[string]any{"status": "error", "ename": e.Name, "evalue": e.Value, "traceback": append([]string{}, e.Traceback...)}
}

func (r *relay) interrupt() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.cancel != nil {
		r.cancel()
	}
}
