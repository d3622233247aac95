package runner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A handler carries out a % command, and prints what GoNB prints for it.
type handler func(s *session, args []string, out *recorder) error

var handlers = map[string]handler{
	"%%":         (*session).setArgs,
	"%main":      (*session).setArgs,
	"%args":      (*session).setArgs,
	"%exec":      (*session).setExecArgs,
	"%env":       (*session).setEnv,
	"%cd":        (*session).changeDir,
	"%goflags":   (*session).setFlags,
	"%autoget":   func(s *session, _ []string, _ *recorder) error { s.module.autoget = true; return nil },
	"%noautoget": func(s *session, _ []string, _ *recorder) error { s.module.autoget = false; return nil },
	"%reset":     (*session).reset,
	"%rm":        (*session).remove,
	"%remove":    (*session).remove,
}

// affectsBuild reports whether later programs may compile differently after the command.
func (c command) affectsBuild() bool {
	return !slices.Contains([]string{"%%", "%main", "%args", "%exec", "%cd"}, c.name())
}

// runCommands runs all of a cell's commands, or none if one is not supported.
func (s *session) runCommands(ctx context.Context, c *cell, out *recorder) *Failure {
	for _, cmd := range c.commands {
		if cmd.shell == "" && handlers[cmd.name()] == nil {
			supported := strings.Join(slices.Sorted(maps.Keys(handlers)), " ")
			return &Failure{kind: "unsupported command", Line: cmd.line,
				Message: fmt.Sprintf("ergodic run does not support %s (it supports %s ! and !*)", cmd.name(), supported)}
		}
	}
	for _, cmd := range c.commands {
		if cmd.affectsBuild() {
			s.ahead = nil
			s.module.Reset()
		}
		var err error
		if cmd.shell != "" {
			err = s.shell(ctx, cmd.shell, out)
		} else {
			err = handlers[cmd.name()](s, cmd.words[1:], out)
		}
		out.flush()
		if err != nil {
			return &Failure{kind: "failed command", Line: cmd.line, Message: err.Error()}
		}
	}
	return nil
}

// shell runs a ! command. As in GoNB, its exit status is shown but does not fail the cell.
func (s *session) shell(ctx context.Context, script string, out *recorder) error {
	bash, err := exec.LookPath("bash")
	if err != nil {
		return errors.New("a ! command needs bash, which is not installed")
	}
	dir := s.Dir
	if rest, ok := strings.CutPrefix(script, "*"); ok {
		script, dir = rest, s.module.Dir
	}
	err = s.runProcess(ctx, job{path: bash, args: []string{"-c", script}, dir: dir}, out)
	if errors.As(err, new(exitError)) {
		out.printf(stderr, "%v\n", err)
		return nil
	}
	return err
}

func (s *session) setArgs(args []string, _ *recorder) error {
	s.args = args
	return nil
}

func (s *session) setExecArgs(args []string, _ *recorder) error {
	if len(args) == 0 {
		return errors.New("%exec needs the name of a function")
	}
	s.args = args[1:]
	return nil
}

func (s *session) setEnv(args []string, out *recorder) error {
	if len(args) == 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	if len(args) != 2 || args[0] == "" || strings.Contains(args[0], "=") {
		return errors.New(`%env takes a name and a value, as in %env NAME "some value"`)
	}
	s.module.env = append(s.module.env, args[0]+"="+args[1])
	out.printf(stdout, "Set: %s=%q\n", args[0], args[1])
	return nil
}

func (s *session) changeDir(args []string, out *recorder) error {
	if len(args) == 0 {
		out.printf(stdout, "Current directory: %q\n", s.Dir)
		return nil
	}
	if len(args) > 1 {
		return errors.New("%cd takes one folder: put a name with spaces in double quotes")
	}
	dir := args[0]
	if home, err := os.UserHomeDir(); err == nil && (dir == "~" || strings.HasPrefix(dir, "~/")) {
		dir = home + dir[1:]
	}
	if !filepath.IsAbs(dir) {
		dir = s.Dir + string(filepath.Separator) + dir // not Join, which would undo a link at ".."
	}
	dir, _ = filepath.EvalSymlinks(dir)
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("%%cd: there is no folder %q", args[0])
	}
	s.Dir = dir
	s.module.env = append(s.module.env, "GONB_DIR="+dir)
	out.printf(stdout, "Changed directory to %q\n", dir)
	return nil
}

func (s *session) setFlags(args []string, out *recorder) error {
	if len(args) > 0 {
		s.module.setFlags(slices.DeleteFunc(slices.Clone(args), func(flag string) bool { return flag == "" }))
	}
	out.printf(stdout, "%%goflags=%q\n", s.module.flags)
	return nil
}

func (s *session) reset(args []string, out *recorder) error {
	if len(args) == 0 {
		s.decls = declarations{}
		out.printf(stdout, "* State reset: all memorized declarations discarded.\n")
	} else if !slices.Equal(args, []string{"go.mod"}) {
		return errors.New("%reset takes nothing, or go.mod")
	}
	return s.module.reset()
}

func (s *session) remove(names []string, out *recorder) error {
	for _, name := range names {
		if kind, ok := s.decls.remove(name); ok {
			out.printf(stdout, ". removed %s %s\n", kind, name)
		} else {
			out.printf(stderr, ". key %q not found in any definition, not removed\n", name)
		}
		out.flush()
	}
	return nil
}
