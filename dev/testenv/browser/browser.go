// Package browser gives a test a headless Chromium that reaches loopback only.
package browser

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/dev/testenv"
)

// timeLimit ends a test whose page never reaches the state that it waits for.
const timeLimit = 5 * time.Minute

// Start opens a browser, which closes with the test, and returns the chromedp
// context of its tab. No host resolves but 127.0.0.1 and localhost.
func Start(t testing.TB) context.Context {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(find(t)),
		chromedp.WindowSize(1200, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium's sandbox refuses root.
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), // A proxy would resolve names for the browser.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"),
	)
	ctx, stopClock := context.WithTimeout(context.Background(), timeLimit)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); stopClock() })
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("starting the browser: %v", err)
	}
	log := new(record)
	messages := chromedp.Console(ctx)
	go func() {
		for m, err := range messages {
			if err != nil {
				return
			}
			log.add(m)
		}
	}()
	return context.WithValue(ctx, recordKey{}, log)
}

func find(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testenv.Missing(t, "needs chromium or google-chrome on PATH")
	return ""
}

// Errors returns the console errors and uncaught exceptions so far. It leaves
// out the requests that [Blocked] lists, and a missing favicon.
func Errors(ctx context.Context) []string {
	log := ctx.Value(recordKey{}).(*record)
	return log.read(&log.errors)
}

// Blocked returns the addresses beyond loopback that pages have asked for.
func Blocked(ctx context.Context) []string {
	log := ctx.Value(recordKey{}).(*record)
	return log.read(&log.blocked)
}

type recordKey struct{}

type record struct {
	mu              sync.Mutex
	errors, blocked []string
}

func (r *record) add(m chromedp.ConsoleMessage) {
	r.mu.Lock()
	defer r.mu.Unlock()
	network := m.Source == "network"
	switch {
	case m.Type != chromedp.ConsoleError && !m.IsException():
	case network && strings.Contains(m.Text, "ERR_NAME_NOT_RESOLVED"):
		r.blocked = append(r.blocked, m.URL)
	case network && strings.HasSuffix(m.URL, "/favicon.ico"):
	default:
		r.errors = append(r.errors, m.Text+" ("+m.URL+")")
	}
}

func (r *record) read(list *[]string) []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(*list)
}
