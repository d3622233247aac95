//go:build !linux

package standin

import "os"

// narrow does nothing here. On macOS, a pipe that is written in small pieces holds 16 KiB.
func narrow(*os.File) {}
