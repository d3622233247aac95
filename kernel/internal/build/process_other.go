//go:build !unix

package build

import (
	"context"
	"os"
	"os/exec"
)

// GroupCommand returns a command that is killed when ctx ends.
func GroupCommand(ctx context.Context, name string, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, name, args...)
}

func writeExecutable(path string, data []byte) error { return os.WriteFile(path, data, 0o700) }
