package lab

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel"
)

const (
	startLimit = 3 * time.Minute
	stopLimit  = 15 * time.Second
)

// A Server is a running JupyterLab.
type Server struct {
	URL string // of the first notebook, with the token
	Dir string // the working folder

	run    string // a private folder that lasts as long as the server
	pid    int
	ended  chan struct{}
	err    error // how it ended
	charts download
}

// jupyterEnv moves every folder that Jupyter writes to into the cache.
func (s *setup) jupyterEnv() []string {
	return []string{
		"JUPYTER_CONFIG_DIR=" + s.path("config"), "JUPYTER_CONFIG_PATH=", "JUPYTER_NO_CONFIG=",
		"JUPYTER_DATA_DIR=" + s.path("data"), "JUPYTER_PATH=", "JUPYTER_RUNTIME_DIR=" + s.path("data", "runtime"),
		"JUPYTERLAB_SETTINGS_DIR=" + s.path("settings"), "IPYTHONDIR=" + s.path("ipython"),
		"JUPYTERLAB_WORKSPACES_DIR=" + s.path("layouts", digest([]byte(s.Dir))),
	}
}

func checkPort(port int) error {
	if port == 0 {
		return nil
	}
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return failure{fmt.Sprintf("cannot listen on port %d", port), err.Error(), "Name another with --port, or leave that out to take a free one"}
	}
	return listener.Close()
}

