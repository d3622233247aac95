//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// The program that GoNB composes does not show which of its variables the running cell declared.
// Most are known by being new. For a cell that is run again unchanged, only GoNB's log tells.
// That goes to a file with no name, which the kernel's programs inherit and each build empties.
const (
	logVariable   = "ERGODIC_INTERNAL_LOG"
	beforeTheCell = "Message content: map["
)

func startKernel(args []string) error {
	folder, err := filepath.Abs(filepath.Dir(os.Args[0]))
	if err != nil {
		return err
	}
	if err := os.Setenv("PATH", folder+":"+os.Getenv("PATH")); err != nil {
		return err
	}
	if fd, err := namelessFile(); err == nil && os.Setenv(logVariable, strconv.Itoa(fd)) == nil {
		args = append(args, "-logtostderr=false", "-log_file="+os.DevNull, fmt.Sprint("-extra_log=/dev/fd/", fd), "-vmodule=dispatcher=2")
	}
	return execReal("gonb", args)
}

func namelessFile() (fd int, err error) {
	f, err := os.CreateTemp("", "ergodic-")
	if err != nil {
		return 0, err
	}
	defer f.Close()
	defer os.Remove(f.Name())
	return syscall.Open(f.Name(), syscall.O_RDWR|syscall.O_APPEND, 0)
}

// runningCell returns a text that holds the source of the cell that is being built, or "".
func runningCell() string {
	fd, err := strconv.Atoi(os.Getenv(logVariable))
	var stat syscall.Stat_t
	if err != nil || syscall.Fstat(fd, &stat) != nil || stat.Nlink != 0 || stat.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return "" // it is not our file
	}
	f := os.NewFile(uintptr(fd), "log")
	defer f.Close()
	log, _ := io.ReadAll(io.NewSectionReader(f, 0, stat.Size))
	_ = f.Truncate(0)
	if at := strings.LastIndex(string(log), beforeTheCell); at >= 0 {
		return string(log[at:])
	}
	return ""
}
