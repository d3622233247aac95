package standin

import (
	"fmt"
	"strings"
	"testing"
)

func passed(message string, change func(object) bool) string {
	var out strings.Builder
	copyMessages(&out, strings.NewReader(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(message), message)), change)
	return out.String()
}

func TestGoplsIsToldOfTheLibrary(t *testing.T) {
	got := passed(`{"params":{"textDocument":{"uri":"file:///x/main.go","text":"package main\nfunc main() {\ndemog.\n}"}}}`, documents{}.changeRequest)
	if want := `/demog\"\nfunc main() {\ndemog.\n}`; !strings.Contains(got, want) {
		t.Errorf("gopls is told %s", got)
	}
}

func TestDeprecatedNamesAreNotOffered(t *testing.T) {
	if got := passed(`{"method":"initialize","params":{}}`, documents{}.changeRequest); !strings.Contains(got, `"deprecatedSupport":true`) {
		t.Errorf("gopls is not asked to mark them: %s", got)
	}
	got := passed(`{"result":{"items":[{"label":"Old","deprecated":true},{"label":"New"}]}}`, dropDeprecated)
	if strings.Contains(got, "Old") || !strings.Contains(got, "New") {
		t.Errorf("GoNB is told %s", got)
	}
}
