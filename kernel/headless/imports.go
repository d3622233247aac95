package runner

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/tools/imports"
)

func (m *module) goimports(ctx context.Context, source []byte) ([]byte, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	name := filepath.Join(m.Dir, "main.go")
	if err := os.WriteFile(name, source, 0o600); err != nil {
		return nil, err
	}
	if _, err := m.tool(ctx, []string{goimportsVariable + "=" + name}, self); err != nil {
		return nil, err
	}
	return os.ReadFile(name)
}

// goimportsVariable turns this executable into goimports for the file that it names.
// Package imports finds modules from the working folder and environment of its process,
// so it needs a process of its own.
const goimportsVariable = "ERGODIC_INTERNAL_MEND_IMPORTS"

func init() {
	name := os.Getenv(goimportsVariable)
	if name == "" {
		return
	}
	source, err := imports.Process(name, nil, nil)
	if err == nil {
		err = os.WriteFile(name, source, 0o600)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}
