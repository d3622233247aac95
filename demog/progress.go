package demog

import (
	"sync/atomic"
	"time"

	"github.com/ergodic/ergodic/display"
)

// progress returns a function to call as each of some parts is done, from any goroutine.
// In a notebook it moves a bar, which appears only if the work turns out to be long.
func progress(label string, parts int) (step func()) {
	bar := display.NewProgressAfter(2*time.Second, label, parts)
	var done atomic.Int64
	return func() { bar.Set(int(done.Add(1))) }
}
