package gonb

import (
	"strings"
	"testing"
)

func TestOnlyGoNBsOwnCallsAreRecognised(t *testing.T) {
	for line, want := range map[string]Step{
		"goimports -w /m/main.go": MendImports, "go get": Get, "go get -t": Get,
		"go build -o /m/m -race": Build, "go test -c -o /m/m": BuildTest,
		"goimports -w mine.go": Other, "go get example.test/x": Other, "go build -o mine": Other, "go": Other,
	} {
		words := strings.Fields(line)
		if got := Recognise("/m", words[0], words[1:]).Step; got != want {
			t.Errorf("%s is the step %d, want %d", line, got, want)
		}
	}
}
