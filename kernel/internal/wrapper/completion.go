//go:build unix

package main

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
	"strconv"
	"strings"

	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// serveCompletion stands between GoNB and gopls. GoNB adds no imports to a cell that does not
// parse, which a cell seldom does just after a dot, so here the library's are added to what gopls is told.
func serveCompletion(address string) error {
	path, ok := strings.CutPrefix(address, "unix;")
	if !ok {
		return execReal("gopls", []string{"-listen", address})
	}
	listener, err := net.Listen("unix", path)
	if err != nil {
		return err
	}
	// GoNB connects once. When it has gone, or this program has, gopls reads the end of its input and stops.
	kernel, err := listener.Accept()
	err = errors.Join(err, listener.Close())
	if err != nil {
		return err
	}
	gopls := exec.Command(setting("gopls"))
	gopls.Stdout, gopls.Stderr = kernel, os.Stderr
	requests, err := gopls.StdinPipe()
	if err != nil {
		return err
	}
	go func() {
		defer requests.Close()
		copyMessages(requests, kernel)
	}()
	return gopls.Run()
}

// copyMessages copies messages of the Language Server Protocol until either side ends.
func copyMessages(to io.Writer, from io.Reader) {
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
		message = withImports(message)
		if _, err := fmt.Fprintf(to, "Content-Length: %d\r\n\r\n%s", len(message), message); err != nil {
			return
		}
	}
}

// withImports changes the whole text of a cell's file, which GoNB sends when it opens or changes one.
func withImports(message []byte) []byte {
	var decoded map[string]any
	if json.Unmarshal(message, &decoded) != nil {
		return message
	}
	params, _ := decoded["params"].(map[string]any)
	document, _ := params["textDocument"].(map[string]any)
	uri, _ := document["uri"].(string)
	changes, _ := params["contentChanges"].([]any)
	changed := false
	for _, part := range append(changes, document) {
		part, _ := part.(map[string]any)
		if text, ok := part["text"].(string); ok && (strings.HasSuffix(uri, "/main.go") || strings.HasSuffix(uri, "/other.go")) {
			part["text"] = cellprep.WithLibrary(text)
			changed = true
		}
	}
	if encoded, err := json.Marshal(decoded); changed && err == nil {
		return encoded
	}
	return message
}
