package cellprep

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// A KernelFolder is private to one kernel, or to one run of a notebook. It holds the values that plain cells keep,
// and the files through which the relay, the build wrapper and the cell's program tell each other things.
type KernelFolder string

// The files that are about the running cell.
const (
	CellFile   = "cell.txt"   // its text, from the relay
	NoticeFile = "notice.txt" // a line for the user, from the build wrapper
)

// OnlyDeclares marks the cell by which the relay gives GoNB some declarations to remember. Nothing is built for it.
const OnlyDeclares = "/*ergodic:declare*/"

// Write puts a file into the folder.
func (f KernelFolder) Write(name, text string) error {
	if f == "" {
		return os.ErrNotExist
	}
	return os.WriteFile(filepath.Join(string(f), name), []byte(text), 0o600)
}

// Read returns the text of a file, or "" if there is none.
func (f KernelFolder) Read(name string) string {
	if f == "" {
		return ""
	}
	data, _ := os.ReadFile(filepath.Join(string(f), name))
	return string(data)
}

// Take is Read, and removes the file.
func (f KernelFolder) Take(name string) string {
	defer os.Remove(filepath.Join(string(f), name))
	return f.Read(name)
}

// TakeDeclarations returns the source that declares what the last cell has kept, or "".
func (f KernelFolder) TakeDeclarations() string { return f.Take(cellmode.DeclarationsFile) }

var valueFile = regexp.MustCompile(`"\d+(-[0-9a-f]+\.value)"`)

// RemoveReplaced deletes the older values of the variables that have been declared.
func (f KernelFolder) RemoveReplaced(declarations string) {
	entries, _ := os.ReadDir(string(f))
	for _, latest := range valueFile.FindAllStringSubmatch(declarations, -1) {
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), latest[1]) && entry.Name() != strings.Trim(latest[0], `"`) {
				_ = os.Remove(filepath.Join(string(f), entry.Name())) // it goes with the folder in any case
			}
		}
	}
}
