package cellprep

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
)

// Build links a main package in place of the module's main.go, which it leaves alone.
// Several builds may run side by side.
func (m *Module) Build(output string, source []byte) error {
	main := output + ".source"
	defer os.Remove(main)
	err := os.WriteFile(main, source, 0o600)
	if err == nil {
		_, err = m.overlaid(map[string]string{"main.go": main}, "build", slices.Concat([]string{"-o", output}, m.Flags))
	}
	return err
}

// overlaid runs a go command that sees other files in place of some.
func (m *Module) overlaid(replace map[string]string, command string, args []string) ([]byte, error) {
	overlay, err := os.CreateTemp(m.Dir, ".overlay-")
	if err != nil {
		return nil, err
	}
	defer os.Remove(overlay.Name())
	if err := errors.Join(json.NewEncoder(overlay).Encode(struct{ Replace map[string]string }{replace}), overlay.Close()); err != nil {
		return nil, err
	}
	return m.Go(slices.Concat([]string{command, "-overlay", overlay.Name()}, args)...)
}

// Imports returns the paths of the packages that the program imports.
func (p *Program) Imports() []string {
	return slices.DeleteFunc(slices.Compact(slices.Sorted(maps.Values(p.imports))), func(path string) bool { return path == "unsafe" })
}

// Share sorts programs into groups that can stand in one main package: those in which no name stands for two things.
// Each then does as it would alone, since it computes its own variables and Go runs nothing of the others.
func Share(programs []*Program) (groups [][]*Program) {
	for _, p := range programs {
		i := slices.IndexFunc(groups, func(group []*Program) bool { return !slices.ContainsFunc(group, p.conflicts) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], p)
	}
	return groups
}

func (p *Program) conflicts(other *Program) bool {
	for name, ours := range p.bindings {
		if theirs, ok := other.bindings[name]; ok && theirs != ours {
			return true
		}
	}
	return p.Alone || other.Alone
}

var plainFlag = regexp.MustCompile(`^--?(ldflags=(-[sw] ?)*|tags=.*|trimpath|race|buildvcs=.*)$`)

// plainFlags reports that no flag, such as -X main.name, is meant for one cell's main package.
func plainFlags(flags []string) bool {
	return !slices.ContainsFunc(flags, func(flag string) bool { return !plainFlag.MatchString(flag) })
}

// Fingerprint returns a name that is the same only for groups that give the same executable, or "" if that cannot be told.
func (m *Module) Fingerprint(group []*Program) string {
	if group[0].Alone {
		return ""
	}
	// Go names a compiled package after its contents, which depend on all that it imports and on the compiler.
	var paths []string
	for _, p := range group {
		paths = append(paths, p.Imports()...)
	}
	slices.Sort(paths)
	paths = slices.Compact(paths)
	if m.list(paths) != nil {
		return ""
	}
	sum := sha256.New()
	for _, path := range paths {
		_, _ = fmt.Fprintln(sum, m.Exports[path])
	}
	_, _ = fmt.Fprintf(sum, "%q %s", m.Flags, Source(group...))
	return fmt.Sprintf("%x", sum.Sum(nil)[:16])
}