// arguments are the settings that no configuration file may change.
func (s *setup) arguments(page string) []string {
	port, retries := s.Port, 0
	if port == 0 {
		port, retries = 8888, 50
	}
	args := []string{"lab", "--no-browser", "--ServerApp.ip=127.0.0.1", "--ServerApp.base_url=/",
		fmt.Sprint("--ServerApp.port=", port), fmt.Sprint("--ServerApp.port_retries=", retries),
		"--ServerApp.root_dir=" + s.Dir, "--LabApp.default_url=" + page,
		"--LabApp.extension_manager=readonly", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"}
	if os.Geteuid() == 0 {
		args = append(args, "--allow-root")
	}
	return args
}

// settings are the files of a server's own folder, which comes first in Jupyter's search
// for kernels and for configuration. The token is here since anyone can read an argument.
func (s *setup) settings(k installation, token string) files.Tree {
	type object = map[string]any
	spec := k.spec("ERGODIC_CACHE=" + filepath.Dir(s.home))
	// The notebooks of earlier releases name the kernel as a stock GoNB is named, and must not open on one.
	older := maps.Clone(spec)
	older["display_name"] = "Go (ergodic, for older notebooks)"
	return files.Tree{
		"kernels/" + kernel.Name + "/kernel.json":      encode(spec),
		"kernels/" + kernel.StockName + "/kernel.json": encode(older),
		"jupyter_server_config.json": encode(object{
			"IdentityProvider":     object{"token": token},
			"ServerApp":            object{"extra_static_paths": []string{s.staticDir()}},
			"MappingKernelManager": object{"default_kernel_name": kernel.Name},
			"LabApp":               object{"news_url": nil},
		}),
		"labconfig/default_setting_overrides.json": encode(object{
			"@jupyterlab/docmanager-extension:plugin": object{"defaultViewers": object{"markdown": "Markdown Preview"}}, // for the manual
			"@jupyterlab/completer-extension:manager": object{"providerTimeout": 15000},                                 // ms; the first answer of gopls takes seconds
		}),
		"labconfig/page_config.json": encode(object{
			"ergodicECharts": "/static/" + echartsFile,
			"buildCheck":     false,
			"disabledExtensions": object{
				"@jupyterlab/apputils-extension:announcements": true,
				"@jupyterlab/extensionmanager-extension":       true,
			},
		}),
	}
}

// serve starts JupyterLab, and waits until it answers.
func (s *setup) serve(ctx context.Context, jupyter string, k installation, notebook string) (*Server, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.say("Starting JupyterLab.")
	run, err := os.MkdirTemp(s.home, "server-")
	if err != nil {
		return nil, err
	}
	server := &Server{Dir: s.Dir, run: run, ended: make(chan struct{})}
	token := rand.Text()
	page := "/lab/tree/" + notebook
	cmd := exec.Command(jupyter, s.arguments(page)...)
	detach(cmd) // Ctrl-C is for us, and Wait passes it on
	cmd.Env = append(append(cmd.Environ(), s.jupyterEnv()...), "JUPYTER_PATH="+run, "JUPYTER_CONFIG_PATH="+run, "JUPYTER_RUNTIME_DIR="+run)
	log, err := os.Create(server.Log())
	if err == nil {
		defer log.Close()
		cmd.Stdout, cmd.Stderr = log, log
		err = s.settings(k, token).Write(run)
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		_ = os.RemoveAll(run)
		return nil, diagnose("cannot start JupyterLab", err, s.reinstall(jupyter))
	}
	server.pid = cmd.Process.Pid
	go func() {
		server.err = cmd.Wait()
		close(server.ended)
	}()
	origin, err := server.await(ctx, token)
	if err != nil {
		server.stop()
		return nil, diagnose("JupyterLab did not start", err, s.reinstall(jupyter))
	}
	server.URL = origin + page + "?token=" + token
	return server, nil
}

func (s *setup) reinstall(jupyter string) string {
	if strings.HasPrefix(jupyter, s.home) {
		return "Delete " + filepath.Dir(filepath.Dir(jupyter)) + ", and the next start installs it again"
	}
	return "Repair " + jupyter + ", or take it off PATH and the next start installs its own"
}

// await returns the server's origin once it answers.
func (server *Server) await(ctx context.Context, token string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, startLimit)
	defer cancel()
	for {
		var info struct {
			Port  int
			Token string
		}
		if data, err := os.ReadFile(server.find("jpserver-*.json")); err == nil && json.Unmarshal(data, &info) == nil {
			if info.Token != token {
				return "", errors.New("a configuration file of this Jupyter's (see jupyter --paths) replaces the token")
			}
			origin := fmt.Sprintf("http://127.0.0.1:%d", info.Port)
			if _, err := get(ctx, origin+"/api/status", http.Header{"Authorization": {"token " + token}}); err == nil {
				return origin, nil
			}
		}
		select {
		case <-server.ended:
			return "", server.lastWords()
		case <-ctx.Done():
			return "", fmt.Errorf("%w\nit gave no answer in %v", server.lastWords(), startLimit)
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// find returns the file in the server's folder that matches a pattern, or "".
func (server *Server) find(pattern string) string {
	if names, _ := fs.Glob(os.DirFS(server.run), pattern); names != nil {
		return filepath.Join(server.run, names[0])
	}
	return ""
}

// Log returns the file that Jupyter and the kernels write to while the server runs.
func (server *Server) Log() string { return filepath.Join(server.run, "jupyter.log") }

func (server *Server) lastWords() error {
	log, _ := os.ReadFile(server.Log())
	return errors.New(string(log))
}

// Wait returns when the user has shut JupyterLab down, or ctx has ended and so have the
// server, its kernels and their programs.
func (server *Server) Wait(ctx context.Context) error {
	defer server.charts.stop()
	defer server.stop()
	select {
	case <-ctx.Done():
		return nil
	case <-server.ended:
	}
	if server.err == nil {
		return nil
	}
	return failure{fmt.Sprintf("JupyterLab stopped (%v)", server.err), lastLines(server.lastWords().Error(), 8), "Start again: saved notebooks are as you left them"}
}

// stop asks Jupyter to shut its kernels down, and then kills whatever that has missed,
// such as a cell that ignores signals.
func (server *Server) stop() {
	defer os.RemoveAll(server.run)
	select {
	case <-server.ended:
		return
	default:
	}
	groups := groupsBelow(server.pid)
	terminate(server.pid)
	select {
	case <-server.ended:
	case <-time.After(stopLimit):
	}
	for _, group := range groups {
		_ = killGroup(group)
	}
	<-server.ended
}
