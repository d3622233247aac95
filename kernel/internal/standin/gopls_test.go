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
	got := passed(`{"params":{"textDocument":{"uri":"file:///x/main.go","text":"package main\nfunc main() {\ndemog.\n}"}}}`, newConversation().changeRequest)
	if want := `/demog\"\nfunc main() {\ndemog.\n}`; !strings.Contains(got, want) {
		t.Errorf("gopls is told %s", got)
	}
}

func TestDeprecatedNamesAreNotOffered(t *testing.T) {
	if got := passed(`{"method":"initialize","params":{}}`, newConversation().changeRequest); !strings.Contains(got, `"deprecatedSupport":true`) {
		t.Errorf("gopls is not asked to mark them: %s", got)
	}
	got := passed(`{"result":{"items":[{"label":"Old","deprecated":true},{"label":"New"}]}}`, newConversation().changeAnswer)
	if strings.Contains(got, "Old") || !strings.Contains(got, "New") {
		t.Errorf("GoNB is told %s", got)
	}
}

func TestAColumnAfterAGreekLetterIsConvertedBothWays(t *testing.T) {
	talk := newConversation()
	passed(`{"params":{"textDocument":{"uri":"file:///x/main.go","text":"λ := a.Su"}}}`, talk.changeRequest)
	passed(`{"params":{"textDocument":{"uri":"file:///x/other.go","text":"package main"}}}`, talk.changeRequest)
	got := passed(`{"params":{"textDocument":{"uri":"file:///x/main.go"},"position":{"line":0,"character":10}}}`, talk.changeRequest)
	if !strings.Contains(got, `"character":9`) {
		t.Errorf("gopls was asked %s", got)
	}
	got = passed(`{"result":{"items":[{"textEdit":{"range":{"start":{"character":7},"end":{"character":9}}}}]}}`, talk.changeAnswer)
	if !strings.Contains(got, `{"end":{"character":10},"start":{"character":8}}`) {
		t.Errorf("GoNB was told %s", got)
	}
}
