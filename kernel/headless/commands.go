package headless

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

	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

// A handler carries out a % command, and prints what GoNB prints for it.
type handler func(s *runner, args []string, out *recorder) error

var handlers = map[string]handler{
	"%%":         (*runner).setArgs,
	"%main":      (*runner).setArgs,
	"%args":      (*runner).setArgs,
	"%exec":      (*runner).setExecArgs,
	"%env":       (*runner).setEnv,
	"%cd":        (*runner).changeDir,
	"%goflags":   (*runner).setFlags,
	"%autoget":   func(s *runner, _ []string, _ *recorder) error { s.module.autoGet = true; return nil },
	"%noautoget": func(s *runner, _ []string, _ *recorder) error { s.module.autoGet = false; return nil },
	"%reset":     (*runner).reset,
	"%rm":        (*runner).remove,
	"%remove":    (*runner).remove,
}

// affectsBuild reports whether later programs may compile differently after the command.
func affectsBuild(c gonb.Command) bool {
	return !slices.Contains([]string{"%%", "%main", "%args", "%exec", "%cd"}, c.Name())
}

// runCommands runs all of a cell's commands, or none if one is not supported.
func (s *runner) runCommands(ctx context.Context, c *kernel.Cell, out *recorder) *kernel.Failure {
	for _, cmd := range c.Commands {
		if cmd.Shell == "" && handlers[cmd.Name()] == nil {
			supported := strings.Join(slices.Sorted(maps.Keys(handlers)), " ")
			return &kernel.Failure{Kind: kernel.UnsupportedCommand, Line: cmd.Line,
				Message: fmt.Sprintf("ergodic run does not support %s (it supports %s ! and !*)", cmd.Name(), supported)}
		}
	}
	for _, cmd := range c.Commands {
		var err error
		if cmd.Shell != "" {
			err = s.shell(ctx, cmd.Shell, out)
		} else {
			err = handlers[cmd.Name()](s, cmd.Arguments(), out)
		}
		out.flush()
		if err != nil {
			return &kernel.Failure{Kind: kernel.FailedCommand, Line: cmd.Line, Message: err.Error()}
		}
	}
	return nil
}

// shell runs a ! command. As in GoNB, its exit status is shown but does not fail the cell.
func (s *runner) shell(ctx context.Context, script string, out *recorder) error {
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

func (s *runner) setArgs(args []string, _ *recorder) error {
	s.args = args
	return nil
}

func (s *runner) setExecArgs(args []string, _ *recorder) error {
	if len(args) == 0 {
		return errors.New("%exec needs the name of a function")
	}
	s.args = args[1:]
	return nil
}

func (s *runner) setEnv(args []string, out *recorder) error {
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

func (s *runner) changeDir(args []string, out *recorder) error {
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
	s.module.env = append(s.module.env, gonb.FolderVariable+"="+dir)
	out.printf(stdout, "Changed directory to %q\n", dir)
	return nil
}

func (s *runner) setFlags(args []string, out *recorder) error {
	if len(args) > 0 {
		s.module.flags = slices.DeleteFunc(slices.Clone(args), func(flag string) bool { return flag == "" })
	}
	out.printf(stdout, "%%goflags=%q\n", s.module.flags)
	return nil
}

func (s *runner) reset(args []string, out *recorder) error {
	if len(args) == 0 {
		s.session.Reset()
		out.printf(stdout, gonb.WasReset)
	} else if !slices.Equal(args, []string{"go.mod"}) {
		return errors.New("%reset takes nothing, or go.mod")
	}
	return s.module.reset()
}

func (s *runner) remove(names []string, out *recorder) error {
	for _, name := range names {
		if kind := s.session.Forget(name); kind != "" {
			out.printf(stdout, gonb.Removed, kind, name)
		} else {
			out.printf(stderr, gonb.NotFound, name)
		}
		out.flush()
	}
	return nil
}
