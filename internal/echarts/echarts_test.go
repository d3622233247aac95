package echarts

import (
	"crypto/sha512"
	"encoding/base64"
	"os"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
)

func TestIntegrityIsThatOfThePinnedRelease(t *testing.T) {
	library, err := os.ReadFile(testenv.NodeModule(t, "echarts", "dist", "echarts.min.js"))
	if err != nil {
		t.Fatal(err)
	}
	sum := sha512.Sum384(library)
	if got := "sha384-" + base64.StdEncoding.EncodeToString(sum[:]); got != Integrity {
		t.Errorf("npm's ECharts has %s, but charts ask for %s", got, Integrity)
	}
}
