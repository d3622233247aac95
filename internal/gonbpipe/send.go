package gonbpipe

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"
)

// patience is how long to wait for a kernel that does not confirm an output.
const patience = 10 * time.Second

// Available reports whether the program is a cell of a notebook.
func Available() bool { return os.Getenv(PipeVariable) != "" }

// Send shows messages in the notebook, and returns once the kernel has taken them. It reports whether it could.
// No message of another goroutine comes between them.
func Send(messages ...Message) bool { return Available() && kernel.send(messages) }

// connection is the program's link to the kernel, opened at the first output.
type connection struct {
	mu      sync.Mutex
	pipe    *os.File
	buffer  bytes.Buffer
	encoder *gob.Encoder
	confirm func() error // returns once the kernel has published all that was sent
	broken  bool
}

var kernel connection

// send reports whether the messages went to the kernel.
func (c *connection) send(messages []Message) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.broken {
		return false
	}
	var err error
	if c.pipe == nil {
		err = c.open()
	}
	for _, m := range messages {
		if err == nil {
			err = c.write(m, false)
		}
	}
	if err != nil {
		c.broken = true
		fmt.Fprintf(os.Stderr, "display: cannot reach the notebook, so output is plain text: %v\n", err)
		return false
	}
	if c.confirm != nil {
		if err := c.confirm(); err != nil {
			c.confirm = nil
			fmt.Fprintf(os.Stderr, "display: the notebook does not confirm output, so the last of it may be lost: %v\n", err)
		}
	}
	return true
}

func (c *connection) open() (err error) {
	c.pipe, err = os.OpenFile(os.Getenv(PipeVariable), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	c.encoder = gob.NewEncoder(&c.buffer)
	if !register(gonbTypes+"CommValue", commValue{}) {
		gob.RegisterName(standInTypes+"CommSubscription", subscription{})
		c.confirm = c.confirmByDraining
	} else if path := os.Getenv(BackPipeVariable); path != "" {
		c.confirm = c.handshake(path)
	}
	return nil
}

// register reports whether the name was free, which it is unless gonbui is linked.
func register(name string, value any) (ok bool) {
	defer func() { ok = recover() == nil }()
	gob.RegisterName(name, value)
	return true
}

// write sends a message in a single write.
func (c *connection) write(m Message, standIn bool) error {
	c.buffer.Reset()
	if err := c.encoder.Encode(m); err != nil {
		return err
	}
	encoded := c.buffer.Bytes()
	if standIn {
		encoded = bytes.ReplaceAll(encoded, []byte(standInTypes), []byte(gonbTypes))
	}
	_, err := c.pipe.Write(encoded)
	return err
}

// handshake asks the kernel for an acknowledgement and waits for it. The kernel
// takes messages in order, so by then it has published the earlier ones.
func (c *connection) handshake(path string) func() error {
	acknowledged := make(chan struct{}, 1)
	go func() {
		defer close(acknowledged)
		back, err := os.Open(path)
		if err != nil {
			return
		}
		defer back.Close()
		for decoder := gob.NewDecoder(back); ; {
			var reply commValue
			if decoder.Decode(&reply) != nil {
				return
			}
			if reply.Address == syncAck {
				acknowledged <- struct{}{}
			}
		}
	}()
	id := 0
	return func() error {
		id++
		request := commValue{Address: syncRequest, Value: id}
		if err := c.write(Message{Data: Bundle{commValueKey: request}}, false); err != nil {
			return err
		}
		select {
		case _, open := <-acknowledged:
			if !open {
				return errors.New("its reply pipe is closed")
			}
			return nil
		case <-time.After(patience):
			return errors.New("no reply")
		}
	}
}

// confirmByDraining serves beside gonbui, which owns the reply pipe. Once the
// kernel has read the output, it is sent a message that does nothing. It reads
// that only after it has published the output.
func (c *connection) confirmByDraining() error {
	if err := c.drain(); err != nil {
		return err
	}
	nothing := subscription{Address: "#ergodic/none", Unsubscribe: true}
	if err := c.write(Message{Data: Bundle{subscribeKey: nothing}}, true); err != nil {
		return err
	}
	return c.drain()
}

func (c *connection) drain() error {
	for start := time.Now(); time.Since(start) < patience; time.Sleep(200 * time.Microsecond) {
		if n, err := unread(c.pipe.Name()); n == 0 || err != nil {
			return err
		}
	}
	return errors.New("it has stopped reading")
}
