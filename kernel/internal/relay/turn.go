package relay

import (
	"context"
	"crypto/rand"
	"time"
)

// nagging is how often GoNB is told of an interrupt. It heeds one only while a program is running.
const nagging = 100 * time.Millisecond

// A Turn is the time in which one request is dealt with.
type Turn struct {
	relay   *relay
	request message
}

// Counts reports whether the request is for a cell that takes a number.
func (t *Turn) Counts() bool {
	return t.request.flag("store_history", true) && !t.request.flag("silent", false)
}

// AllowsInput reports whether the client can be asked for input.
func (t *Turn) AllowsInput() bool { return t.request.flag("allow_stdin", false) }

func (t *Turn) publish(kind string, content map[string]any) {
	m := t.request.answer(kind, content)
	m.identities = nil
	t.relay.jupyter.iopub.send(m)
}

// Stderr adds some text to the cell's standard error.
func (t *Turn) Stderr(text string) {
	t.publish("stream", map[string]any{"name": "stderr", "text": text})
}

// A Reply is GoNB's to a request.
type Reply struct {
	Failed    bool
	Traceback []string

	Matches  []string
	Replaced int // as GoNB counts characters

	Data map[string]any
}

// Ask gives GoNB the request with another content, and passes on what the cell prints and shows.
// Any standard error for which hides is true is left out.
func (t *Turn) Ask(ctx context.Context, content map[string]any, hides func(stderr string) bool) Reply {
	request := t.request
	request.parts[3] = changed(nil, content)
	if request.id == "" { // by which its answers would be known
		request = request.as(request.kind, rand.Text(), content)
	}
	return t.relay.ask(ctx, request, func(m message) {
		isOurs := m.kind == "status" || m.kind == "error" || m.kind == "execute_input"
		isHidden := m.kind == "stream" && m.text("name") == "stderr" && hides != nil && hides(m.text("text"))
		if !isOurs && !isHidden {
			t.relay.jupyter.iopub.send(m)
		}
	})
}

// Tell has GoNB execute something of which the client hears nothing.
func (t *Turn) Tell(content map[string]any) Reply {
	request := t.request.as("execute_request", ownID+rand.Text(), content)
	return t.relay.ask(context.Background(), request, func(message) {})
}

// ask sends GoNB a request, and hands over what it publishes until it has replied and is idle again.
func (r *relay) ask(ctx context.Context, request message, published func(message)) Reply {
	answers := make(chan message, 1000)
	r.await(request.id, answers)
	defer r.await("", nil)
	r.gonb.shell.send(request)

	var reply message
	var again <-chan time.Time
	interrupted := ctx.Done()
	for isIdle := false; reply.kind == "" || !isIdle; {
		select {
		case m := <-answers:
			isIdle = isIdle || m.kind == "status" && m.text("execution_state") == "idle"
			if isReply(m) {
				reply = m
			} else {
				published(m)
			}
		case <-interrupted:
			interrupted, again = nil, time.After(0)
		case <-again:
			r.gonb.control.send(ownRequest("interrupt_request", nil))
			again = time.After(nagging)
		case <-r.ctx.Done():
			return Reply{Failed: true}
		}
	}
	data, _ := reply.content()["data"].(map[string]any)
	return Reply{
		Failed: reply.text("status") != "ok", Traceback: reply.texts("traceback"), Data: data,
		Matches: reply.texts("matches"), Replaced: reply.number("cursor_end") - reply.number("cursor_start"),
	}
}

func (r *relay) await(id string, answers chan message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.awaited, r.answers = id, answers
}
