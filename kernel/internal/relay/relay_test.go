//go:build unix

package relay

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/ergodic/ergodic/internal/cellmode"
)

const standInVariable = "ERGODIC_TEST_STAND_IN"

func TestMain(m *testing.M) {
	if file := os.Getenv(standInVariable); file != "" {
		standIn(file)
	}
	os.Exit(m.Run())
}

func answerTo(request message, kind string, content map[string]any) message {
	answer := request.as(kind, "answer", content)
	answer.parts[1] = request.parts[0]
	return answer
}

// standIn stands where GoNB does. It prints the code of each cell, and waits for input, a widget or an interrupt if the code asks for one.
func standIn(connectionFile string) {
	ctx := context.Background()
	c, _ := readConnection(connectionFile)
	s := side{&socket{Socket: zmq4.NewRouter(ctx)}, &socket{Socket: zmq4.NewRouter(ctx)}, &socket{Socket: zmq4.NewRouter(ctx)}, &socket{Socket: zmq4.NewPub(ctx)}}
	_ = s.connect(c, zmq4.Socket.Listen)
	events := make(chan string)
	serve := func(m message) {
		code := m.text("code")
		if strings.Contains(code, "input") {
			s.stdin.send(answerTo(m, "input_request", nil))
		}
		if strings.Contains(code, "wait") {
			s.iopub.send(answerTo(m, "waiting", nil))
			code = <-events
		}
		if m.kind == "execute_request" {
			s.iopub.send(answerTo(m, "stream", map[string]any{"name": "stdout", "text": code}))
		}
		at := m.number("cursor_pos")
		s.shell.send(answerTo(m, strings.Replace(m.kind, "request", "reply", 1), map[string]any{
			"status": "ok", "folder": cellmode.KernelFolder(), "cursor_start": at - 2, "cursor_end": at, "before": code[:at],
		}))
		s.iopub.send(answerTo(m, "status", map[string]any{"execution_state": "idle"}))
	}
	go s.stdin.each(ctx, func(m message) { events <- m.text("value") })
	go s.control.each(ctx, func(m message) {
		if m.kind == "shutdown_request" {
			os.Exit(0)
		}
		events <- "interrupted"
	})
	s.shell.each(ctx, func(m message) {
		if m.kind == "comm_msg" {
			events <- "widget"
		} else {
			go serve(m)
		}
	})
}

// A client is Jupyter's end of a relay.
type client struct {
	*testing.T
	side
	received chan message
	ended    chan error
	sent     int
}

func connect(t *testing.T) *client {
	folder, err := privateFolder()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(string(folder)) })
	outer := connection{"ipc", filepath.Join(string(folder), "k"), "secret", "hmac-sha256", 1, 2, 3, 4, 5}
	data, _ := json.Marshal(outer)
	_ = folder.Write("kernel.json", string(data))

	c := &client{T: t, received: make(chan message, 1000), ended: make(chan error, 1)}
	go func() {
		c.ended <- Run(t.Context(), filepath.Join(string(folder), "kernel.json"), "/library", func(ctx context.Context, file string) *exec.Cmd {
			cmd := exec.CommandContext(ctx, os.Args[0])
			cmd.Env = append(os.Environ(), standInVariable+"="+file)
			return cmd
		})
	}()
	options := []zmq4.Option{zmq4.WithID(zmq4.SocketIdentity("client")), zmq4.WithDialerRetry(10 * time.Millisecond), zmq4.WithDialerMaxRetries(1000)}
	dealer := func() *socket { return &socket{Socket: zmq4.NewDealer(t.Context(), options...)} }
	c.side = side{dealer(), dealer(), dealer(), &socket{Socket: zmq4.NewSub(t.Context(), options...)}}
	if err := c.connect(outer, zmq4.Socket.Dial); err != nil {
		t.Fatal(err)
	}
	_ = c.iopub.SetOption(zmq4.OptionSubscribe, "")
	subscribed := make(chan bool, 1000)
	go c.iopub.each(t.Context(), func(m message) { subscribed <- true; c.received <- m })
	go c.shell.each(t.Context(), func(m message) { c.received <- m })
	go c.stdin.each(t.Context(), func(m message) { c.received <- m })
	for len(subscribed) == 0 {
		c.shell.send(c.message("kernel_info_request", nil))
		time.Sleep(10 * time.Millisecond)
	}
	return c
}

