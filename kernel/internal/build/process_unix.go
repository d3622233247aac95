//go:build unix

package build

import (
	"context"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// GroupCommand returns a command that is killed, with all its descendants, when ctx ends.
// In a session of its own it has no terminal, so it cannot stop to ask for a password.
func GroupCommand(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	cmd.WaitDelay = time.Second
	return cmd
}

// writeExecutable lets no process start meanwhile. One that inherited the open file would keep it from being run.
func writeExecutable(path string, data []byte) error {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(path, data, 0o700)
}
