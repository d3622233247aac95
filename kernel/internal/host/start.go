package host

import (
	"context"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/relay"
	"github.com/ergodic/ergodic/kernel/internal/standin"
)

// Start runs GoNB behind the relay, with the stand-ins first on its PATH. It returns when the kernel ends.
func Start(args []string) error {
	standIns, err := filepath.Abs(filepath.Dir(os.Args[0]))
	if err != nil {
		return err
	}
	connectionFile := gonb.ConnectionFile(args)
	if !exists(connectionFile) || !exists(standin.Setting("gonb")) {
		return standin.Real("gonb", args) // which says what is wrong
	}
	folder, err := privateFolder()
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	listener, err := net.Listen("unix", standin.Socket(folder))
	if err != nil {
		return err
	}
	defer listener.Close()
	h := newHost(folder)
	go h.serve(listener)

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	env := append(hiddenLibrary(),
		"PATH="+standIns+":"+os.Getenv("PATH"), "ERGODIC_INTERNAL_STAND_INS="+standIns, cellmode.KernelVariable+"="+folder)
	command := func(ctx context.Context, connectionFile string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, standin.Setting("gonb"), gonb.BehindRelay(args, connectionFile)...)
		cmd.Env = append(os.Environ(), env...)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
		cmd.WaitDelay = 5 * time.Second
		endWithParent(cmd)
		return cmd
	}
	return relay.Run(ctx, relay.Options{
		ConnectionFile: connectionFile, Folder: folder, Handler: h, Command: command, Interrupts: interrupts,
	})
}

// hiddenLibrary returns the settings that keep the go command from searching the network for the library.
// They keep the user's own for other modules.
func hiddenLibrary() []string {
	// If this fails, so does the first cell, which says why.
	out, _ := exec.Command(standin.Setting("go"), "env", "GONOPROXY", "GOVCS").Output()
	noProxy, vcs, _ := strings.Cut(string(out), "\n")
	return kernel.NeverLookUp(noProxy, strings.TrimSpace(vcs))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// privateFolder makes a folder that only this user can enter, and whose path is short enough for a socket's.
func privateFolder() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil || len(parent) > 70 {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "ergodic-")
}
