//go:build unix

package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A third of go build's time goes to finding that no package has changed. Where none can have, and
// the settings are plain, the compiler and the linker are called directly. If that fails, go build is.
type shortcut struct {
	Tools    string            // the folder of the compiler and the linker
	Archives map[string]string // the compiled packages, by path
	Closed   bool              // the module is not plain enough
}

var (
	errNoShortcut = errors.New("this cell needs go build")
	plainSettings = regexp.MustCompile(`^(\s*('-ldflags=-s -w'|-ldflags=(-[sw] ?)+|-buildvcs=\w+))*\s*$`)
)

func (s *shortcut) build(m *cellprep.Module, p *cellprep.Program, executable string) error {
	if s.Closed || p.Alone || runtime.GOOS != "linux" || !plainSettings.MatchString(os.Getenv("GOFLAGS")+" "+strings.Join(m.Flags, " ")) {
		return errNoShortcut
	}
	if err := s.learn(m, p.Imports()); err != nil {
		return err
	}
	var packages []byte
	for path, archive := range s.Archives {
		packages = fmt.Appendf(packages, "packagefile %s=%s\n", path, archive)
	}
	dir := filepath.Dir(stateFile)
	source := filepath.Join(dir, "cell.go")
	list := filepath.Join(dir, "packages")
	archive := filepath.Join(dir, "cell.a")
	err := errors.Join(os.MkdirAll(dir, 0o700), os.WriteFile(source, cellprep.Source(p), 0o600), os.WriteFile(list, packages, 0o600))
	if err == nil {
		_, err = tool(filepath.Join(s.Tools, "compile"), "-o", archive, "-p", "main", "-complete", "-dwarf=false", "-importcfg", list, "-pack", source)
	}
	if err == nil {
		// As under go build, the program must know GOROOT, where there are time zones for a system that has none.
		goroot := filepath.Dir(filepath.Dir(filepath.Dir(s.Tools)))
		_, err = tool(filepath.Join(s.Tools, "link"), "-X", "runtime.defaultGOROOT="+goroot, "-o", executable, "-importcfg", list, "-buildmode=exe", "-s", "-w", archive)
	}
	if err != nil {
		s.Archives = nil // Go's cache may have been emptied
	}
	return err
}

// learn has the go command compile the packages that are new, and say where they are.
func (s *shortcut) learn(m *cellprep.Module, paths []string) error {
	if !slices.ContainsFunc(paths, func(path string) bool { return s.Archives[path] == "" }) {
		return nil
	}
	if s.Archives == nil {
		// A module for an older Go has settings that only the go command gives the linker.
		settings, err := m.Go("list", "-e", "-f", "{{.DefaultGODEBUG}}", ".")
		if err != nil {
			return err
		}
		tools, err := m.Go("env", "GOTOOLDIR")
		s.Tools = strings.TrimSpace(string(tools))
		s.Closed = strings.TrimSpace(string(settings)) != ""
		if err != nil || s.Closed {
			return errNoShortcut
		}
		s.Archives = map[string]string{}
	}
	archives, err := m.Archives(append(paths, "runtime"))
	s.Closed = errors.Is(err, cellprep.ErrMutable)
	maps.Copy(s.Archives, archives)
	return err
}
