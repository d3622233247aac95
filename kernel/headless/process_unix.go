//go:build unix

package headless

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/ergodic/ergodic/kernel/internal/build"

	"github.com/ergodic/ergodic/internal/gonbpipe"
)

var errUnsupported error

// processes are the process groups that jobs left in the background. They live until
// the notebook ends, since a later cell may talk to them.
type processes []int

func (p processes) kill() {
	for _, group := range p {
		_ = syscall.Kill(-group, syscall.SIGKILL)
	}
}

// runProcess runs a job to its end, or to the limit of time or output, and records its output.
func (s *runner) runProcess(ctx context.Context, j job, out *recorder) error {
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	p := &pipes{out: out}
	defer p.close()
	cmd := build.GroupCommand(ctx, j.path, j.args...)
	cmd.Dir = j.dir
	cmd.Env = slices.Concat(s.module.env, j.env, []string{"PWD=" + j.dir})

	var exited *os.File
	p.text[stdout], cmd.Stdout = p.anonymous()
	p.text[stderr], cmd.Stderr = p.anonymous()
	p.exit, exited = p.anonymous()
	forth := filepath.Join(s.module.scratch, "pipe")
	back := filepath.Join(s.module.scratch, "pipe_back")
	p.forth, p.back = p.named(forth), p.named(back)
	if j.display {
		cmd.Env = append(cmd.Env, gonbpipe.PipeVariable+"="+forth, gonbpipe.BackPipeVariable+"="+back)
	}
	if p.err != nil {
		return fmt.Errorf("cannot make a pipe: %w", p.err)
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() {
		ended <- cmd.Wait()
		_ = exited.Close()
	}()

	readErr := out.listen(p, p)
	if readErr != nil {
		cancel()
	}
	err := <-ended
	if syscall.Kill(-cmd.Process.Pid, 0) == nil && ctx.Err() == nil {
		s.running = append(s.running, cmd.Process.Pid)
	} else {
		processes{cmd.Process.Pid}.kill()
	}
	switch {
	case readErr != nil:
		return readErr
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return fmt.Errorf("it was still running after %v (--timeout sets the limit)", s.Timeout)
	}
	return exitError{err}
}

// pipes are our ends of a job's pipes, none of which blocks. One goroutine reads them
// all, taking the text before each message: a program waits after sending one, so the
// text that is there at that moment is exactly what it printed before it.
type pipes struct {
	out         *recorder
	text        [2]int
	forth, back int // GONB_PIPE and GONB_PIPE_BACK
	exit        int // readable once the job has ended
	closers     []func() error
	err         error
	buffer      [64 << 10]byte
}

func (p *pipes) anonymous() (ours int, theirs *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		p.err = err
		return -1, nil
	}
	p.closers = append(p.closers, r.Close, w.Close)
	ours = int(r.Fd())
	p.err = errors.Join(p.err, unix.SetNonblock(ours, true))
	return ours, w
}

// named makes a FIFO and holds both its ends, so that the job never waits to open it.
func (p *pipes) named(path string) int {
	fd, err := -1, unix.Mkfifo(path, 0o600)
	if err == nil {
		fd, err = unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	}
	p.err = errors.Join(p.err, err)
	p.closers = append(p.closers, func() error { return errors.Join(unix.Close(fd), os.Remove(path)) })
	return fd
}

func (p *pipes) close() {
	for _, closer := range p.closers {
		_ = closer()
	}
}

// Read reads from GONB_PIPE, recording the job's text as it waits.
func (p *pipes) Read(b []byte) (int, error) {
	for {
		var fds []unix.PollFd
		for _, fd := range []int{p.forth, p.exit, p.text[stdout], p.text[stderr]} {
			fds = append(fds, unix.PollFd{Fd: int32(fd), Events: unix.POLLIN})
		}
		if _, err := unix.Poll(fds, -1); errors.Is(err, unix.EINTR) {
			continue
		} else if err != nil {
			return 0, err
		}
		p.drain(stdout)
		p.drain(stderr)
		if p.out.full() {
			return 0, errTooMuch
		}
		if fds[0].Revents == 0 && fds[1].Revents == 0 {
			continue
		}
		if n, _ := unix.Read(p.forth, b); n > 0 {
			return n, nil
		}
		if fds[1].Revents != 0 {
			return 0, io.EOF
		}
	}
}

func (p *pipes) drain(from stream) {
	for !p.out.full() {
		n, _ := unix.Read(p.text[from], p.buffer[:])
		if n <= 0 {
			return
		}
		p.out.write(from, p.buffer[:n])
	}
}

// Write writes to GONB_PIPE_BACK, or fails if that is full.
func (p *pipes) Write(b []byte) (int, error) {
	n, err := unix.Write(p.back, b)
	return max(n, 0), err
}
