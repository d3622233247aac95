package notebook

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
)

// saved is laid out as Jupyter saves a notebook.
const saved = `{
 "cells": [
  {
   "cell_type": "code",
   "execution_count": null,
   "id": "a",
   "metadata": {
    "big": 12345678901234567890
   },
   "outputs": [
    {
     "data": {
      "image/png": "AQID",
      "text/html": [
       "<b>λ</b>\n",
       "&"
      ]
     },
     "metadata": {},
     "output_type": "display_data"
    }
   ],
   "source": []
  }
 ],
 "metadata": {},
 "nbformat": 4,
 "nbformat_minor": 5
}
`

func TestANotebookIsWrittenAsItWasRead(t *testing.T) {
	nb, err := Parse([]byte("\uFEFF" + saved))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := nb.Bytes(); string(got) != saved {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestCellsGetUniqueIDs(t *testing.T) {
	nb, err := Parse([]byte(`{"nbformat": 4, "nbformat_minor": 2, "cells": [{"cell_type": "raw"},
		{"cell_type": "raw", "id": "cell-1"}, {"cell_type": "raw", "id": "cell-1"}, {"cell_type": "raw", "id": "a b"}]}`))
	if err != nil {
		t.Fatal(err)
	}
	var ids []string
	for _, c := range nb.Cells {
		ids = append(ids, c.ID)
	}
	if got := strings.Join(ids, " "); got != "cell-2 cell-1 cell-3 cell-4" || nb.Minor != 5 {
		t.Errorf("got %s in version 4.%d", got, nb.Minor)
	}
}

var refusals = map[string]string{
	" ":                                   "empty",
	"<!DOCTYPE html>":                     "web page",
	"age,count":                           "not a Jupyter notebook",
	`{"name": 1}`:                         "not a Jupyter notebook",
	"{\n\n<<<<<<< HEAD":                   "line 3",
	saved[:100]:                           "unexpected end",
	saved + saved:                         "not a valid notebook",
	`{"nbformat": 3}`:                     "nbformat 3",
	`{"nbformat": 4, "cells": 7}`:         "cells cannot be a JSON number",
	`{"nbformat": 4, "cells": [null]}`:    "entry 1",
	`{"nbformat": 4, "cells": [{"a":1}]}`: "entry 1",
}

func TestWhatIsNoNotebookIsRefusedWithItsCause(t *testing.T) {
	for text, want := range refusals {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(saved))
	for text := range refusals {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		nb, err := Parse(data)
		if err != nil {
			return
		}
		first, _ := nb.Bytes()
		if nb, err = Parse(first); err != nil {
			t.Fatal(err)
		}
		if second, _ := nb.Bytes(); !bytes.Equal(first, second) {
			t.Fatalf("%s\nbecame\n%s", first, second)
		}
	})
}

func TestTheChecksOfEveryReleaseAreRead(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(t), "dev", "release", "testdata", "*", "run", "submission.ipynb"))
	if err != nil || paths == nil {
		t.Fatal("no release is recorded", err)
	}
	for _, path := range paths {
		nb, _, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := nb.Checks().String(); got != "1 agrees, 1 of 3 exercises right" {
			t.Errorf("the checks in %s read as %s", path, got)
		}
	}
}
