package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A release is a JupyterLab that has been tested, and the oldest Python 3 that runs it.
type release struct {
	version string
	python  int
}

// releases are in order of preference. The second is for macOS's own Python and Ubuntu 22.04's.
var releases = []release{{"4.7.0", 11}, {"4.5.11", 9}}

var versionLine = regexp.MustCompile(`(?m)^(\d+)\.\d+\.\S+$`)

// jupyter returns the path of a jupyter that has JupyterLab 4, installing one if need be.
func (s *setup) jupyter(ctx context.Context) (string, error) {
	found := s.onPath(ctx, "jupyter", func(path string) error {
		out, err := s.run(ctx, job{args: []string{path, "lab", "--version"}, env: s.jupyterEnv(), limit: probeLimit})
		switch version := versionLine.FindStringSubmatch(out); {
		case err != nil || version == nil:
			return errors.New("it has no JupyterLab")
		case version[1] != "4":
			return fmt.Errorf("it has JupyterLab %s, not 4", version[0])
		}
		return nil
	})
	if found != "" {
		return found, nil
	}
	for _, r := range releases {
		// An upgrade of the system's Python leaves an environment without its packages.
		if dir := s.environment(r); complete(dir) {
			if _, err := s.run(ctx, job{args: []string{filepath.Join(dir, "bin", "python"), "-I", "-c",
				"import importlib.metadata as m; m.version('jupyterlab')"}, limit: probeLimit}); err == nil {
				return filepath.Join(dir, "bin", "jupyter"), nil
			}
		}
	}
	python, r, err := s.python(ctx)
	if err != nil {
		return "", err
	}
	dir := s.environment(r)
	s.say("Installing JupyterLab %s in %s with %s (once; about a minute).", r.version, dir, python)
	err = install(dir, func(env []string) error {
		if _, err := s.run(ctx, job{args: []string{python, "-I", "-m", "venv", dir}, env: env, limit: installLimit}); err != nil {
			return diagnose("cannot make a Python environment", err, venvRemedy)
		}
		// The user's pip settings hold (an index, a proxy), but not those that install elsewhere.
		env = append(env, "PIP_USER=0", "PIP_TARGET=", "PIP_PREFIX=")
		if _, err := s.run(ctx, job{args: []string{filepath.Join(dir, "bin", "python"), "-I", "-m", "pip", "install", "--quiet",
			"--no-input", "--disable-pip-version-check", "--prefer-binary", "jupyterlab==" + r.version}, env: env, limit: installLimit}); err != nil {
			return diagnose("cannot install JupyterLab "+r.version, err,
				"Check that pip can reach its index (pip config list), or put a JupyterLab 4 of your own on PATH")
		}
		return nil
	})
	return filepath.Join(dir, "bin", "jupyter"), err
}

func (s *setup) environment(r release) string { return s.path("tools", "jupyterlab-"+r.version) }

const venvRemedy = `On Debian and Ubuntu, run "sudo apt install python3-venv"; elsewhere, reinstall Python with its venv and pip modules`

// describePython prints the version and whether pip can be set up. Python 2 can run it,
// and it imports nothing from the current folder.
const describePython = `import sys
del sys.path[0]
try:
    import ensurepip, venv
    state = "venv"
except ImportError:
    state = "bare"
print("python %d %d %s" % (sys.version_info[0], sys.version_info[1], state))`

// python returns the first Python on PATH that can install a release, and that release.
func (s *setup) python(ctx context.Context) (string, release, error) {
	oldest := releases[len(releases)-1].python
	get := fmt.Sprintf("Install Python 3.%d or later from https://www.python.org/downloads or your package manager", oldest)
	names := []string{"python3", "python"}
	for minor := 15; minor >= oldest; minor-- {
		names = append(names, fmt.Sprintf("python3.%d", minor))
	}
	var old, bare error
	for _, name := range names {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		out, _ := s.run(ctx, job{args: []string{path, "-E", "-c", describePython}, limit: probeLimit})
		var major, minor int
		var state string
		if _, err := fmt.Sscanf(out[max(0, strings.LastIndex(out, "python ")):], "python %d %d %s", &major, &minor, &state); err != nil {
			continue
		}
		about := fmt.Sprintf("%s (Python %d.%d)", path, major, minor)
		switch {
		case major != 3 || minor < oldest:
			old = cmp.Or[error](old, failure{about + " is too old for JupyterLab", "", get})
		case state != "venv":
			bare = cmp.Or[error](bare, failure{about + " lacks the venv and ensurepip modules that install JupyterLab", "", venvRemedy})
		default:
			return path, releases[slices.IndexFunc(releases, func(r release) bool { return r.python <= minor })], nil
		}
	}
	return "", release{}, cmp.Or[error](ctx.Err(), bare, old, failure{"JupyterLab needs Python, and there is none on PATH", "", get})
}
