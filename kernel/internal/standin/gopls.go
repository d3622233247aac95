package standin

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
)

// Gopls stands between GoNB and gopls. GoNB adds no imports to a cell that does not parse, which a cell seldom does
// just after a dot, so here the library's are added to what gopls is told. Deprecated names are taken from its answers.
func Gopls(args []string) error {
	path, ok := gonb.CompletionSocket(args)
	if !ok {
		return Real("gopls", args)
	}
	whenKernelEnds(func() { os.Exit(0) }) // gopls then reads the end of its input, and stops
	listener, err := net.Listen("unix", path)
	if err != nil {
		return err
	}
	client, err := listener.Accept() // GoNB connects once
	if err := errors.Join(err, listener.Close()); err != nil {
		return err
	}
	gopls := exec.Command(Setting("gopls"))
	gopls.Stderr = os.Stderr
	requests, inErr := gopls.StdinPipe()
	answers, outErr := gopls.StdoutPipe()
	if err := errors.Join(inErr, outErr, gopls.Start()); err != nil {
		return err
	}
	talk := newConversation()
	go func() {
		defer requests.Close()
		copyMessages(requests, client, talk.changeRequest)
	}()
	copyMessages(client, answers, talk.changeAnswer)
	return gopls.Wait()
}

type object = map[string]any

// copyMessages copies messages of the Language Server Protocol until either side ends.
// The function reports whether it has changed one.
func copyMessages(to io.Writer, from io.Reader, change func(object) bool) {
	for in := textproto.NewReader(bufio.NewReader(from)); ; {
		header, err := in.ReadMIMEHeader()
		size, notNumber := strconv.Atoi(header.Get("Content-Length"))
		if err != nil || notNumber != nil || size < 0 {
			return
		}
		message := make([]byte, size)
		if _, err := io.ReadFull(in.R, message); err != nil {
			return
		}
		var decoded object
		if json.Unmarshal(message, &decoded) == nil && decoded != nil && change(decoded) {
			message, _ = json.Marshal(decoded) // it holds only what JSON gave
		}
		if _, err := fmt.Fprintf(to, "Content-Length: %d\r\n\r\n%s", len(message), message); err != nil {
			return
		}
	}
}

// inside returns the object at a path of keys, and makes any that is missing.
func inside(o object, keys ...string) object {
	for _, key := range keys {
		if _, ok := o[key].(object); !ok {
			o[key] = object{}
		}
		o = o[key].(object)
	}
	return o
}

// A conversation is what must be remembered between messages. GoNB waits for each answer before it asks again.
type conversation struct {
	texts map[string]string // the cells' files as GoNB last sent them, by their URIs
	shift atomic.Int64      // GoNB's column less gopls's, in the last request
}

func newConversation() *conversation { return &conversation{texts: map[string]string{}} }

func (c *conversation) changeRequest(request object) (changed bool) {
	if request["method"] == "initialize" { // gopls marks a deprecated name only for a client that asks
		inside(request, "params", "capabilities", "textDocument", "completion", "completionItem")["deprecatedSupport"] = true
		return true
	}
	// GoNB sends the whole text of a file when it opens or changes one.
	document := inside(request, "params", "textDocument")
	uri, _ := document["uri"].(string)
	changes, _ := inside(request, "params")["contentChanges"].([]any)
	for _, part := range append(changes, document) {
		part, _ := part.(object)
		if text, ok := part["text"].(string); ok && gonb.IsCellsFile(uri) {
			c.texts[uri] = text
			part["text"] = rewrite.WithLibrary(text)
			changed = true
		}
	}
	if place, ok := inside(request, "params")["position"].(object); ok {
		line, _ := place["line"].(float64)
		bytes, _ := place["character"].(float64)
		column := gonb.Column(c.texts[uri], int(line), int(bytes))
		place["character"] = column
		c.shift.Store(int64(bytes) - int64(column))
		changed = true
	}
	return changed
}

func (c *conversation) changeAnswer(answer object) (changed bool) {
	result, _ := answer["result"].(object)
	items, isCompletion := result["items"].([]any)
	if !isCompletion {
		return false
	}
	items = slices.DeleteFunc(items, func(item any) bool {
		fields, _ := item.(object)
		return fields["deprecated"] == true
	})
	for _, item := range items {
		fields, _ := item.(object)
		if edit, ok := fields["textEdit"].(object); ok {
			// GoNB drops a completion that does not end at the column that it asked about.
			c.shiftBack(inside(edit, "range", "start"))
			c.shiftBack(inside(edit, "range", "end"))
		}
	}
	result["items"] = items
	return true
}

func (c *conversation) shiftBack(place object) {
	column, _ := place["character"].(float64)
	place["character"] = int64(column) + c.shift.Load()
}
