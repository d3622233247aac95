package lab

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/internal/files"
)

// record is the file in a working folder that holds the digest of each copy as we wrote it.
const record = ".ergodic-lab.json"

// DefaultDir returns the working folder for a user who names none: the current folder if
// it is one already, and otherwise one inside it.
func DefaultDir() string {
	if _, err := os.Stat(record); err == nil {
		return "."
	}
	return "ergodic-notebooks"
}

// copyNotebooks brings the working folder up to date. It replaces a file only if that is,
// byte for byte, what an earlier start wrote.
func (s *setup) copyNotebooks(notebooks files.Tree) error {
	var written map[string]string
	before, _ := os.ReadFile(filepath.Join(s.Dir, record))
	if json.Unmarshal(before, &written) != nil || written == nil {
		written = map[string]string{} // every file that differs from ours is then the user's
	}
	copied := 0
	for _, name := range notebooks.Names() {
		if strings.HasPrefix(name, "labs/solutions/") && !s.Solutions {
			continue
		}
		file := filepath.Join(s.Dir, filepath.FromSlash(name))
		ours := digest(notebooks[name])
		info, err := os.Lstat(file)
		absent := errors.Is(err, os.ErrNotExist)
		if err != nil && !absent {
			return err
		}
		theirs := "unknown"
		if !absent && info.Mode().IsRegular() {
			if data, err := os.ReadFile(file); err == nil {
				theirs = digest(data)
			}
		}
		switch {
		case theirs == ours:
		case absent || theirs == written[name]:
			if err := files.Write(file, notebooks[name]); err != nil {
				return err
			}
			copied++
		default:
			if written[name] != ours {
				s.say("Keeping your %s. For this version's, rename yours and start again.", name)
			}
			continue
		}
		written[name] = ours
	}
	if copied > 0 {
		s.say("Copied %d of the notebooks' files to %s.", copied, s.Dir)
	}
	if after := encode(written); string(after) != string(before) {
		return files.Write(filepath.Join(s.Dir, record), after)
	}
	return nil
}

// encode returns as JSON a value made of maps, slices, strings, numbers and booleans.
func encode(value any) []byte {
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		panic(err)
	}
	return append(data, '\n')
}

// firstNotebook returns the name of the tour, which is first in order, or "".
func firstNotebook(notebooks files.Tree) string {
	for _, name := range notebooks.Names() {
		if path.Ext(name) == ".ipynb" {
			return name
		}
	}
	return ""
}

// trust signs our notebooks, without which JupyterLab runs no script in their saved
// outputs. A signature is of the contents, so it signs copies of its own: nothing in the
// working folder is trusted unless it is the same as ours.
func (s *setup) trust(ctx context.Context, jupyter string, notebooks files.Tree) {
	args, all := []string{jupyter, "trust"}, ""
	for _, name := range notebooks.Names() {
		if path.Ext(name) == ".ipynb" {
			args = append(args, name)
			all = all + digest(notebooks[name])
		}
	}
	dir := s.path("data", "signed", digest([]byte(all))) // beside the signatures, and lost with them
	if all == "" || complete(dir) {
		return
	}
	err := install(dir, func([]string) error {
		temp := filepath.Join(dir, "tmp")
		if err := notebooks.Write(temp); err != nil {
			return err
		}
		_, err := s.run(ctx, job{args, s.jupyterEnv(), temp, installLimit})
		return err
	})
	if err != nil && ctx.Err() == nil {
		s.say("Warning: %v", diagnose("cannot mark the notebooks as trusted", err, "Their charts are still pictures until you run their cells"))
	}
}