func (c *client) message(kind string, content map[string]any) message {
	c.sent++
	return message{parts: [4][]byte{nil, []byte("{}"), []byte("{}")}}.as(kind, fmt.Sprint(c.sent), content)
}

func (c *client) run(code string) {
	c.shell.send(c.message("execute_request", map[string]any{"code": code, "store_history": true}))
}

// next returns the next message of a kind.
func (c *client) next(kind string) message {
	c.Helper()
	for timeout := time.After(time.Minute); ; {
		select {
		case m := <-c.received:
			if m.kind == kind {
				return m
			}
		case <-timeout:
			c.Fatal("there came no", kind)
		}
	}
}

func TestOnlyPlainCellsAreChanged(t *testing.T) {
	c := connect(t)
	for _, unchanged := range []string{"var x = 1\nfunc f() {}", "%%\nx := 1", "%%bash\nls -l", "%ls", "func main() { x := 1 }", "// a comment"} {
		c.run(unchanged)
		if got := c.next("stream").text("text"); got != unchanged {
			t.Errorf("%q became %q", unchanged, got)
		}
	}
	c.run("x := `é`\n!ls\nfunc f() {}\nf()")
	want := []string{"!ls", "func", "f()", "{}", "func", "main()", "{", "flag.Parse()", "//ergodic:plain", "7", "x", ":=", "`é`", "f()", "}"}
	if got := strings.Fields(c.next("stream").text("text")); !slices.Equal(got, want) {
		t.Errorf("the plain cell became %q", got)
	}
}

func TestAWrongSignatureIsDropped(t *testing.T) {
	c := connect(t)
	forged := c.message("execute_request", map[string]any{"code": "%forged"})
	for _, frames := range [][][]byte{key("wrong").frames(forged), key("").frames(forged), {[]byte(delimiter)}} {
		if err := c.shell.SendMulti(zmq4.NewMsgFrom(frames...)); err != nil {
			t.Fatal(err)
		}
	}
	c.run("%genuine")
	if got := c.next("stream").text("text"); got != "%genuine" {
		t.Error("it ran", got)
	}
}

func TestInputWidgetsAndInterruptsReachARunningCell(t *testing.T) {
	c := connect(t)
	c.run("%wait for input")
	c.next("input_request")
	c.stdin.send(c.message("input_reply", map[string]any{"value": "typed"}))
	got := c.next("stream").text("text")

	c.run("%wait")
	c.next("waiting")
	c.shell.send(c.message("comm_msg", nil))
	got += " " + c.next("stream").text("text")

	c.run("%wait")
	c.next("waiting")
	c.control.send(c.message("interrupt_request", nil))
	if got += " " + c.next("stream").text("text"); got != "typed widget interrupted" {
		t.Error(got)
	}
}

func TestTheCursorIsMovedThereAndBack(t *testing.T) {
	c := connect(t)
	const code = "func f() { us.La }\nus.To"
	for cursor, word := range map[int]string{len(code): "us.To", 16: "us.La"} {
		c.shell.send(c.message("complete_request", map[string]any{"code": code, "cursor_pos": cursor}))
		reply := c.next("complete_reply")
		if !strings.HasSuffix(reply.text("before"), word) || reply.number("cursor_start") != cursor-2 || reply.number("cursor_end") != cursor {
			t.Errorf("at %d: %v", cursor, reply.content())
		}
	}
}

func TestKeptValuesGoWithTheKernel(t *testing.T) {
	c := connect(t)
	c.run("%ls")
	folder := c.next("execute_reply").text("folder")
	if info, err := os.Stat(folder); err != nil || info.Mode().Perm() != 0o700 {
		t.Fatal("the kernel's folder is not private:", info, err)
	}
	c.control.send(c.message("shutdown_request", nil))
	if err := <-c.ended; err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(folder); err == nil {
		t.Error("the kernel's folder is left behind")
	}
}
