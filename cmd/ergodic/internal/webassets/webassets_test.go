package webassets

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/files"
)

func TestPackagesAreTakenOnce(t *testing.T) {
	testenv.Slow(t)
	testenv.Tool(t, "npm")
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	taken := 0
	for range 2 {
		for name, p := range map[string]Package{"echarts.min.js": ECharts, "fonts/KaTeX_Main-Regular.woff2": KaTeX} {
			tree, err := p.Files(t.Context(), func() { taken++ })
			if err != nil {
				testenv.Missing(t, err.Error())
			}
			if len(tree[name]) == 0 || len(tree["LICENSE"]) == 0 {
				t.Errorf("%s has only %v", p.Name, tree.Names())
			}
		}
	}
	if taken != 2 {
		t.Errorf("npm ran %d times for two packages", taken)
	}
}

func TestWhatFailsItsHashIsNeverUsed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for npm is a shell script")
	}
	cache, bin := t.TempDir(), t.TempDir()
	t.Setenv("ERGODIC_CACHE", cache)
	t.Setenv("PATH", bin)
	if err := files.Write(filepath.Join(cache, "npm", ECharts.archiveName()), []byte("altered")); err != nil {
		t.Fatal(err)
	}
	if _, err := ECharts.Files(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "npm is not installed") {
		t.Errorf("with an altered cache and no npm: %v", err)
	}
	if err := os.WriteFile(filepath.Join(bin, "npm"), []byte("#!/bin/sh\necho altered > "+ECharts.archiveName()), 0o700); err != nil {
		t.Fatal(err)
	}
	if _, err := ECharts.Files(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "expected hash") {
		t.Errorf("with an altered download: %v", err)
	}
}
