//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/ergodic/ergodic/kernel/internal/relay"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// startKernel runs GoNB behind the relay, with this program first on its PATH.
func startKernel(args []string) error {
	folder, err := filepath.Abs(filepath.Dir(os.Args[0]))
	if err != nil {
		return err
	}
	if err := os.Setenv("PATH", folder+":"+os.Getenv("PATH")); err != nil {
		return err
	}
	at := slices.Index(args, "--kernel") + 1
	if at == 0 || at == len(args) || !exists(args[at]) || !exists(setting("gonb")) {
		return execReal("gonb", args) // which says what is wrong
	}
	hideLibrary()
	if setting("compiled") != "" {
		buildCache().Trim()
	}

	// Jupyter sends an interrupt to the kernel's whole process group, and GoNB deals with it.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	return relay.Run(ctx, args[at], setting("library"), func(ctx context.Context, connectionFile string) *exec.Cmd {
		return gonbCommand(ctx, slices.Concat(args[:at], []string{connectionFile}, args[at+1:], []string{"-raw_error"}))
	})
}

// hideLibrary keeps the go command from searching the network for the library, and keeps the user's own settings for other modules.
func hideLibrary() {
	out, _ := exec.Command(setting("go"), "env", "GONOPROXY", "GOVCS").Output() // if it fails, so does the first cell, which says why
	noProxy, vcs, _ := strings.Cut(string(out), "\n")
	for _, variable := range cellprep.NeverLookUp(noProxy, strings.TrimSpace(vcs)) {
		name, value, _ := strings.Cut(variable, "=")
		_ = os.Setenv(name, value)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func gonbCommand(ctx context.Context, args []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, setting("gonb"), args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	cmd.WaitDelay = 5 * time.Second
	endWithParent(cmd)
	return cmd
}
