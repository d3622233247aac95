package standin

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"
	"unicode/utf8"

	"github.com/ergodic/ergodic/kernel"
)

const (
	// patience is how long a program may ignore an interrupt. GoNB's own is a second longer.
	patience = 4 * time.Second
	// maxPiece is the most that a pipe takes in one piece on every system.
	maxPiece = 512
	// maxHeld is the most standard error that is held back as a possible crash.
	maxHeld = 1 << 20
)

// Program runs a cell's program, and tells the kernel how it ended.
func Program(path string, args []string) error {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	stdout, stderr := newOutput(os.Stdout), &crashFilter{output: newOutput(os.Stderr)}
	cmd := exec.Command(path, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, stdout, stderr
	err := cmd.Start()
	if err == nil {
		kill := func() { _ = cmd.Process.Kill() }
		whenKernelEnds(kill)
		go func() {
			_ = cmd.Process.Signal(<-signals)
			time.AfterFunc(patience, kill)
		}()
		err = cmd.Wait()
	}

	var ending kernel.Ending
	own := string(stderr.held)
	if err != nil {
		ending.Status = err.Error()
		own, ending.Crash = kernel.SplitCrash(own)
	}
	_, _ = stderr.output.Write([]byte(own))
	stdout.flush()
	stderr.flush()
	_, err = ask(Message{Ending: &ending})
	return err
}

// An output passes text on to GoNB, which makes a message of whatever one read of its pipe gives.
// A character that is cut there is lost, so every write is of whole ones, and the pipe holds no more than one read.
type output struct {
	pipe    *os.File
	pending []byte // the start of a character
}

func newOutput(pipe *os.File) *output {
	narrow(pipe)
	return &output{pipe: pipe}
}

func (o *output) Write(text []byte) (int, error) {
	rest := append(o.pending, text...)
	for n := wholeCharacters(rest); n > 0; n = wholeCharacters(rest) {
		if _, err := o.pipe.Write(rest[:n]); err != nil {
			return 0, err
		}
		rest = rest[n:]
	}
	o.pending = append(o.pending[:0], rest...)
	return len(text), nil
}

func (o *output) flush() { _, _ = o.pipe.Write(o.pending) }

// wholeCharacters returns the length of the longest piece at the start of some text that cuts no character.
func wholeCharacters(text []byte) int {
	n := min(len(text), maxPiece)
	for last := n - 1; last >= 0 && last > n-utf8.UTFMax; last-- {
		if utf8.RuneStart(text[last]) {
			if !utf8.FullRune(text[last:n]) {
				return last
			}
			break
		}
	}
	return n
}

// A crashFilter holds back standard error from where the report of a crash might begin.
type crashFilter struct {
	*output
	held []byte
}

func (f *crashFilter) Write(text []byte) (int, error) {
	at := 0
	if f.held == nil {
		at = kernel.CrashStart(string(text))
	}
	if at < 0 {
		return f.output.Write(text)
	}
	passed := text[:at]
	if f.held = append(f.held, text[at:]...); len(f.held) > maxHeld {
		passed, f.held = append(passed[:at:at], f.held...), nil
	}
	_, err := f.output.Write(passed)
	return len(text), err
}
