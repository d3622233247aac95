package lab

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

// A tool is a Go program that the kernel needs.
type tool struct {
	name, pkg, version string
	takes              string // how long installing it takes
	// check says why the program at path will not do, if it will not.
	check func(ctx context.Context, s *setup, path string) error
}

var (
	gonb = tool{"gonb", kernel.GoNBModule, kernel.GoNBVersion, "about a minute",
		func(ctx context.Context, s *setup, path string) error {
			help, _ := s.run(ctx, job{args: []string{path, "-help"}, limit: probeLimit})
			return kernel.CheckGoNB(help)
		}}
	goimports = tool{"goimports", "golang.org/x/tools/cmd/goimports", "v0.53.0", "under a minute",
		func(ctx context.Context, s *setup, path string) error {
			sample := s.path("generic.go")
			if err := files.Write(sample, []byte("package p\n\nfunc f[T any]() {}\n")); err != nil {
				return err
			}
			if _, err := s.run(ctx, job{args: []string{path, "-format-only", sample}, limit: probeLimit}); err != nil {
				return errors.New("it cannot read today's Go")
			}
			return nil
		}}
	gopls = tool{"gopls", "golang.org/x/tools/gopls", "v0.23.0", "a few minutes",
		func(ctx context.Context, s *setup, path string) error {
			if _, err := s.run(ctx, job{args: []string{path, "version"}, limit: probeLimit}); err != nil {
				return errors.New("it does not run")
			}
			return nil
		}}
)

// onPath returns the program of that name on PATH, or "" if there is none that passes check.
func (s *setup) onPath(ctx context.Context, name string, check func(path string) error) string {
	path, err := exec.LookPath(name)
	if err != nil {
		return ""
	}
	if err := check(path); err != nil {
		if ctx.Err() == nil {
			s.say("Passing over %s: %v.", path, err)
		}
		return ""
	}
	s.say("Using %s.", path)
	return path
}

// tool returns the path of a tool, installing it if need be.
func (s *setup) tool(ctx context.Context, t tool) (string, error) {
	if path := s.onPath(ctx, t.name, func(path string) error { return t.check(ctx, s, path) }); path != "" {
		return path, nil
	}
	dir := s.path("tools", t.name+"-"+t.version)
	path := filepath.Join(dir, t.name)
	sound := complete(dir) && t.check(ctx, s, path) == nil
	if sound || ctx.Err() != nil {
		return path, ctx.Err()
	}
	s.say("Installing %s %s in %s (once; %s).", t.name, t.version, dir, t.takes)
	target := t.pkg + "@" + t.version
	err := install(dir, func(env []string) error {
		env = append(append(env, s.goEnv(ctx)...), "GOBIN="+dir, "CGO_ENABLED=0")
		if _, err := s.run(ctx, job{[]string{"go", "install", target}, env, dir, installLimit}); err != nil {
			return err
		}
		return t.check(ctx, s, path)
	})
	if err != nil {
		return "", diagnose(fmt.Sprintf("cannot install %s %s", t.name, t.version), err,
			fmt.Sprintf("Check that your module proxy (go env GOPROXY) serves %s, or put a %s of your own on PATH", target, t.name))
	}
	return path, nil
}
