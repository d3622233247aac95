// Package wpp knows the tables of UN World Population Prospects 2019: which
// files they are, where they are kept, and how to read all of them at once.
package wpp

import (
	"os"
	"path/filepath"

	"github.com/ergodic/ergodic/internal/files"
)

// Source is the credit that the data's licence asks for.
const Source = "UN World Population Prospects 2019, CC BY 3.0 IGO"

// A File is one table, as the R package wpp2019 ships it.
type File struct {
	Name, SHA256 string
}

// Files are the tables that are needed. The first says which places are countries.
var Files = []File{
	{"UNlocations.txt", "94b98973a1976d5076e7a90b388b2dcaef845c24616390681dedf83a07b59bb5"},
	{"popF.txt", "5ddbfbd2bb9fd0d314ccf54ad1d9ecbd2a676c2f3bd5258ff902da4938a1cf89"},
	{"mxF.txt", "73da1c60e4bc3b893d44712cf3a8314a427809ae694d20bf1960b41600e48ebd"},
	{"percentASFR.txt", "e0b53accd1f4ea397a8fc66d8b72955bbca6ddabd86df6a4239997976bbb623e"},
	{"tfr.txt", "b2e762ec4706d7676a10b52c51a26a99574a4147b7a95b3c7280a54906523de2"},
	{"sexRatio.txt", "0a78b9d7ce34767f4cdcc4e9c7a4d63c6cef4caf2c9bb2ffc99a43adaf737ecc"},
}

// Cache returns the folder that a download fills.
func Cache() (string, error) {
	root, err := files.Cache()
	return filepath.Join(root, "wpp2019"), err
}

// Lacking lists the files that a folder does not have.
func Lacking(folder string) []string {
	var names []string
	for _, f := range Files {
		if _, err := os.Stat(filepath.Join(folder, f.Name)); err != nil {
			names = append(names, f.Name)
		}
	}
	return names
}
