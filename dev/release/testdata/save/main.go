// Command save writes some tables into the folder that it is given. record.sh runs it with each release.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/display"
)

func main() {
	tables := map[string]*display.Table{
		"sweden.csv":   datasets.BuiltIn("Sweden 1993").Table(),
		"sweden.tsv":   datasets.BuiltIn("Sweden 1993").Table(),
		"turtle.csv":   datasets.Loggerhead().Matrix().Table(),
		"measures.csv": datasets.Examples().Place("Austria", "Sweden").Measures("lambda", "half_life"),
	}
	for name, table := range tables {
		if err := table.Save(filepath.Join(os.Args[1], name)); err != nil {
			log.Fatal(err)
		}
	}
}
