package lab

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

// This file has what a kernel for many users needs beyond a kernel for one.

// A dependency is a module that the library's packages import.
type dependency struct{ path, version, goVersion, dir string }

// dependencies lists those of a kernel's library, and downloads any that are missing.
func (s *setup) dependencies(ctx context.Context, k installation) ([]dependency, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.GoVersion}}\t{{.Dir}}{{end}}{{end}}"
	list := []string{"go", "list", "-deps", "-f", format, "./datasets/...", "./plotting", "." + kernel.CellPackages}
	out, err := s.run(ctx, job{list, append(slices.Clone(k.goEnv), "GOWORK=off"), k.library, installLimit})
	if err != nil {
		return nil, diagnose("cannot get the modules that the library needs", err, "Check that your module proxy (go env GOPROXY) can be reached, then start again")
	}
	var all []dependency
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(out, "\n"))) {
		if f := strings.Split(line, "\t"); len(f) == 4 { // the others tell of downloads
			all = append(all, dependency{f[0], f[1], f[2], f[3]})
		}
	}
	return all, nil
}

// bundle copies the modules beside a library, and points its go.mod at the copies. They require nothing themselves, so the
// go command needs no other module's go.mod. A user's module cache then serves only for any further module that a cell imports.
func bundle(library string, modules []dependency) error {
	name := filepath.Join(library, "go.mod")
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	original, err := modfile.Parse(name, data, nil)
	if err != nil {
		return err
	}
	goMod := fmt.Sprintf("module %s\n\ngo %s\n", unpack.Module, original.Go.Version)
	for _, m := range modules {
		tree, err := files.Read(os.DirFS(m.dir), func(name string) bool { return !unpack.ForTests(name) })
		if err != nil {
			return err
		}
		tree["go.mod"] = fmt.Appendf(nil, "module %s\n", m.path)
		if m.goVersion != "" {
			tree["go.mod"] = fmt.Appendf(tree["go.mod"], "\ngo %s\n", m.goVersion)
		}
		folder := filepath.Join(kernel.DependenciesOf(library), strings.ReplaceAll(m.path, "/", "_"))
		relative, err := filepath.Rel(library, folder)
		if err := errors.Join(err, tree.Write(folder)); err != nil {
			return err
		}
		goMod += fmt.Sprintf("\nrequire %s %s\nreplace %[1]s %[2]s => %s\n", m.path, m.version, relative)
	}
	return files.Write(name, []byte(goMod))
}

func (k installation) sharedCache() string { return filepath.Join(filepath.Dir(k.library), "compiled") }

// sharedCacheEnv has the go command use package buildcache, which is part of the build wrapper.
func (k installation) sharedCacheEnv() []string {
	return []string{`GOCACHEPROG="` + filepath.Join(k.wrapper, "kernel") + `" cache`, "ERGODIC_INTERNAL_COMPILED=" + k.sharedCache()}
}

// compileForAll fills the shared cache. Go names a compiled package after its folder, so the kernel must be in its place by now.
func (s *setup) compileForAll(ctx context.Context, k installation) error {
	s.say("Compiling the library for all users (a few minutes).")
	dir := s.path("workspace", "shared")
	err := install(dir, func(env []string) error {
		env = slices.Concat(env, k.goEnv, []string{"ERGODIC_INTERNAL_COMPILE_INTO=" + k.sharedCache()})
		run := func(args ...string) ([]byte, error) {
			out, err := s.run(ctx, job{append([]string{"go"}, args...), env, dir, installLimit})
			return []byte(out), err
		}
		if err := newWorkspace(dir, k.library, run); err != nil {
			return err
		}
		tools := kernel.Tools{Go: k.programs["go"], Library: k.library, Scratch: dir}
		return kernel.CompileLibrary(ctx, tools, kernel.Settings{Dir: dir, Env: append(os.Environ(), env...)})
	})
	if err == nil {
		err = openToAll(k.sharedCache())
	}
	if err != nil {
		return diagnose("cannot compile the library", err, "Check that the go command works, then start again")
	}
	for _, needed := range []string{k.library, k.programs["go"]} {
		if closed := closedFolderAbove(needed); closed != "" {
			s.say("Warning: the kernel needs %s, but not all users may enter %s. Open that folder to them, or install from another place.", needed, closed)
		}
	}
	return nil
}

// closedFolderAbove returns a folder on the way to a path that other users may not enter, or "".
func closedFolderAbove(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && info.Mode().Perm()&0o001 == 0 {
			return dir
		}
	}
	return ""
}

// openToAll lets everyone read a folder and run its programs, whatever the umask was.
func openToAll(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if info.Mode()&0o100 != 0 {
			return os.Chmod(path, 0o755)
		}
		return os.Chmod(path, 0o644)
	})
}

// mkdirForAll makes a folder and its missing parents so that everyone can read them. It changes none that is there.
func mkdirForAll(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := mkdirForAll(filepath.Dir(dir)); err != nil {
		return err
	}
	return errors.Join(os.Mkdir(dir, 0o755), os.Chmod(dir, 0o755))
}
