package files

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A Store is a private folder of things that can be made again. It drops those that were used
// longest ago to stay within its limit. Whatever goes wrong, a thing is just not there.
type Store struct {
	Dir   string
	Limit int64 // in bytes
}

func (s Store) path(key string) string {
	sum := fnv.New128a()
	_, _ = sum.Write([]byte(key))
	return filepath.Join(s.Dir, fmt.Sprintf("%x", sum.Sum(nil)))
}

// heading starts a file, so that one of another key, or a damaged one, is never taken.
func heading(key string, data []byte) []byte {
	return binary.BigEndian.AppendUint32([]byte(key), crc32.ChecksumIEEE(data))
}

// Get returns what was put under a key.
func (s Store) Get(key string) ([]byte, bool) {
	data, err := os.ReadFile(s.path(key))
	n := len(key) + crc32.Size
	if err != nil || len(data) < n || !slices.Equal(data[:n], heading(key, data[n:])) {
		return nil, false
	}
	_ = os.Chtimes(s.path(key), time.Time{}, time.Now())
	return data[n:], true
}

// Put keeps some data under a key, unless it would take more than a quarter of the store.
func (s Store) Put(key string, data []byte) {
	if int64(len(data)) > s.Limit/4 || os.MkdirAll(filepath.Dir(s.Dir), 0o755) != nil || os.MkdirAll(s.Dir, 0o700) != nil ||
		Write(s.path(key), append(heading(key, data), data...)) != nil {
		return
	}
	entries, _ := os.ReadDir(s.Dir)
	var kept []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && !strings.HasPrefix(entry.Name(), ".") {
			kept = append(kept, info)
		}
	}
	slices.SortFunc(kept, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	size := int64(0)
	for _, info := range kept {
		size += info.Size()
		if size > s.Limit {
			_ = os.Remove(filepath.Join(s.Dir, info.Name()))
		}
	}
}
