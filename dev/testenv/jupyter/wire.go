// Package jupyter speaks Jupyter's protocol for tests. It shares no code with the kernel's relay, which it tests.
package jupyter

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

const delimiter = "<IDS|MSG>"

// Content is that of a message.
type Content = map[string]any

// A Connection is the content of a connection file, for sockets in a folder.
type Connection struct {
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

// Address returns that of one of the ports.
func (c Connection) Address(port int) string { return fmt.Sprintf("ipc://%s-%d", c.IP, port) }

// A Header says what a message is.
type Header struct {
	ID      string `json:"msg_id,omitempty"`
	Kind    string `json:"msg_type,omitempty"`
	Version string `json:"version,omitempty"`
}

// A Message is one of Jupyter's.
type Message struct {
	Header
	Parent  Header
	Content any
	Channel string // on which it came

	identities [][]byte
}

// NewMessage returns a message that has no parent.
func NewMessage(kind string, content any) Message {
	return Message{Header: Header{rand.Text(), kind, "5.3"}, Content: content}
}

// Answer returns a message to the sender of this one.
func (m Message) Answer(kind string, content Content) Message {
	answer := NewMessage(kind, content)
	answer.Parent, answer.identities = m.Header, m.identities
	return answer
}

// Field returns a field of the content, or nil.
func (m Message) Field(name string) any {
	content, _ := m.Content.(Content)
	return content[name]
}

// Text returns a field of the content that is text, or "".
func (m Message) Text(name string) string {
	text, _ := m.Field(name).(string)
	return text
}

// A Socket sends and receives signed messages.
type Socket struct {
	zmq4.Socket
	Name, Key string
	sending   sync.Mutex
}

// Send sends a message, if the other side is still there.
func (s *Socket) Send(m Message) {
	var parts [][]byte
	mac := hmac.New(sha256.New, []byte(s.Key))
	for _, part := range []any{m.Header, m.Parent, Content{}, m.Content} {
		encoded, _ := json.Marshal(part)
		parts = append(parts, encoded)
		mac.Write(encoded)
	}
	frames := slices.Concat(m.identities, [][]byte{[]byte(delimiter), hex.AppendEncode(nil, mac.Sum(nil))}, parts)
	s.sending.Lock()
	defer s.sending.Unlock()
	_ = s.SendMulti(zmq4.NewMsgFrom(frames...))
}

// Each hands over every message until the context ends.
func (s *Socket) Each(ctx context.Context, handle func(Message)) {
	for ctx.Err() == nil {
		received, err := s.Recv()
		at := slices.IndexFunc(received.Frames, func(frame []byte) bool { return string(frame) == delimiter })
		if err != nil || at < 0 {
			time.Sleep(10 * time.Millisecond)
			continue
		}
		m := Message{Channel: s.Name, identities: received.Frames[:at]}
		_ = json.Unmarshal(received.Frames[at+2], &m.Header)
		_ = json.Unmarshal(received.Frames[at+3], &m.Parent)
		_ = json.Unmarshal(received.Frames[at+5], &m.Content)
		handle(m)
	}
}
