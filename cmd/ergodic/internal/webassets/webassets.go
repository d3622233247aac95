// Package webassets gets the JavaScript that pages and charts need, ECharts and KaTeX, at
// pinned versions. It takes them through npm once, checks them against the hashes here,
// and keeps them in the cache.
package webassets

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/files"
)

// A Package is a pinned npm package.
type Package struct {
	Name, Version string
	integrity     string   // of the archive, as npm states it
	keep          []string // patterns of the files that we use
}

var (
	// ECharts gives echarts.min.js.
	ECharts = Package{"echarts", echarts.Version, echarts.ArchiveIntegrity, []string{"LICENSE", "NOTICE", "dist/echarts.min.js"}}
	// KaTeX gives katex.min.js, katex.min.css and the fonts.
	KaTeX = Package{"katex", "0.16.22",
		"sha512-XCHRdUw4lf3SKBaJe4EvgqIuWwkPSo9XoeO8GjQW94Bp7TWv9hNhzZjZ+OH9yf1UmLygb7DIT5GSFQiyt16zYg==",
		[]string{"LICENSE", "dist/katex.min.js", "dist/katex.min.css", "dist/fonts/*.woff2"}}
)

// Files returns the package's files, licence included. If the cache lacks them it calls
// announce, which may be nil, and asks npm.
func (p Package) Files(ctx context.Context, announce func()) (files.Tree, error) {
	cache, err := files.Cache()
	if err != nil {
		return nil, err
	}
	saved := filepath.Join(cache, "npm", p.archiveName())
	archive, err := os.ReadFile(saved)
	if err != nil || !p.genuine(archive) {
		archive, err = p.download(ctx, announce)
		if err != nil {
			return nil, err
		}
		if err := files.Write(saved, archive); err != nil {
			return nil, err
		}
	}
	return p.extract(archive)
}

func (p Package) archiveName() string { return p.Name + "-" + p.Version + ".tgz" }

func (p Package) genuine(archive []byte) bool {
	sum := sha512.Sum512(archive)
	return p.integrity == "sha512-"+base64.StdEncoding.EncodeToString(sum[:])
}

func (p Package) download(ctx context.Context, announce func()) ([]byte, error) {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return nil, errors.New("npm is not installed")
	}
	if announce != nil {
		announce()
	}
	dir, err := os.MkdirTemp("", "ergodic-npm-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, npm, "pack", p.Name+"@"+p.Version, "--ignore-scripts", "--prefer-offline",
		"--fetch-retries=0", "--fetch-timeout=30000", "--no-update-notifier", "--loglevel=error")
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	cmd.Env = append(os.Environ(), "TMPDIR="+dir) // where npm leaves its compile cache
	if out, err := cmd.CombinedOutput(); err != nil {
		reason, _, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
		return nil, fmt.Errorf("npm could not get %s %s (%w) %s", p.Name, p.Version, err, reason)
	}
	archive, err := os.ReadFile(filepath.Join(dir, p.archiveName()))
	if err == nil && !p.genuine(archive) {
		return nil, fmt.Errorf("the %s %s that npm gave does not have the expected hash", p.Name, p.Version)
	}
	return archive, err
}

func (p Package) extract(archive []byte) (files.Tree, error) {
	unzipped, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		return nil, err
	}
	tree := files.Tree{}
	for entries := tar.NewReader(unzipped); ; {
		header, err := entries.Next()
		if errors.Is(err, io.EOF) {
			return tree, nil
		}
		if err != nil {
			return nil, err
		}
		name := strings.TrimPrefix(header.Name, "package/")
		for _, pattern := range p.keep {
			if ok, _ := path.Match(pattern, name); ok {
				tree[strings.TrimPrefix(name, "dist/")], err = io.ReadAll(entries)
				if err != nil {
					return nil, err
				}
			}
		}
	}
}
