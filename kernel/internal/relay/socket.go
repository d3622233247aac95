package relay

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// A connection is the content of a connection file.
type connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

func (c connection) address(port int) string {
	if c.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", c.IP, port)
	}
	return fmt.Sprintf("tcp://%s:%d", c.IP, port)
}

func readConnection(path string) (c connection, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &c)
	}
	switch {
	case err != nil:
	case c.Transport != "tcp" && c.Transport != "ipc" || c.IP == "":
		err = errors.New("it names no address")
	case c.Key != "" && c.Scheme != "hmac-sha256":
		err = fmt.Errorf("its signature scheme is %q, and only hmac-sha256 is known", c.Scheme)
	}
	if err != nil {
		return c, fmt.Errorf("cannot use the connection file %s: %w", path, err)
	}
	return c, nil
}

// A socket sends and receives signed messages.
type socket struct {
	zmq4.Socket
	key     key
	sending sync.Mutex
}

func (s *socket) send(m message) {
	s.sending.Lock()
	defer s.sending.Unlock()
	_ = s.SendMulti(zmq4.NewMsgFrom(s.key.frames(m)...)) // the other side may have gone
}

// each hands over every message that is rightly signed, until the context ends.
func (s *socket) each(ctx context.Context, handle func(message)) {
	for ctx.Err() == nil {
		received, err := s.Recv()
		if err != nil { // one client has gone, and others may come
			time.Sleep(time.Millisecond)
		} else if m, ok := s.key.read(received.Frames); ok {
			handle(m)
		}
	}
}

// A side is the sockets that face Jupyter, or those that face GoNB.
type side struct{ shell, control, stdin, iopub *socket }

func (s side) connect(c connection, connect func(zmq4.Socket, string) error) error {
	for socket, port := range map[*socket]int{s.shell: c.Shell, s.control: c.Control, s.stdin: c.Stdin, s.iopub: c.IOPub} {
		socket.key = key(c.Key)
		if err := connect(socket.Socket, c.address(port)); err != nil {
			return err
		}
	}
	return nil
}

func kernelID(connectionFile string) string {
	name := filepath.Base(connectionFile)
	return strings.TrimPrefix(strings.TrimSuffix(name, ".json"), "kernel-")
}
