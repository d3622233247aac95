package files

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// An input is a file that was read as a user's data.
type input struct {
	Path    string
	Changed time.Time
	info    os.FileInfo
}

// inputs are those of this program, and of the plain cells before it.
var inputs struct {
	sync.Mutex
	files   []input
	earlier sync.Once
}

const inputsFile = "inputs.json"

// MarkInput records that a file was read as data.
func MarkInput(path string) {
	if info, err := os.Stat(path); err == nil && !IsInput(path) {
		path, _ = filepath.Abs(path)
		inputs.Lock()
		defer inputs.Unlock()
		inputs.files = append(inputs.files, input{path, info.ModTime(), info})
	}
}

// IsInput reports whether a path leads to a file that [MarkInput] has recorded, and that has not changed since.
func IsInput(path string) bool {
	info, err := os.Stat(path)
	inputs.Lock()
	defer inputs.Unlock()
	inputs.earlier.Do(addEarlierInputs)
	return err == nil && slices.ContainsFunc(inputs.files, func(in input) bool {
		return os.SameFile(in.info, info) && in.Changed.Equal(info.ModTime())
	})
}

// KeepInputs passes the record on to later cells. They do not read a plain cell's files again, and must not overwrite them either.
func KeepInputs() error {
	inputs.Lock()
	defer inputs.Unlock()
	if inputs.files == nil {
		return nil
	}
	data, err := json.Marshal(inputs.files)
	if err != nil {
		return err
	}
	return Write(filepath.Join(cellmode.KernelFolder(), inputsFile), data)
}

func addEarlierInputs() {
	if cellmode.KernelFolder() == "" {
		return
	}
	var earlier []input
	data, _ := os.ReadFile(filepath.Join(cellmode.KernelFolder(), inputsFile))
	_ = json.Unmarshal(data, &earlier) // there is no such file until a plain cell has read one
	for _, in := range earlier {
		var err error
		if in.info, err = os.Stat(in.Path); err == nil {
			inputs.files = append(inputs.files, in)
		}
	}
}
