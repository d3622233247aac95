package browser

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func TestRecordsErrorsAndBlocksOtherNames(t *testing.T) {
	ctx := Start(t)
	// An ordinary browser resolves other.localhost to this same server.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/picture" {
			t.Error("the blocked request arrived")
		}
		other := strings.Replace(r.Host, "127.0.0.1", "other.localhost", 1)
		fmt.Fprintf(w, `<!doctype html><img src="http://%s/picture"><script>throw Error("boom")</script>`, other)
	}))
	defer server.Close()
	if err := chromedp.Do(ctx, chromedp.Navigate(server.URL)); err != nil {
		t.Fatal(err)
	}
	for range 200 {
		if len(Errors(ctx)) > 0 && len(Blocked(ctx)) > 0 {
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	if got := Errors(ctx); len(got) != 1 || !strings.Contains(got[0], "boom") {
		t.Errorf("Errors = %q", got)
	}
	if got := Blocked(ctx); len(got) != 1 || !strings.HasSuffix(got[0], "/picture") {
		t.Errorf("Blocked = %q", got)
	}
}
