//go:build linux || darwin

package display

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/ergodic/ergodic/internal/gonbpipe"
)

// The reading side has types of its own, as GoNB has.
type (
	theirMessage struct {
		Data, Metadata map[string]any
		DisplayID      string
	}
	theirValue struct {
		Address string
		Request bool
		Value   any
	}
	theirSubscription struct {
		Address     string
		Unsubscribe bool
	}
)

var registerTheirs = sync.OnceFunc(func() {
	gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.CommValue", theirValue{})
	gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.CommSubscription", theirSubscription{})
})

// TestMain doubles as the cell that the tests below run.
func TestMain(m *testing.M) {
	switch os.Getenv("DISPLAY_TEST_CELL") {
	case "":
		os.Exit(m.Run())
	case "beside gonbui": // which registers the names, and has its own encoder on the pipe
		registerTheirs()
		pipe, err := os.OpenFile(os.Getenv(gonbpipe.PipeVariable), os.O_WRONLY, 0)
		if err != nil || gob.NewEncoder(pipe).Encode(theirMessage{Data: map[string]any{"text/plain": "theirs"}}) != nil {
			os.Exit(3)
		}
	case "checks":
		bar := NewProgress("work", 2)
		bar.Set(2)
		bar.Set(1)
		Check("blank", Blank, 1).Mark()
		Checks(Check("good", 1, 1), Check("bad", 1, 2)).Show()
	}
	for i := range 20 {
		Text("output %d", i).Show()
	}
	os.Exit(0)
}

// runCell publishes slowly, and like GoNB keeps only what it has published when the cell exits.
func runCell(t *testing.T, cell string) (published []theirMessage, stderr string, err error) {
	registerTheirs()
	var pipes [2]*os.File
	for i, name := range []string{"out", "back"} {
		path := filepath.Join(t.TempDir(), name)
		if err := syscall.Mkfifo(path, 0o600); err != nil {
			t.Fatal(err)
		}
		if pipes[i], err = os.OpenFile(path, os.O_RDWR, 0); err != nil {
			t.Fatal(err)
		}
		defer pipes[i].Close()
	}
	var mu sync.Mutex
	var all []theirMessage
	go func() {
		for decoder, back := gob.NewDecoder(pipes[0]), gob.NewEncoder(pipes[1]); ; {
			var m theirMessage
			if decoder.Decode(&m) != nil {
				return
			}
			if request, ok := m.Data["gonb/comm_value"].(theirValue); ok {
				_ = back.Encode(theirValue{Address: request.Address + "_ack", Value: request.Value.(int)})
			} else if _, ok := m.Data["gonb/comm_subscribe"].(theirSubscription); !ok {
				time.Sleep(3 * time.Millisecond)
				mu.Lock()
				all = append(all, m)
				mu.Unlock()
			}
		}
	}()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var errors bytes.Buffer
	command := exec.CommandContext(ctx, os.Args[0])
	command.Env = append(os.Environ(), "DISPLAY_TEST_CELL="+cell, gonbpipe.PipeVariable+"="+pipes[0].Name(), gonbpipe.BackPipeVariable+"="+pipes[1].Name())
	command.Stderr = &errors
	err = command.Run()
	mu.Lock()
	defer mu.Unlock()
	return all, errors.String(), err
}

func TestNoOutputIsLostWhenACellExitsAtOnce(t *testing.T) {
	for cell, want := range map[string]int{"alone": 20, "beside gonbui": 21} {
		published, stderr, err := runCell(t, cell)
		if err != nil || stderr != "" || len(published) != want || published[want-1].Data["text/plain"] != "output 19" {
			t.Errorf("%s: %d outputs, want %d; %v %s", cell, len(published), want, err, stderr)
		}
	}
}

func TestChecksAndProgressOnThePipe(t *testing.T) {
	published, stderr, err := runCell(t, "checks")
	if err == nil || !strings.Contains(stderr, `the check "bad" fails`) || len(published) != 4 {
		t.Fatalf("%d outputs, %v: %s", len(published), err, stderr)
	}
	if id := published[0].DisplayID; id == "" || published[1].DisplayID != id || published[1].Data["text/plain"] != "work: 100%" {
		t.Errorf("the bar is %v", published[:2])
	}
	contains(t, fmt.Sprint(published[2].Metadata["ergodic.checks"]), `"outcome":"unanswered","exercise":true`)
	contains(t, fmt.Sprint(published[3].Metadata["ergodic.checks"]), `"name":"good","outcome":"agrees"`, `"name":"bad","outcome":"fails"`)
}

func TestABrokenPipeFallsBackToText(t *testing.T) {
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(), "DISPLAY_TEST_CELL=alone", gonbpipe.PipeVariable+"="+filepath.Join(t.TempDir(), "gone"))
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatal(err)
	}
	contains(t, string(output), "cannot reach the notebook", "output 0\n", "output 19\n")
}
