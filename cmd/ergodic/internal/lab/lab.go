// Package lab sets up JupyterLab with GoNB and the library, and runs it.
//
// A program on PATH is used if it is recent enough; any other is installed in the cache.
// Jupyter gets folders of its own there, so the user's settings are neither read nor
// changed. One start at a time holds a lock on the cache, until its server answers.
package lab

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/files"
)

// Options say what to open, and how.
type Options struct {
	Dir       string    // the working folder, which gets copies of the notebooks
	Solutions bool      // whether the labs' solutions are copied too
	Port      int       // 0 takes the first free one from 8888
	Progress  io.Writer // told of each step that takes time, and of warnings
}

// A setup is one start of the lab.
type setup struct {
	Options
	home string   // the lab's folder in the cache
	lock *os.File // held by this start and by the installers that it runs

	mu sync.Mutex // guards Progress
}

// Start sets up what is missing, and returns once JupyterLab answers.
// The caller must then call [Server.Wait].
func Start(ctx context.Context, options Options) (*Server, error) {
	s, err := begin(ctx, options)
	if err != nil {
		return nil, err
	}
	defer unlock(s.lock)

	notebooks, err := unpack.Notebooks()
	if err != nil {
		return nil, err
	}
	copies, err := unpack.Manual()
	if err != nil {
		return nil, err
	}
	maps.Copy(copies, notebooks)
	if err := s.copyNotebooks(copies); err != nil {
		return nil, fmt.Errorf("cannot copy the notebooks to %s: %w\nName a folder that you can write to with --dir", s.Dir, err)
	}
	jupyter, err := s.jupyter(ctx)
	if err != nil {
		return nil, err
	}
	k, err := s.kernel(ctx)
	if err != nil {
		return nil, err
	}
	charts := s.getECharts(ctx, echarts.URL)
	err = s.warm(ctx, k)
	var server *Server
	if err == nil {
		s.trust(ctx, jupyter, notebooks)
		charts.await()
		server, err = s.serve(ctx, jupyter, k, firstNotebook(notebooks))
	}
	if err != nil {
		charts.stop()
		return nil, err
	}
	server.charts = charts
	return server, nil
}

// begin checks what needs no installing, and takes the lock.
func begin(ctx context.Context, options Options) (*setup, error) {
	if errUnsupported != nil {
		return nil, errUnsupported
	}
	if _, err := exec.LookPath("go"); err != nil {
		return nil, failure{"cells are compiled with Go, and there is no go command on PATH", "", "Install it from https://go.dev/dl"}
	}
	cache, err := files.Cache()
	if err != nil {
		return nil, err
	}
	// GoNB splits -go_work at commas, and search paths are split at colons.
	if strings.ContainsAny(cache, ",:") {
		return nil, failure{"GoNB cannot use the cache folder " + cache, "", "Set ERGODIC_CACHE to a folder with no comma or colon in its path"}
	}
	s := &setup{Options: options, home: filepath.Join(cache, "lab")}
	s.Dir, err = filepath.Abs(s.Dir)
	if err != nil {
		return nil, err
	}
	err = os.MkdirAll(s.home, 0o700)
	if err == nil {
		s.lock, err = lock(ctx, s.path("lock"), func() { s.say("Waiting for another \"ergodic lab\" to finish setting up.") })
	}
	if err != nil {
		return nil, failure{"cannot use the cache folder", err.Error(), "Set ERGODIC_CACHE to a folder that you can write to"}
	}
	if err := checkPort(s.Port); err != nil {
		unlock(s.lock)
		return nil, err
	}
	return s, nil
}

func (s *setup) path(elem ...string) string { return filepath.Join(s.home, filepath.Join(elem...)) }

func (s *setup) say(format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, _ = fmt.Fprintf(s.Progress, format+"\n", args...)
}
