// Package host runs a kernel.Session on the real GoNB.
//
// GoNB is given a cell's commands and an empty main function. It carries out the commands, and calls go build. The
// stand-in for that asks here, the session builds the true cell, and GoNB runs that program with its pipes for output,
// input and widgets. Afterwards GoNB is told the new declarations, so that Tab and %ls know them.
package host

import (
	"context"
	"encoding/json"
	"net"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/relay"
	"github.com/ergodic/ergodic/kernel/internal/standin"
)

// A host is the [relay.Handler] of one kernel.
type host struct {
	session *kernel.Session
	told    gonb.Declarations // those that GoNB has
	notice  string            // for the first cell

	mu     sync.Mutex // is held while a stand-in is answered
	answer answerer   // for the request that GoNB is working on, or nil
}

// An answerer says what a stand-in is to do.
type answerer func(standin.Message) standin.Answer

func newHost(folder string) *host {
	session := kernel.NewSession(kernel.Tools{
		Go: standin.Setting("go"), Goimports: []string{standin.Setting("goimports")},
		Library: standin.Setting("library"), Scratch: folder,
	})
	session.Remedy = standin.SetUpAgain()
	return &host{session: session, notice: gonb.Notice(standin.Setting("gonb"))}
}

// serve answers the stand-ins. One that says nothing stays connected, and so learns when the kernel has gone.
func (h *host) serve(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		go func() {
			defer conn.Close()
			var m standin.Message
			if json.NewDecoder(conn).Decode(&m) == nil {
				_ = json.NewEncoder(conn).Encode(h.answerTo(m))
			}
		}()
	}
}

func (h *host) answerTo(m standin.Message) standin.Answer {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.answer == nil {
		return standin.Answer{RunReal: true}
	}
	return h.answer(m)
}

// answering has a function answer the stand-ins, until the one that it returns is called.
func (h *host) answering(answer answerer) (stop func()) {
	set := func(answer answerer) {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.answer = answer
	}
	set(answer)
	return func() { set(nil) }
}

// Execute runs a cell.
func (h *host) Execute(ctx context.Context, t *relay.Turn, code string, count int) *relay.Error {
	if h.notice != "" && t.Counts() {
		t.Stderr(h.notice + "\n")
		h.notice = ""
	}
	if !t.Counts() { // it borrows the number of the next cell, and so leaves the text of the last one alone
		count++
	}
	c := h.session.Read(count, code)
	run := &execution{host: h, ctx: ctx, turn: t, cell: c}
	failure := h.session.Locate(c, run.execute())
	if failure == nil {
		return nil
	}
	return &relay.Error{Name: string(failure.Kind), Value: failure.Message, Traceback: strings.Split(failure.Report(), "\n")}
}

// Settle tells GoNB the declarations that it lacks. Nothing is built for them.
func (h *host) Settle(t *relay.Turn) {
	now := h.session.Declarations()
	if fresh := now.Since(h.told); fresh != "" {
		defer h.answering(func(standin.Message) standin.Answer { return standin.Answer{} })()
		t.Tell(gonb.ExecuteRequest(gonb.Code(fresh+gonb.EmptyMain, nil), true, false, false))
	}
	h.told = now
}
