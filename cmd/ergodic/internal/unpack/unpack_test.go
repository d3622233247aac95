package unpack

import (
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheUnpackedLibraryIsComplete(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("ERGODIC_CACHE", cache)
	dir, err := Dir()
	if err != nil || !strings.HasPrefix(dir, cache) {
		t.Fatalf("got %q, %v", dir, err)
	}
	if again, err := Dir(); again != dir {
		t.Errorf("the second time gave %q, %v", again, err)
	}
	// go list fails on an import or an embedded file that is missing.
	cmd := exec.Command("go", "list", "-deps", "./datasets", "./demog", "./display", "./plotting")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	cmd.Stderr = t.Output()
	if err := cmd.Run(); err != nil {
		t.Error(err)
	}
}

func TestAnUnwritableCacheNamesTheRemedy(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ERGODIC_CACHE", file)
	if _, err := Dir(); err == nil || !strings.Contains(err.Error(), "ERGODIC_CACHE") {
		t.Errorf("got %v", err)
	}
}

func TestEveryUnpackedPackageHasWhatItImports(t *testing.T) {
	t.Setenv("ERGODIC_CACHE", t.TempDir())
	dir, err := Dir()
	if err != nil {
		t.Fatal(err)
	}
	list := exec.Command("go", "list", "-deps", "./...")
	list.Dir, list.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if out, err := list.CombinedOutput(); err != nil || !strings.Contains(string(out), Module+"/datasets/download") {
		t.Errorf("%v:\n%s", err, out)
	}
}

func TestTheManualsLinksHoldInTheLab(t *testing.T) {
	folder, err := Manual()
	notebooks, other := Notebooks()
	if err != nil || other != nil || folder["docs/README.md"] == nil {
		t.Fatal(err, other)
	}
	maps.Copy(folder, notebooks)
	for name, page := range folder {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllSubmatch(page, -1) {
			if target := path.Join(path.Dir(name), string(link[1])); path.Ext(name) == ".md" && folder[target] == nil {
				t.Errorf("%s links to %s, which the lab's folder lacks", name, target)
			}
		}
	}
}
