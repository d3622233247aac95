package relay

import (
	"context"
	"strings"
	"time"
	"unicode/utf8"
)

// stragglers is how long a failed cell waits for more of the cells that were sent with it, as by Run All.
const stragglers = 100 * time.Millisecond

// takeTurns answers the requests in order, until the relay ends.
func (r *relay) takeTurns() {
	var aborted []message // those that were waiting when a cell failed
	for r.ctx.Err() == nil {
		if len(aborted) > 0 {
			r.take(aborted[0], true)
			aborted = aborted[1:]
			continue
		}
		select {
		case request := <-r.requests:
			aborted = r.take(request, false)
		case <-r.ctx.Done():
		}
	}
}

// take answers one request. If that stops the cells which are waiting, it returns all the requests that are.
func (r *relay) take(request message, isAborted bool) (waiting []message) {
	ctx, cancel := context.WithCancel(r.ctx)
	r.setCancel(cancel)
	defer cancel()
	t := &Turn{relay: r, request: request}
	t.publish("status", map[string]any{"execution_state": "busy"})

	var content map[string]any
	switch code := request.text("code"); {
	case request.kind == "execute_request" && isAborted:
		content = map[string]any{"status": "aborted"} // with no number, since it has not run
	case request.kind == "execute_request":
		defer r.Handler.Settle(t)
		content = r.execute(ctx, t)
		stops := content["status"] != "ok" && request.flag("stop_on_error", true) && !request.flag("silent", false)
		if stops || ctx.Err() != nil {
			waiting = r.drain()
		}
	case request.kind == "complete_request":
		cursor, at := cursorOf(request)
		matches, replaced := r.Handler.Complete(ctx, t, code, at)
		content = map[string]any{
			"status": "ok", "matches": append([]string{}, matches...), "metadata": map[string]any{},
			"cursor_start": max(cursor-replaced, 0), "cursor_end": cursor,
		}
	case request.kind == "inspect_request":
		_, at := cursorOf(request)
		data := r.Handler.Inspect(ctx, t, code, at)
		if data == nil {
			data = map[string]any{}
		}
		content = map[string]any{"status": "ok", "found": len(data) > 0, "data": data, "metadata": map[string]any{}}
	default:
		content = r.answerTo(request)
	}
	r.jupyter.shell.send(request.reply(content))
	t.publish("status", map[string]any{"execution_state": "idle"})
	return waiting
}

func (r *relay) setCancel(cancel func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cancel = cancel
}

// drain empties the queue. It comes before the reply, so a cell that is sent after the reply is never among them.
func (r *relay) drain() (waiting []message) {
	for quiet := time.NewTimer(stragglers); ; {
		select {
		case request := <-r.requests:
			waiting = append(waiting, request)
			if request.kind == "execute_request" {
				quiet.Reset(stragglers)
			}
		case <-quiet.C:
			if len(r.requests) == 0 {
				return waiting
			}
			quiet.Reset(0)
		}
	}
}

// execute has the handler run a cell, and returns the content of the reply.
func (r *relay) execute(ctx context.Context, t *Turn) map[string]any {
	code := t.request.text("code")
	if t.Counts() {
		r.count++
	}
	if !t.request.flag("silent", false) {
		t.publish("execute_input", map[string]any{"code": code, "execution_count": r.count})
	}
	content := map[string]any{"status": "ok", "user_expressions": map[string]any{}, "payload": []any{}}
	if failure := r.Handler.Execute(ctx, t, code, r.count); failure != nil {
		content = errorContent(failure)
		delete(content, "status")
		t.publish("error", content)
		content["status"] = "error"
	}
	content["execution_count"] = r.count
	return content
}

// cursorOf returns a request's cursor in characters, as Jupyter counts it, and as an index in its code.
func cursorOf(request message) (cursor, at int) {
	code := request.text("code")
	cursor = utf8.RuneCountInString(code)
	if _, isGiven := request.content()["cursor_pos"].(float64); isGiven {
		cursor = min(max(request.number("cursor_pos"), 0), cursor)
	}
	return cursor, len(string([]rune(code)[:cursor]))
}

func isReply(m message) bool { return strings.HasSuffix(m.kind, "_reply") }
