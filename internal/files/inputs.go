package files

import (
	"os"
	"slices"
	"sync"
)

// inputs are the files that this program has read as a user's data.
var inputs struct {
	sync.Mutex
	files []os.FileInfo
}

// MarkInput records that a file was read as data.
func MarkInput(path string) {
	if info, err := os.Stat(path); err == nil && !IsInput(path) {
		inputs.Lock()
		defer inputs.Unlock()
		inputs.files = append(inputs.files, info)
	}
}

// IsInput reports whether a path leads to a file that [MarkInput] has recorded, and that has not changed since.
func IsInput(path string) bool {
	info, err := os.Stat(path)
	inputs.Lock()
	defer inputs.Unlock()
	return err == nil && slices.ContainsFunc(inputs.files, func(input os.FileInfo) bool {
		return os.SameFile(input, info) && input.ModTime().Equal(info.ModTime())
	})
}
