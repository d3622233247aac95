package build

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"
)

// ask returns the answer to one request.
func ask(t *testing.T, c Cache, request string) (answer response) {
	t.Helper()
	var out strings.Builder
	if err := c.Serve(strings.NewReader(request), &out); err != nil {
		t.Fatal(err)
	}
	_, second, _ := strings.Cut(out.String(), "\n")
	if err := json.Unmarshal([]byte(second), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestAUserReadsWhatIsSharedAndWritesOnlyTheirOwn(t *testing.T) {
	shared := t.TempDir()
	installer, student := Cache{shared, shared}, Cache{shared, t.TempDir()}
	ask(t, installer, `{"ID":1,"Command":"put","ActionID":"AQ==","OutputID":"Cg==","BodySize":3} "b25l"`)
	own := ask(t, student, `{"ID":1,"Command":"put","ActionID":"Ag==","OutputID":"Cw==","BodySize":3} "dHdv"`)
	const getShared, getOwn = `{"ID":7,"Command":"get","ActionID":"AQ=="}`, `{"ID":7,"Command":"get","ActionID":"Ag=="}`

	for request, want := range map[string]string{getShared: "one", getOwn: "two"} {
		answer := ask(t, student, request)
		if got, _ := os.ReadFile(answer.DiskPath); string(got) != want || answer.ID != 7 || answer.Size != 3 {
			t.Errorf("got %+v with %q, want %q", answer, got, want)
		}
	}
	if !ask(t, installer, getOwn).Miss {
		t.Error("the student has written to the shared folder")
	}

	if err := os.Chtimes(own.DiskPath, time.Time{}, time.Now().AddDate(0, -1, 0)); err != nil {
		t.Fatal(err)
	}
	student.Trim()
	if !ask(t, student, getOwn).Miss || ask(t, student, getShared).Miss {
		t.Error("only the student's old package should be gone")
	}
}
