//go:build unix

package lab

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/files"
)

// This runs go commands in the environment that the lab gives GoNB.
func TestTheLibraryIsNeverLookedUp(t *testing.T) {
	testenv.Slow(t)
	var mu sync.Mutex
	var asked []string
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		asked = append(asked, r.URL.Path)
		http.NotFound(w, r)
	}))
	defer proxy.Close()
	labtest.Modules(t)
	s, _ := fresh(t)
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	t.Setenv("GOWORK", "off")
	t.Setenv("GOFLAGS", "-mod=mod")
	k, err := s.kernel(t.Context())
	must(t, err)
	must(t, s.warm(t.Context(), k))

	dir := t.TempDir()
	env := append(k.env(), "PATH="+k.wrapper+":"+os.Getenv("PATH"), "GONB_TMP_DIR="+dir, "GOPROXY="+proxy.URL, "GOSUMDB=off")
	shell := func(script string, args ...string) (string, error) {
		return s.run(t.Context(), job{append([]string{"sh", "-ec", script, "sh"}, args...), env, dir, installLimit})
	}
	_, err = shell(`go mod init cell; go work init; go work use "$1" .; go mod edit -replace "$2=$1"`, k.library, unpack.Module)
	must(t, err)
	cell := func(script, body string, imports ...string) (string, error) {
		source := "package main\n\nimport (\n\t\"" + strings.Join(imports, "\"\n\t\"") + "\"\n)\n\nfunc main() { " + body + " }\n"
		must(t, files.Write(filepath.Join(dir, "main.go"), []byte(source)))
		return shell(script)
	}
	lookedUp := func(part string) bool {
		mu.Lock()
		defer mu.Unlock()
		return slices.ContainsFunc(asked, func(path string) bool { return strings.Contains(path, part) })
	}

	out, err := cell("go build -o cell; ./cell", `fmt.Printf("%.3f", demog.Must(demog.NewModel(mat.NewDense(2, 2, []float64{1, 1, 1, 0}))).Lambda())`,
		"fmt", unpack.Module+"/demog", "gonum.org/v1/gonum/mat")
	if out != "1.618" || lookedUp("/") {
		t.Fatalf("the cell gave %q, %v, and asked the proxy for %q", out, err, asked)
	}
	_, err = cell("go get", "", unpack.Module+"/demog", "example.test/other")
	says(t, err, "example.test/other")
	_, err = shell(`go get "$1/demgo@latest"`, unpack.Module)
	says(t, err, "does not contain package")
	if !lookedUp("example.test/other") || lookedUp("ergodic") {
		t.Errorf("it asked the proxy for %q", asked)
	}
}
