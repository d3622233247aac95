//go:build !linux

package host

import "os/exec"

// endWithParent does nothing here. Jupyter kills the kernel's whole process group, which has the command in it.
func endWithParent(*exec.Cmd) {}
