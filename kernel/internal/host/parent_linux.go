package host

import (
	"os/exec"
	"runtime"
	"syscall"
)

// endWithParent has the system stop a command if this program is killed outright.
func endWithParent(cmd *exec.Cmd) {
	runtime.LockOSThread() // the signal comes when the thread that started it ends
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
}
