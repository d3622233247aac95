package build

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/ergodic/ergodic/internal/files"
)

// A Cache lets many users share the packages that one of them has compiled.
//
// Go's own build cache must be writable by whoever uses it. This one stands in for it through GOCACHEPROG, whose
// protocol is in "go doc cmd/go/internal/cacheprog". It reads a shared folder first, and writes only to the user's own.
// In each, a file named after a build action holds the name of the file with that action's output.
type Cache struct{ Shared, Own string }

type request struct {
	ID                 int64
	Command            string
	ActionID, OutputID []byte
	BodySize           int64
}

type response struct {
	ID            int64
	Err           string     `json:",omitempty"`
	KnownCommands []string   `json:",omitempty"`
	Miss          bool       `json:",omitempty"`
	OutputID      []byte     `json:",omitempty"`
	Size          int64      `json:",omitempty"`
	Time          *time.Time `json:",omitempty"`
	DiskPath      string     `json:",omitempty"`
}

// Serve answers the go command's requests until it has no more.
func (c Cache) Serve(requests io.Reader, responses io.Writer) error {
	in, out := json.NewDecoder(requests), json.NewEncoder(responses)
	answer := response{KnownCommands: []string{"get", "put"}}
	for {
		if err := out.Encode(answer); err != nil {
			return err
		}
		var r request
		err := in.Decode(&r)
		if errors.Is(err, io.EOF) {
			return nil
		}
		var body []byte
		if err == nil && r.BodySize > 0 {
			err = in.Decode(&body)
		}
		if err != nil {
			return err
		}
		if r.Command == "put" {
			answer = c.put(r, body)
		} else {
			answer = c.get(r)
		}
		answer.ID = r.ID
	}
}

func actionFile(folder string, id []byte) string {
	return filepath.Join(folder, hex.EncodeToString(id)+"-a")
}
func outputFile(folder string, id []byte) string {
	return filepath.Join(folder, hex.EncodeToString(id)+"-d")
}

func (c Cache) get(r request) response {
	for _, folder := range []string{c.Shared, c.Own} {
		id, err := os.ReadFile(actionFile(folder, r.ActionID))
		if err != nil {
			continue
		}
		path := outputFile(folder, id)
		if info, err := os.Stat(path); err == nil {
			return response{OutputID: id, Size: info.Size(), Time: new(info.ModTime()), DiskPath: path}
		}
	}
	return response{Miss: true}
}

func (c Cache) put(r request, body []byte) response {
	path := outputFile(c.Own, r.OutputID)
	err := files.Write(path, body)
	if err == nil {
		err = files.Write(actionFile(c.Own, r.ActionID), r.OutputID)
	}
	if err != nil {
		return response{Err: err.Error()}
	}
	return response{DiskPath: path}
}

// Trim removes what the user compiled more than a week ago. Go compiles it again if it is still needed.
func (c Cache) Trim() {
	entries, _ := os.ReadDir(c.Own)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 7*24*time.Hour {
			_ = os.Remove(filepath.Join(c.Own, entry.Name()))
		}
	}
}
