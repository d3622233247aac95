//go:build unix

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// A state is what the wrapper keeps from cell to cell, in the cells' module.
type state struct {
	Setting   string            // the requirements and flags for which the next two hold
	Exports   map[string]string // see cellprep.Module
	Shortcut  shortcut
	Variables []string // those that GoNB has kept, as name=value
	Locals    []string
}

const stateFile = ".ergodic/state.json"

func loadState() (m state) {
	if data, err := os.ReadFile(stateFile); err != nil || json.Unmarshal(data, &m) != nil {
		return state{}
	}
	return m
}

func (m state) save() {
	data, _ := json.Marshal(m)
	_ = files.Write(stateFile, data) // without it, the next cell is only slower
}

func requirements() string {
	mod, _ := os.ReadFile("go.mod")
	work, _ := os.ReadFile("go.work")
	return string(mod) + string(work)
}

// goSettings returns the variables that the go command heeds, which a cell may have changed.
func goSettings() []string {
	return slices.DeleteFunc(os.Environ(), func(v string) bool {
		return !strings.HasPrefix(v, "CGO_") && !strings.HasPrefix(v, "GO") || strings.HasPrefix(v, "GONB_")
	})
}

func module(flags []string) *cellprep.Module {
	return &cellprep.Module{
		Dir: cellsModule(), Library: setting("library"), Flags: flags,
		Go: func(args ...string) ([]byte, error) { return tool(setting("go"), args...) },
		Goimports: func(source []byte) ([]byte, error) {
			cmd := exec.Command(setting("goimports"), "-srcdir", filepath.Join(cellsModule(), "main.go"))
			cmd.Stdin = bytes.NewReader(source)
			return output(cmd)
		},
	}
}

func tool(path string, args ...string) ([]byte, error) {
	cmd := exec.Command(path, args...)
	// The compiler and the linker are a tenth quicker if they collect no garbage.
	cmd.Env = append(os.Environ(), "GOGC="+cmp.Or(os.Getenv("GOGC"), "off"), "GOMEMLIMIT="+cmp.Or(os.Getenv("GOMEMLIMIT"), "512MiB"))
	return output(cmd)
}

func output(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(string(exit.Stderr))
	}
	return out, err
}

func kernelFolder() cellprep.KernelFolder { return cellprep.KernelFolder(cellmode.KernelFolder()) }

// isOnlyDeclaring reports whether GoNB is working on the declarations that the relay gives it after a plain cell.
func isOnlyDeclaring() bool {
	source, _ := os.ReadFile("main.go")
	return bytes.Contains(source, []byte("{ "+cellprep.OnlyDeclares+" }"))
}

// buildNothing gives GoNB a program to run. It removes itself, since go build would refuse to overwrite a script.
func buildNothing(executable string) error {
	_ = os.Remove(executable)
	return os.WriteFile(executable, []byte("#!/bin/sh\nrm -f \"$0\"\n"), 0o700)
}

func mendImports(path string) error {
	source, err := os.ReadFile(path)
	if err == nil {
		source, err = module(nil).Imports(path, source)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, source, 0o600)
}

// get skips GoNB's "go get", which asks the network about every dependency, unless the cell imports something that is missing.
func get(args []string) error {
	file, err := parser.ParseFile(token.NewFileSet(), "main.go", nil, parser.ImportsOnly)
	m := loadState()
	unchanged := strings.HasPrefix(m.Setting, requirements()+"\x00")
	known := err == nil
	for i := 0; known && i < len(file.Imports); i++ {
		path, _ := strconv.Unquote(file.Imports[i].Path.Value)
		known = cellprep.IsAtHand(path) || unchanged && m.Exports[path] != ""
	}
	if known {
		return nil
	}
	missing, err := module(nil).Go("list", "-e", "-test", "-deps", "-f", "{{if not .Dir}}{{.ImportPath}}{{end}}", ".")
	paths := strings.Fields(string(missing))
	if err == nil && (len(paths) == 0 || slices.ContainsFunc(paths, cellprep.InLibrary)) { // the build says that the library has no such package
		return nil
	}
	return execReal("go", args)
}

func build(executable string, flags []string) error {
	debug.SetGCPercent(-1) // this is over in milliseconds
	asItIs := slices.Concat([]string{"build", "-o", executable}, flags)
	name := filepath.Join(cellsModule(), "main.go")
	source, err := os.ReadFile(name)
	if err != nil {
		return execReal("go", asItIs)
	}
	mem := loadState()
	m := module(flags)
	cell := kernelFolder().Read(cellprep.CellFile)
	if now := fmt.Sprintf("%s\x00%q %s", requirements(), flags, goSettings()); mem.Setting != now {
		if goIsNewer(m) { // say so before compiling the whole library in vain
			return goUpgraded()
		}
		mem.Setting = now
		mem.Exports = nil
		mem.Shortcut = shortcut{}
	}
	m.Exports = mem.Exports
	p, err := m.Prepare(cellprep.Cell{Name: name, Source: source, Text: cell, Earlier: mem.Locals, Declares: func(v cellprep.Variable) bool {
		return !slices.Contains(mem.Variables, v.Name+"="+v.Value) || declares(cell, v)
	}})
	mem.Exports = m.Exports
	if problems, ok := errors.AsType[cellprep.Problems](err); ok {
		mem.save()
		return errors.New(strings.ReplaceAll(problems.Error(), name, "main.go"))
	}
	if errors.Is(err, cellprep.ErrToolchain) {
		return goUpgraded()
	}
	if err == nil && mem.Shortcut.build(m, p, executable) != nil {
		err = m.Build(executable, cellprep.Source(p))
	}
	if err != nil && cellprep.IsPlain(source) {
		return err
	}
	if err != nil {
		if _, err := m.Go(asItIs...); err != nil {
			return err // in the compiler's own words
		}
		_ = kernelFolder().Write(cellprep.NoticeFile, cellprep.NotPrepared(err))
		return nil
	}
	mem.Variables = nil
	for _, v := range p.Variables {
		mem.Variables = append(mem.Variables, v.Name+"="+v.Value)
	}
	mem.Locals = slices.Compact(slices.Sorted(slices.Values(append(mem.Locals, p.Locals...))))
	mem.save()
	return nil
}

// goIsNewer reports a go command of a later release than the one that compiled this program, which may not be able to read its packages.
func goIsNewer(m *cellprep.Module) bool {
	now, err := m.Go("env", "GOVERSION")
	return err == nil && version.Compare(version.Lang(strings.TrimSpace(string(now))), version.Lang(runtime.Version())) > 0
}

func goUpgraded() error {
	return fmt.Errorf("since this kernel was set up, Go has been upgraded: %s", setUpAgain())
}

// declares reports whether a cell's text gives a variable this very value.
func declares(cell string, v cellprep.Variable) bool {
	if !strings.Contains(cell, v.Value) {
		return false
	}
	found, _ := regexp.MatchString(`(?m)(^\s*|\bvar\s+|,\s*)`+regexp.QuoteMeta(v.Name)+`([ ,\t][^=:\n]*)?=[^\n]*?\s*`+regexp.QuoteMeta(v.Value), cell)
	return found
}
