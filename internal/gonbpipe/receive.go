package gonbpipe

import (
	"encoding/gob"
	"errors"
	"io"
)

// ErrNeedsJupyter is the error for a program that waits for a browser.
var ErrNeedsJupyter = errors.New("it asks for input or reads a widget, which needs Jupyter")

// A Receiver is the kernel's end of the pipes.
type Receiver struct {
	decoder *gob.Decoder
	encoder *gob.Encoder
}

// NewReceiver reads a program's messages from one pipe, and answers its handshakes on the other.
func NewReceiver(from io.Reader, back io.Writer) *Receiver {
	type inputRequest struct{ Prompt string }
	gob.RegisterName(gonbTypes+"CommValue", commValue{})
	gob.RegisterName(gonbTypes+"CommSubscription", subscription{})
	gob.RegisterName(gonbTypes+"InputRequest", inputRequest{})
	for _, value := range []any{[]any{}, map[string]any{}, map[string]int{}, map[string]float64{}, map[string]string{}} {
		gob.Register(value)
	}
	return &Receiver{decoder: gob.NewDecoder(from), encoder: gob.NewEncoder(back)}
}

// Next reads one message. isOutput is false for one that was meant for the kernel or a browser.
func (r *Receiver) Next() (m Message, isOutput bool, err error) {
	if err := r.decoder.Decode(&m); err != nil {
		return m, false, err
	}
	comm, isComm := m.Data[commValueKey].(commValue)
	switch {
	case comm.Address == syncRequest:
		// A program that does not read the answers does not need them.
		_ = r.encoder.Encode(commValue{Address: syncAck, Value: comm.Value})
	case comm.Request || m.Data[inputKey] != nil:
		return m, false, ErrNeedsJupyter
	}
	return m, !isComm && m.Data[subscribeKey] == nil, nil
}
