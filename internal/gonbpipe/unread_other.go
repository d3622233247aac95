//go:build !linux && !darwin

package gonbpipe

import "errors"

// unread cannot look into a FIFO on this system.
func unread(string) (int, error) { return 0, errors.ErrUnsupported }
