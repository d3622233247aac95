package standin

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// Tool stands in for go or goimports.
func Tool(name string, args []string) error {
	module := os.Getenv(gonb.ModuleVariable)
	if !isWorkingFolder(module) {
		return Real(name, args)
	}
	if _, err := os.Stat(Setting(name)); err != nil && name == "go" && gonb.MakesModule(args) {
		// With an empty module GoNB starts, and the first cell says that Go has moved.
		return files.Tree{"go.mod": []byte("module cell\n"), "go.work": []byte("use .\n")}.Write(".")
	}
	call := gonb.Recognise(module, name, args)
	if call.Step == gonb.Other {
		return Real(name, args)
	}
	answer, err := ask(Message{Call: call, Dir: module, Env: os.Environ()})
	if call.Step == gonb.Build || call.Step == gonb.BuildTest {
		_ = os.Remove(call.File) // go would refuse to overwrite a script
	}
	switch {
	case err != nil || answer.RunReal:
		return Real(name, args)
	case answer.Failed:
		return errors.New("the cell does not compile") // the kernel says why
	case call.Step == gonb.Build:
		return writeScript(call.File, answer.Program)
	}
	return nil
}

func isWorkingFolder(path string) bool {
	here, err := os.Stat(".")
	there, absent := os.Stat(path)
	return err == nil && absent == nil && os.SameFile(here, there)
}

// writeScript writes what GoNB will run. It has this executable run the program, if there is one.
func writeScript(path, program string) error {
	script := "#!/bin/sh\n"
	if program != "" {
		self := filepath.Join(Setting("stand_ins"), "kernel")
		script += fmt.Sprintf("exec %s run %s \"$@\"\n", quoted(self), quoted(program))
	}
	return os.WriteFile(path, []byte(script), 0o700)
}

func quoted(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

// Real replaces this program by the real one of the given name.
func Real(name string, args []string) error {
	path := Setting(name)
	err := syscall.Exec(path, append([]string{path}, args...), os.Environ())
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s is no longer at %s: %s", name, path, SetUpAgain())
	}
	return fmt.Errorf("cannot start %s: %w", path, err)
}
