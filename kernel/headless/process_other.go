//go:build !unix

package headless

import (
	"context"
	"errors"
)

var errUnsupported = errors.New("notebooks need named pipes that native Windows lacks, here as in GoNB: " +
	"install WSL (wsl --install), and run Go and ergodic inside it")

type processes struct{}

func (processes) kill() {}

func (*runner) runProcess(context.Context, job, *recorder) error { return errUnsupported }
