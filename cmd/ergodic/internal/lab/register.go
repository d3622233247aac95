package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

// KernelDir returns the kernel's folder under a prefix, or for "" among the user's own kernels.
func KernelDir(prefix string) (string, error) {
	data := os.Getenv("JUPYTER_DATA_DIR")
	home, err := os.UserHomeDir()
	switch xdg := os.Getenv("XDG_DATA_HOME"); {
	case prefix != "":
		data = filepath.Join(prefix, "share", "jupyter")
	case data != "":
	case xdg != "" && runtime.GOOS != "darwin":
		data = filepath.Join(xdg, "jupyter")
	case err != nil:
		return "", fmt.Errorf("cannot find your Jupyter's folder, so name one with --prefix: %w", err)
	case runtime.GOOS == "darwin":
		data = filepath.Join(home, "Library", "Jupyter")
	default:
		data = filepath.Join(home, ".local", "share", "jupyter")
	}
	return filepath.Abs(filepath.Join(data, "kernels", kernel.Name))
}

// Register puts the kernel in a folder, in place of an earlier one of ours. All that it needs
// but Go and Go's caches is copied there, so it outlives ergodic's cache.
func Register(ctx context.Context, dir string, progress io.Writer) error {
	return register(ctx, dir, "", progress)
}

// RegisterForAll is [Register] for every user of the Jupyter under a prefix. The kernel also holds the modules
// that the library needs, and their compiled packages, so that no user has to download or compile them.
func RegisterForAll(ctx context.Context, prefix string, progress io.Writer) error {
	prefix, err := filepath.Abs(prefix)
	if err != nil {
		return err
	}
	dir, err := KernelDir(prefix)
	if err != nil {
		return err
	}
	return register(ctx, dir, prefix, progress)
}

func register(ctx context.Context, dir, prefix string, progress io.Writer) error {
	if strings.ContainsAny(dir, ",:") || prefix != "" && strings.Contains(dir, `"`) {
		return failure{"GoNB cannot work from " + dir, "", "Name a --prefix with no comma, colon or double quote in its path"}
	}
	if _, err := isOurs(dir); err != nil {
		return err
	}
	s, err := begin(ctx, Options{Progress: progress})
	if err != nil {
		return err
	}
	defer unlock(s.lock)
	k, err := s.kernel(ctx)
	if err != nil {
		return err
	}
	copied := installation{
		programs: map[string]string{"go": k.programs["go"]},
		library:  filepath.Join(dir, "library", filepath.Base(k.library)), // it keeps its name, which stands for its contents
		wrapper:  filepath.Join(dir, "step"),
		goEnv:    append(slices.Clone(k.goEnv), "ERGODIC_INTERNAL_SETUP="+installCommand(prefix)),
	}
	var modules []dependency
	if prefix != "" {
		copied.goEnv = append(copied.goEnv, copied.sharedCacheEnv()...)
		if modules, err = s.dependencies(ctx, k); err != nil {
			return err
		}
	}
	if prefix != "" {
		err = mkdirForAll(filepath.Dir(dir))
	} else {
		err = os.MkdirAll(filepath.Dir(dir), 0o755) // folders in a user's home follow that user's umask
	}
	if err == nil {
		err = k.copyTo(dir, copied, modules)
	}
	if err != nil {
		return failure{"cannot write the kernel to " + dir, err.Error(), "Name a --prefix that you can write to, or use --user"}
	}
	if prefix == "" {
		return s.warm(ctx, copied)
	}
	return s.compileForAll(ctx, copied)
}

// installCommand returns the command that installs a kernel, as a shell would take it.
func installCommand(prefix string) string {
	if prefix == "" {
		return "ergodic install"
	}
	return "ergodic install --prefix '" + strings.ReplaceAll(prefix, "'", `'\''`) + "'"
}

// copyTo fills a folder beside dir, which then takes its place. It adds the copied programs to the kernel that is there.
func (k installation) copyTo(dir string, copied installation, modules []dependency) error {
	temp, err := os.MkdirTemp(filepath.Dir(dir), ".ergodic-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(temp)
	fresh := filepath.Join(temp, "new")
	library := filepath.Join(fresh, "library", filepath.Base(k.library))
	err = errors.Join(os.CopyFS(library, os.DirFS(k.library)), os.CopyFS(filepath.Join(fresh, "step"), os.DirFS(k.wrapper)))
	if err == nil && modules != nil {
		err = bundle(library, modules)
	}
	for name, path := range k.programs {
		if name != "go" {
			copied.programs[name] = filepath.Join(dir, "tools", name)
			err = errors.Join(err, copyProgram(path, filepath.Join(fresh, "tools", name)))
		}
	}
	if err := errors.Join(err, files.Write(filepath.Join(fresh, "kernel.json"), encode(copied.spec()))); err != nil {
		return err
	}
	if err := openToAll(fresh); err != nil {
		return err
	}
	old := filepath.Join(temp, "old")
	if err := os.Rename(dir, old); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	err = os.Rename(fresh, dir)
	if err != nil {
		_ = os.Rename(old, dir)
	}
	return err
}

func copyProgram(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return errors.Join(files.Write(to, data), os.Chmod(to, 0o755))
}

// Unregister removes the kernel, and reports whether it was there.
func Unregister(dir string) (bool, error) {
	present, err := isOurs(dir)
	if !present || err != nil {
		return false, err
	}
	return true, os.RemoveAll(dir)
}

// isOurs refuses a folder that holds anything but what Register wrote.
func isOurs(dir string) (present bool, err error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, os.ErrNotExist) {
		return false, nil
	}
	var spec struct{ Metadata struct{ Ergodic bool } }
	if data, _ := os.ReadFile(filepath.Join(dir, "kernel.json")); json.Unmarshal(data, &spec) != nil || !spec.Metadata.Ergodic {
		return true, failure{dir + " is not a kernel that ergodic installed, so it is left as it is", "", "Move it away, then try again"}
	}
	for _, entry := range entries {
		if !slices.Contains([]string{"kernel.json", "library", "step", "tools", ".DS_Store"}, entry.Name()) {
			return true, failure{fmt.Sprintf("%s holds %s, which ergodic did not put there", dir, entry.Name()), "", "Move that away, then try again"}
		}
	}
	return true, nil
}
