//go:build !unix

package runner

import (
	"context"
	"errors"
	"os/exec"
)

var errUnsupported = errors.New("notebooks need named pipes that native Windows lacks, here as in GoNB: " +
	"install WSL (wsl --install), and run Go and ergodic inside it")

type processes struct{}

func (processes) kill() {}

var groupCommand = exec.CommandContext

func (*session) runProcess(context.Context, job, *recorder) error { return errUnsupported }

func writeExecutable(string, []byte) error { return errUnsupported }
