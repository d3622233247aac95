package build

import (
	"path"
	"strings"

	"github.com/ergodic/ergodic/internal/cellmode"
)

// NeverLookUp returns a user's GONOPROXY and GOVCS with the library added. It is not published,
// and with no proxy and no version control for its owner, the go command cannot search for it.
func NeverLookUp(noProxy, vcs string) []string {
	owner := path.Dir(cellmode.Module)
	return []string{
		"GONOPROXY=" + strings.TrimSuffix(owner+","+noProxy, ","),
		"GOVCS=" + strings.TrimSuffix(owner+":off,"+vcs, ","),
	}
}
