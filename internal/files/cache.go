package files

import (
	"fmt"
	"os"
	"path/filepath"
)

// Cache returns the absolute path of ergodic's cache folder, which may not exist yet:
// $ERGODIC_CACHE, or "ergodic" in the user's cache.
func Cache() (string, error) {
	if dir := os.Getenv("ERGODIC_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder (%w): set ERGODIC_CACHE to one", err)
	}
	return filepath.Join(dir, "ergodic"), nil
}
