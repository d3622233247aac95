package headless

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/gonbpipe"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/notebook"
)

const (
	maxOutput  = 16 << 20 // bytes that one cell may produce
	keptOutput = 8 << 10  // bytes of text that are kept of a cell that exceeds that
	outputCost = 256      // bytes charged for any output, so that empty ones are bounded too
)

var errTooMuch = fmt.Errorf("it produced more than %d MB of output", maxOutput>>20)

type stream int

const (
	stdout stream = iota
	stderr
)

func (s stream) String() string { return [...]string{"stdout", "stderr"}[s] }

// A recorder collects one cell's outputs. Nothing orders the two text streams against
// each other, so between two rich outputs all of stdout goes first, on every run.
type recorder struct {
	cell    *notebook.Cell
	shown   map[string]*notebook.Output // by display id, across the notebook
	pending [2][]byte
	size    int
}

func (r *recorder) write(to stream, text []byte) {
	r.pending[to] = append(r.pending[to], text...)
	r.size += len(text)
}

func (r *recorder) printf(to stream, format string, args ...any) {
	r.write(to, fmt.Appendf(nil, format, args...))
}

func (r *recorder) full() bool { return r.size > maxOutput }

// flush turns the text received so far into outputs.
func (r *recorder) flush() {
	for i, pending := range r.pending {
		if len(pending) == 0 {
			continue
		}
		if r.full() && len(pending) > keptOutput {
			pending = append(pending[:keptOutput], "\n…\n"...)
		}
		name := stream(i).String()
		text := notebook.Text(strings.ToValidUTF8(string(pending), "\uFFFD"))
		if n := len(r.cell.Outputs); n > 0 && r.cell.Outputs[n-1].Stream == name {
			r.cell.Outputs[n-1].Text += text
		} else {
			r.cell.Outputs = append(r.cell.Outputs, &notebook.Output{Type: "stream", Stream: name, Text: text})
		}
		r.pending[i] = nil
	}
}

// takeCrash removes the report of a crash from the end of standard error. It returns that, and the text before it.
func (r *recorder) takeCrash() (own, crash string) {
	for i, o := range slices.Backward(r.cell.Outputs) {
		if o.Stream != stderr.String() {
			continue
		}
		own, crash = kernel.SplitCrash(string(o.Text))
		if o.Text = notebook.Text(own); own == "" {
			r.cell.Outputs = slices.Delete(r.cell.Outputs, i, i+1)
		}
		break
	}
	return own, crash
}

// listen records the messages of a program until from ends, and answers its handshakes on back.
func (r *recorder) listen(from io.Reader, back io.Writer) error {
	limited := &io.LimitedReader{R: from}
	receiver := gonbpipe.NewReceiver(limited, back)
	for !r.full() {
		limited.N = maxOutput
		msg, isOutput, err := receiver.Next()
		switch {
		case r.full() || limited.N <= 0:
			return errTooMuch
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return nil
		case errors.Is(err, gonbpipe.ErrNeedsJupyter):
			return err
		case err != nil:
			return fmt.Errorf("its output on GONB_PIPE cannot be read: %w", err)
		}
		if !isOutput {
			continue
		}
		if err := r.show(msg); err != nil {
			return err
		}
	}
	return errTooMuch
}

func (r *recorder) show(msg gonbpipe.Message) error {
	out := &notebook.Output{Type: "display_data", Data: notebook.Bundle{}, Metadata: msg.Metadata}
	for mime, value := range msg.Data {
		switch v := value.(type) {
		case []byte:
			value = base64.StdEncoding.EncodeToString(v)
		case string:
		default:
			if !strings.HasSuffix(mime, "json") {
				return fmt.Errorf("it showed %s that is neither text nor bytes", mime)
			}
		}
		out.Data[mime] = value
	}
	size, err := sizeOf(out)
	if err != nil {
		return fmt.Errorf("it showed something that a notebook cannot hold: %w", err)
	}
	if old := r.shown[msg.DisplayID]; old != nil {
		freed, _ := sizeOf(old)
		r.size += size - freed
		*old = *out
		return nil
	}
	r.flush()
	r.size += size
	r.cell.Outputs = append(r.cell.Outputs, out)
	if msg.DisplayID != "" {
		r.shown[msg.DisplayID] = out
	}
	return nil
}

func sizeOf(out *notebook.Output) (int, error) {
	size, rest := outputCost, []any{out.Metadata}
	for _, value := range out.Data {
		if text, ok := value.(string); ok {
			size += len(text)
		} else {
			rest = append(rest, value)
		}
	}
	encoded, err := json.Marshal(rest)
	return size + len(encoded), err
}
