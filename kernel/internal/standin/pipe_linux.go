package standin

import (
	"os"

	"golang.org/x/sys/unix"
)

// narrow makes a pipe hold less than the 32 KiB that GoNB reads at once.
func narrow(pipe *os.File) { _, _ = unix.FcntlInt(pipe.Fd(), unix.F_SETPIPE_SZ, 16<<10) }
