//go:build !unix

package lab

import (
	"context"
	"errors"
	"os"
	"os/exec"
)

var errUnsupported = errors.New("GoNB does not run on native Windows.\n" +
	"Install WSL (wsl --install), and run Go, Python and ergodic inside it")

func detach(*exec.Cmd)      {}
func unlock(*os.File)       {}
func terminate(int)         {}
func killGroup(int) error   { return errUnsupported }
func groupsBelow(int) []int { return nil }

func lock(context.Context, string, func()) (*os.File, error) { return nil, errUnsupported }
