package lab

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

const (
	probeLimit   = time.Minute      // for asking a program what it is
	installLimit = 30 * time.Minute // for downloading and compiling one
)

// A failure is a step that went wrong: what it was, what its program said, and what to do.
type failure struct{ what, cause, remedy string }

func (f failure) Error() string {
	if f.cause == "" {
		return f.what + ".\n" + f.remedy + "."
	}
	return f.what + ":\n    " + strings.ReplaceAll(f.cause, "\n", "\n    ") + "\n" + f.remedy + "."
}

// remedies are for the failures that any installer can meet. The first that matches is given.
var remedies = []struct {
	symptom *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`(?i)no space left|quota exceeded`), "Free some disk space, or set ERGODIC_CACHE to a folder on another disk"},
	{regexp.MustCompile(`requires go ?(>=|1)|toolchain not available|invalid go version`), "Install a newer Go from https://go.dev/dl"},
	{regexp.MustCompile(`(?i)certificate|x509`), "A proxy may be intercepting HTTPS: name its certificate in SSL_CERT_FILE and PIP_CERT"},
	{regexp.MustCompile(`(?i)dial tcp|no such host|connection (refused|reset|broken)|timed? ?out|unreachable|name resolution`),
		"Check the network connection (and HTTPS_PROXY, behind a proxy), then start again: finished steps are kept"},
}

// diagnose explains a program's error, with the given remedy unless a better one is known.
func diagnose(what string, err error, remedy string) failure {
	for _, r := range remedies {
		if r.symptom.MatchString(err.Error()) {
			remedy = r.remedy
			break
		}
	}
	return failure{what, lastLines(err.Error(), 8), remedy}
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}

// A job is a program to run to its end.
type job struct {
	args  []string
	env   []string // added to ours
	dir   string
	limit time.Duration
}

// run returns what the job printed. If it fails, that is the error's text too.
func (s *setup) run(ctx context.Context, j job) (string, error) {
	limited, cancel := context.WithTimeout(ctx, j.limit)
	defer cancel()
	cmd := exec.CommandContext(limited, j.args[0], j.args[1:]...)
	detach(cmd)
	cmd.Cancel = func() error { return killGroup(cmd.Process.Pid) }
	cmd.Dir, cmd.WaitDelay = j.dir, time.Second
	cmd.Env = append(cmd.Environ(), j.env...)
	if j.limit == installLimit {
		// Should we be killed, no other start touches what this one is still writing.
		cmd.ExtraFiles = []*os.File{s.lock}
	}
	bytes, err := cmd.CombinedOutput()
	out := strings.TrimSpace(string(bytes))
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case limited.Err() != nil:
		err = fmt.Errorf("%s\n%s timed out after %v", out, filepath.Base(j.args[0]), j.limit)
	case err != nil && out != "":
		err = errors.New(out)
	}
	return out, err
}

// stamp is the file that a folder gets last, once all else is in it.
const stamp = "complete"

func complete(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, stamp))
	return err == nil
}

// install makes dir afresh and has fill fill it, with a temporary folder for the programs
// that it runs. Only a folder that was filled to the end is ever complete.
func install(dir string, fill func(env []string) error) error {
	temp := filepath.Join(dir, "tmp")
	err := os.Remove(filepath.Join(dir, stamp))
	if err == nil || errors.Is(err, os.ErrNotExist) {
		err = errors.Join(os.RemoveAll(dir), os.MkdirAll(temp, 0o755))
	}
	if err == nil {
		err = fill([]string{"TMPDIR=" + temp})
	}
	if err != nil {
		_ = os.RemoveAll(dir)
		return err
	}
	return errors.Join(os.RemoveAll(temp), os.WriteFile(filepath.Join(dir, stamp), nil, 0o644))
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:16])
}
