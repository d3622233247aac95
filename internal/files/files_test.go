package files

import (
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"testing"
)

func TestInstallSurvivesRivalsAndRepairsDamage(t *testing.T) {
	tree := Tree{"a": []byte("1"), "sub/b": []byte("2")}
	parent := t.TempDir()
	dir := filepath.Join(parent, "tree")
	install := func() {
		if err := tree.Install(dir); err != nil {
			t.Error(err)
		}
		if got, err := Read(os.DirFS(dir), nil); err != nil || !reflect.DeepEqual(got, tree) {
			t.Errorf("the folder holds %q (%v)", got, err)
		}
	}
	var rivals sync.WaitGroup
	for range 8 {
		rivals.Go(install)
	}
	rivals.Wait()
	if entries, _ := os.ReadDir(parent); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
	if os.RemoveAll(filepath.Join(dir, "sub")) != nil || Write(filepath.Join(dir, "a"), nil) != nil {
		t.Fatal("cannot damage the folder")
	}
	install()
}

func TestAFailedWriteLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := Write(filepath.Join(dir, "folder", "file"), nil); err != nil {
		t.Fatal(err)
	}
	if Write(filepath.Join(dir, "folder"), []byte("x")) == nil {
		t.Error("a file replaced a folder")
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}
