package lab

import (
	"cmp"
	"net/url"
	"os"
	"os/exec"
	"runtime"
)

// OpenBrowser shows the lab in the user's browser, and reports whether there was one to ask.
// The browser is no child of Jupyter's, so it outlives the server.
func (server *Server) OpenBrowser() bool {
	// Jupyter's page that forwards to the address keeps the token out of the list of processes.
	address := server.URL
	if page := server.find("jpserver-*-open.html"); page != "" {
		address = (&url.URL{Scheme: "file", Path: page}).String()
	}
	var opener string
	switch {
	case runtime.GOOS == "darwin":
		opener = "open"
	case os.Getenv("WSL_DISTRO_NAME") != "":
		opener, address = "wslview", server.URL // a browser on Windows cannot read the page
	case os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "":
		opener = "xdg-open"
	}
	cmd := exec.Command(cmp.Or(os.Getenv("BROWSER"), opener), address)
	detach(cmd)
	if cmd.Start() != nil {
		return false
	}
	go func() { _ = cmd.Wait() }()
	return true
}
