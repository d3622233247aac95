package kept

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/snapshot"
)

const (
	// Path is this package's, and Name is what generated source calls it.
	Path = cellmode.Module + "/kernel/cell"
	Name = "ergodic_kept"

	maxBytes = 1 << 30 // of one variable
)

// A variable is one that the running cell has made, or may change.
type variable struct {
	pointer any    // nil if its type cannot be named
	typ     string // Go source
	imports string // that the type needs
	before  []byte // its snapshot at the start, if it is only watched
}

// The running cell.
var (
	number    int
	ownTypes  []string
	variables = map[string]variable{}
)

// Begin starts a plain cell. The types are those that cells have declared.
func Begin(cell int, types ...string) {
	number, ownTypes = cell, types
	cellmode.AtEnd = saveAll
}

// Keep has a variable last, with the value that it has when the cell ends.
func Keep(name string, pointer any, typ, imports string) {
	variables[name] = variable{pointer: pointer, typ: typ, imports: imports}
}

// Watch is [Keep] for a variable of an earlier cell, if this cell turns out to change it.
func Watch(name string, pointer any, typ, imports string) {
	if before, _, err := encode(pointer, makers{}); err == nil {
		variables[name] = variable{pointer, typ, imports, before}
	}
}

func encode(pointer any, closures makers) ([]byte, snapshot.Needs, error) {
	if pointer == nil {
		return nil, snapshot.Needs{}, errors.New("its type is private to another package")
	}
	return snapshot.Encode(pointer, snapshot.Options{Limit: maxBytes, OwnTypes: ownTypes, TakeApart: closures.takeApart})
}

func saveAll() {
	imports := fmt.Sprintf("import %s %q\n", Name, Path)
	declarations := ""
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		v := variables[name]
		value, needed := v.save(name)
		if value != "" {
			imports += v.imports + needed
			declarations += fmt.Sprintf("var %s %s = %s.%s\n", name, v.typ, Name, value)
		}
	}
	err := files.KeepInputs()
	if err == nil && declarations != "" {
		imports = strings.Join(slices.Compact(slices.Sorted(strings.Lines(imports))), "")
		err = files.Write(filepath.Join(cellmode.KernelFolder(), cellmode.DeclarationsFile), []byte(imports+declarations))
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "Error: the cell's variables cannot be kept: %v\n", err)
		os.Exit(1)
	}
}

// save writes the variable's snapshot. It returns the call that restores it, and the imports for that, or nothing if it has not changed.
func (v variable) save(name string) (call, imports string) {
	closures := makers{}
	data, needs, err := encode(v.pointer, closures)
	if err == nil && bytes.Equal(data, v.before) {
		return "", ""
	}
	file := ""
	if err == nil {
		file, err = writeValue(name, data)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "Warning: %s will not last beyond this cell, because %v.\n", name, err)
		return fmt.Sprintf("Lost[%s](%q)", v.typ, fmt.Sprintf("it did not last beyond cell %d, because %v", number, err)), ""
	}

	if needs.Caveat != "" {
		fmt.Fprintf(os.Stderr, "Warning: %s %s.\n", name, needs.Caveat)
	}
	arguments := []string{fmt.Sprintf("%q", file)}
	for _, source := range needs.Types {
		arguments = append(arguments, fmt.Sprintf("%s.Type((*%s)(nil))", Name, source))
	}
	for key, closure := range closures {
		needs.Functions[key] = closure.maker
		imports += closure.imports
	}
	for _, key := range slices.Sorted(maps.Keys(needs.Functions)) {
		arguments = append(arguments, fmt.Sprintf("%s.Function(%q, %s)", Name, key, needs.Functions[key]))
	}
	for name, path := range needs.Imports {
		imports += fmt.Sprintf("import %s %q\n", name, path)
	}
	return fmt.Sprintf("Load[%s](%s)", v.typ, strings.Join(arguments, ", ")), imports
}

// writeValue writes a variable's snapshot to a new file, and returns its name. The older one is still needed if this cell does not end well.
func writeValue(variable string, data []byte) (name string, err error) {
	for n := number; ; n++ {
		name = fmt.Sprintf("%d-%x.value", n, variable) // some file systems ignore the case of a letter
		path := filepath.Join(cellmode.KernelFolder(), name)
		if _, err := os.Stat(path); err != nil {
			return name, os.WriteFile(path, data, 0o600)
		}
	}
}
