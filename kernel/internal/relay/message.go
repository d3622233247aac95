package relay

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
)

const delimiter = "<IDS|MSG>"

// A message is one of Jupyter's. Its four parts stay as they came, unless they are changed.
type message struct {
	identities [][]byte
	parts      [4][]byte // the header, the parent's header, the metadata and the content
	buffers    [][]byte

	kind, id, parent string
}

type header struct {
	ID   string `json:"msg_id"`
	Kind string `json:"msg_type"`

	// A message in which these are not text is malformed, and GoNB would stop at it.
	Session, Username, Version, Date string
}

// A key signs messages. An empty one means that they are not signed.
type key []byte

func (k key) signature(parts [4][]byte) []byte {
	if len(k) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, k)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// read returns the message in some frames. It reports false if they are malformed or wrongly signed.
func (k key) read(frames [][]byte) (m message, ok bool) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return m, false
	}
	m = message{identities: frames[:at], parts: [4][]byte(frames[at+2 : at+6]), buffers: frames[at+6:]}
	if len(k) > 0 && !hmac.Equal(frames[at+1], k.signature(m.parts)) {
		return m, false
	}
	var own, parent header
	if json.Unmarshal(m.parts[0], &own) != nil {
		return m, false
	}
	var metadata map[string]any
	if json.Unmarshal(m.parts[1], &parent) != nil || json.Unmarshal(m.parts[2], &metadata) != nil {
		return m, false
	}
	m.kind, m.id, m.parent = own.Kind, own.ID, parent.ID
	return m, true
}

func (k key) frames(m message) [][]byte {
	return slices.Concat(m.identities, [][]byte{[]byte(delimiter), k.signature(m.parts)}, m.parts[:], m.buffers)
}

func (m message) content() (content map[string]any) {
	_ = json.Unmarshal(m.parts[3], &content)
	return content
}

func (m message) text(field string) string {
	text, _ := m.content()[field].(string)
	return text
}

func (m message) number(field string) int {
	number, _ := m.content()[field].(float64)
	return int(number)
}

// with returns the message with some fields of its content changed.
func (m message) with(fields map[string]any) message {
	m.parts[3] = changed(m.parts[3], fields)
	return m
}

// as returns a new message, of another kind and content, that has the same sender and parent.
func (m message) as(kind, id string, content map[string]any) message {
	m.kind, m.id = kind, id
	date := time.Now().UTC().Format("2006-01-02T15:04:05.000000Z")
	m.parts[0] = changed(m.parts[0], map[string]any{"msg_type": kind, "msg_id": id, "date": date})
	m.parts[2], m.parts[3] = []byte("{}"), changed(nil, content)
	m.buffers = nil
	return m
}

// answer returns a message whose parent is this one.
func (m message) answer(kind string, content map[string]any) message {
	answer := m.as(kind, rand.Text(), content)
	answer.parts[1], answer.parent = m.parts[0], m.id
	return answer
}

// reply returns the reply to a request.
func (m message) reply(content map[string]any) message {
	return m.answer(strings.TrimSuffix(m.kind, "_request")+"_reply", content)
}

// flag returns a field that is true or false, or what the specification says if it is missing.
func (m message) flag(field string, otherwise bool) bool {
	if flag, ok := m.content()[field].(bool); ok {
		return flag
	}
	return otherwise
}

func (m message) texts(field string) (texts []string) {
	list, _ := m.content()[field].([]any)
	for _, entry := range list {
		texts = append(texts, fmt.Sprint(entry))
	}
	return texts
}

func changed(object []byte, fields map[string]any) []byte {
	all := map[string]any{}
	if json.Unmarshal(object, &all) != nil || all == nil {
		all = map[string]any{}
	}
	for name, value := range fields {
		all[name] = value
	}
	encoded, _ := json.Marshal(all) // it holds only what JSON gave, and strings
	return encoded
}
