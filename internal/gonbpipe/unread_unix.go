//go:build linux || darwin

package gonbpipe

import (
	"runtime"
	"syscall"
	"unsafe"
)

// unread returns the number of bytes that wait in a FIFO. It asks through a
// reading end of its own, since on macOS the writing end always answers 0.
func unread(path string) (int, error) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	defer func() { _ = syscall.Close(fd) }()
	fionread := uintptr(0x541b)
	if runtime.GOOS == "darwin" {
		fionread = 0x4004667f
	}
	var n int32
	if _, _, errno := syscall.Syscall(syscall.SYS_IOCTL, uintptr(fd), fionread, uintptr(unsafe.Pointer(&n))); errno != 0 {
		return 0, errno
	}
	return int(n), nil
}
