// Package wpp knows the tables of UN World Population Prospects 2019: which files they are, and
// where they are kept. It reads the two that are not by age: the places, and the totals of migrants.
package wpp

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/ergodic/ergodic/internal/files"
)

// Source is the credit that the data's licence asks for.
const Source = "UN World Population Prospects 2019, CC BY 3.0 IGO"

// A File is one table, as the R package wpp2019 ships it.
type File struct {
	Name, SHA256 string
}

// The tables, with the digests of the pinned release.
var (
	locations          = File{"UNlocations.txt", "94b98973a1976d5076e7a90b388b2dcaef845c24616390681dedf83a07b59bb5"}
	womenCounts        = File{"popF.txt", "5ddbfbd2bb9fd0d314ccf54ad1d9ecbd2a676c2f3bd5258ff902da4938a1cf89"}
	womenDeaths        = File{"mxF.txt", "73da1c60e4bc3b893d44712cf3a8314a427809ae694d20bf1960b41600e48ebd"}
	fertilityShares    = File{"percentASFR.txt", "e0b53accd1f4ea397a8fc66d8b72955bbca6ddabd86df6a4239997976bbb623e"}
	totalFertility     = File{"tfr.txt", "b2e762ec4706d7676a10b52c51a26a99574a4147b7a95b3c7280a54906523de2"}
	sexRatio           = File{"sexRatio.txt", "0a78b9d7ce34767f4cdcc4e9c7a4d63c6cef4caf2c9bb2ffc99a43adaf737ecc"}
	menCounts          = File{"popM.txt", "b2e643e8929424309176c5a21b0d18eeba2ade375d2b2270fefb3e233176e8e0"}
	menDeaths          = File{"mxM.txt", "1be5a0188c2158bc2318936cf0600748f3fb9933e4f15842eb45931203d5d22b"}
	migration          = File{"migration.txt", "9cce9affb0db19fbda78ad1d9e71692516fb42fdb966d388d6fb0c3cc1143088"}
	projectedFertility = File{"tfrprojMed.txt", "32b6e9df7fcb7b726708a2f08b892edbb129582894c6fcbd53bca7f76fb7a04a"}
	ProjectedWomen     = File{"popFprojMed.txt", "cea3623f0732002c896bf5c2213a983f09298d7bec7d4cabf4159434559bdb48"}
	ProjectedMen       = File{"popMprojMed.txt", "5b5f2e10be738ceba198903b5140b9a2761171869cc87a95556c401b3acff98f"}
)

var (
	// Women and Men are the estimates from 1950 to 2020.
	Women = []File{womenCounts, womenDeaths, fertilityShares, totalFertility, sexRatio}
	Men   = []File{menCounts, menDeaths}

	// Files are the least that a folder must have: the women, and the table that says which places are countries.
	Files = slices.Concat([]File{locations}, Women)

	// All adds the men, and what the medium variant needs.
	All = slices.Concat(Files, Men, []File{migration, projectedFertility, ProjectedWomen, ProjectedMen})

	// FirstPeriod and LaterPeriods make the populations of the medium variant: that of 2020, and those after it.
	FirstPeriod  = slices.Concat([]File{womenCounts, menCounts}, projectedRates)
	LaterPeriods = slices.Concat([]File{ProjectedWomen, ProjectedMen}, projectedRates)

	projectedRates = []File{womenDeaths, menDeaths, fertilityShares, projectedFertility, sexRatio}
)

// Cache returns the folder that a download fills.
func Cache() (string, error) {
	root, err := files.Cache()
	return filepath.Join(root, "wpp2019"), err
}

// Lacking lists the files that a folder does not have.
func Lacking(folder string, needed []File) []string {
	var names []string
	for _, f := range needed {
		if _, err := os.Stat(filepath.Join(folder, f.Name)); err != nil {
			names = append(names, f.Name)
		}
	}
	return names
}
