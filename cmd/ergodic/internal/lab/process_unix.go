//go:build unix

package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

var errUnsupported error

// detach gives a command a session of its own, out of reach of the terminal's signals.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

func terminate(group int) { _ = syscall.Kill(-group, syscall.SIGTERM) }

func killGroup(group int) error { return syscall.Kill(-group, syscall.SIGKILL) }

// groupsBelow returns the process groups of a detached process and its descendants.
// Each kernel has a group of its own, and so has its gopls.
func groupsBelow(root int) []int {
	table, _ := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=").Output()
	type process struct{ pid, group int }
	children := map[int][]process{}
	for line := range strings.Lines(string(table)) {
		var p process
		var parent int
		if _, err := fmt.Sscan(line, &p.pid, &parent, &p.group); err == nil && p.group > 1 {
			children[parent] = append(children[parent], p)
		}
	}
	var groups []int
	for queue := []process{{root, root}}; len(queue) > 0; queue = queue[1:] {
		groups = append(groups, queue[0].group)
		queue = append(queue, children[queue[0].pid]...)
	}
	slices.Sort(groups)
	return slices.Compact(groups)
}

// lock takes the lock in a file, calling announce if it has to wait. The system releases it
// when the file is closed, however its holder ends.
func lock(ctx context.Context, name string, announce func()) (*os.File, error) {
	f, err := os.OpenFile(name, os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	for first := true; ; first = false {
		err := unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB)
		if err == nil {
			return f, nil
		}
		if !errors.Is(err, unix.EWOULDBLOCK) || ctx.Err() != nil {
			return nil, errors.Join(err, f.Close())
		}
		if first {
			announce()
		}
		time.Sleep(100 * time.Millisecond)
	}
}

// unlock releases a lock even if an installer has left a process that shares it.
func unlock(f *os.File) {
	_ = unix.Flock(int(f.Fd()), unix.LOCK_UN)
	_ = f.Close()
}
