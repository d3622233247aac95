// Package gonbpipe is GoNB's transport: the named pipe on which a cell's program sends its rich output
// to the kernel. The library sends on it, and "ergodic run" receives as the kernel would.
//
// The pipe carries one gob stream. gob matches fields by name, so the types here stand in for GoNB's own.
// All of them are named types of this package: a program that also uses GoNB's gonbui has two encoders on
// the one pipe, and a type that both of them sent would be defined twice.
package gonbpipe

// The environment variables that name the two pipes.
const (
	PipeVariable     = "GONB_PIPE"
	BackPipeVariable = "GONB_PIPE_BACK"
)

// A Bundle holds values by their MIME type, or by another key.
type Bundle map[string]any

// A Message is one output.
type Message struct {
	Data      Bundle
	Metadata  Bundle
	DisplayID string // if set, the output replaces the last one that had the same ID
}

// A commValue is a request to the kernel, or its answer.
type commValue struct {
	Address string
	Request bool
	Value   any
}

type subscription struct {
	Address     string
	Unsubscribe bool
}

// The keys of Data under which a message is for the kernel, and is no output.
const (
	commValueKey = "gonb/comm_value"
	subscribeKey = "gonb/comm_subscribe"
	inputKey     = "gonb/jupyter_input"
)

// The addresses of the handshake by which a program learns that its output has been published.
const (
	syncRequest = "#gonbui/sync"
	syncAck     = "#gonbui/sync_ack"
)

// A value inside an interface travels under a registered name, which must be GoNB's. Registering that
// name beside gonbui panics, so there we register one of the same length, and put GoNB's into the encoded bytes.
const (
	gonbTypes    = "github.com/janpfeifer/gonb/gonbui/protocol."
	standInTypes = "ergodic/display/stand-in/for/gonb/protocol."
)
