package display

import (
	"fmt"
	"os"
	"sync"
	"time"
)

// Progress is a progress bar in a notebook. Elsewhere it shows nothing. It is
// safe to use from several goroutines.
type Progress struct {
	mu        sync.Mutex
	label, id string
	total     int
	percent   int
	from      time.Time // it shows nothing before this
}

// NewProgress shows a bar for a job of total parts.
func NewProgress(label string, total int) *Progress { return NewProgressAfter(0, label, total) }

// NewProgressAfter is [NewProgress] for a job that may turn out short: the bar appears only if the job is still unfinished after a time.
func NewProgressAfter(wait time.Duration, label string, total int) *Progress {
	// The ID must differ between cells, or a new bar would replace an old one.
	id := fmt.Sprintf("ergodic-progress-%d-%d", os.Getpid(), time.Now().UnixNano())
	p := &Progress{label: label, id: id, total: max(total, 1), percent: -1, from: time.Now().Add(wait)}
	p.Set(0)
	return p
}

// Set says how many parts are done. The bar moves in whole percents, and never back.
func (p *Progress) Set(done int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	percent := int(100 * float64(max(0, min(done, p.total))) / float64(p.total))
	if percent <= p.percent || p.percent < 0 && (time.Now().Before(p.from) || percent == 100) || !InNotebook() {
		return
	}
	p.percent = percent
	text := fmt.Sprintf("%s: %d%%", p.label, percent)
	Output{Text: text, HTML: progressHTML(percent, text), ID: p.id}.Show()
}

// String returns the label, and how many steps there are.
func (p *Progress) String() string { return fmt.Sprintf("%s: %d steps", p.label, p.total) }
