package lab

import (
	"context"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/files"
)

// echartsFile is the lab's copy, under its static folder and under /static/ on its server.
const echartsFile = "ergodic/echarts.min.js"

func (s *setup) staticDir() string { return s.path("static", webassets.ECharts.Version) }

// A download goes on beside the rest, so that a dead network does not hold up each start.
type download struct {
	cancel func()
	done   chan struct{}
}

// await gives the download a little time to end.
func (d download) await() {
	select {
	case <-d.done:
	case <-time.After(3 * time.Second):
	}
}

func (d download) stop() {
	d.cancel()
	<-d.done
}

// getECharts puts ECharts in the static folder, through npm or else from url.
func (s *setup) getECharts(ctx context.Context, url string) download {
	ctx, cancel := context.WithCancel(ctx)
	d := download{cancel, make(chan struct{})}
	go func() {
		defer close(d.done)
		file := filepath.Join(s.staticDir(), echartsFile)
		if script, err := os.ReadFile(file); err == nil && isECharts(script) {
			return
		}
		_ = os.Remove(file)
		s.say("Getting ECharts %s, so that charts are interactive offline (once).", webassets.ECharts.Version)
		tree, err := webassets.ECharts.Files(ctx, nil)
		script := tree["echarts.min.js"]
		if err != nil {
			script, err = fetchECharts(ctx, url)
		}
		if err == nil {
			err = files.Write(file, script)
		}
		if err != nil && ctx.Err() == nil {
			s.say("Warning: cannot get ECharts: %v.\nOffline, charts are still pictures. The next start tries again.", err)
		}
	}()
	return d
}

func isECharts(script []byte) bool {
	sum := sha512.Sum384(script)
	return "sha384-"+base64.StdEncoding.EncodeToString(sum[:]) == echarts.Integrity
}

func fetchECharts(ctx context.Context, url string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	defer cancel()
	script, err := get(ctx, url, nil)
	if err == nil && !isECharts(script) {
		return nil, errors.New("the file at " + url + " does not have the expected hash")
	}
	return script, err
}

// get returns up to 8 MB of what url serves.
func get(ctx context.Context, url string, header http.Header) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	maps.Copy(request.Header, header)
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s answered %s", url, response.Status)
	}
	return io.ReadAll(io.LimitReader(response.Body, 8<<20))
}
