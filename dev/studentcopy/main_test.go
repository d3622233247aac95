package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
)

func sources(lab *notebook) string {
	var all strings.Builder
	for _, c := range lab.Cells {
		all.WriteString(c.source() + "\n---\n")
	}
	return all.String()
}

// The students' copies are committed, and must be those that this program would write.
func TestCommittedLabs(t *testing.T) {
	folder := filepath.Join(testenv.Root(t), "notebooks", "labs")
	names, err := solutionsIn(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		want, err := studentCopy(name)
		if err != nil {
			t.Fatal(err)
		}
		committed, err := readNotebook(filepath.Join(folder, filepath.Base(name)))
		if err != nil {
			t.Fatal(err)
		}
		if sources(committed) != sources(want) {
			t.Errorf("the students' copy of %s is stale: run go run ./dev/studentcopy", name)
		}
	}
}

func TestAnAnswerIsNeverGivenAway(t *testing.T) {
	name := filepath.Join(t.TempDir(), "lab.ipynb")
	const lab = `{"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [{"cell_type": "code", "id": "a", "source": "x, y := 4, 2 // answer"}]}`
	if err := os.WriteFile(name, []byte(lab), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := studentCopy(name); err == nil || !strings.Contains(err.Error(), "given away") {
		t.Errorf("got %v", err)
	}
}
