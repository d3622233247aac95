// Ergodic runs demography notebooks and analyses populations from the command line.
//
// Usage:
//
//	ergodic <command> [arguments]
//
// Run "ergodic help" for the commands, and "ergodic <command> -h" for the flags of one.
// The exit status is 0 on success, 1 on failure, 2 for a mistake in the arguments and
// 130 after Ctrl-C.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// A command is one word after "ergodic". Each registers itself in an init function.
type command struct {
	summary string
	run     func(ctx context.Context, args []string, stdout, stderr io.Writer) error
}

var commands = map[string]command{}

// A usageError is a mistake in the arguments, as opposed to a failure of the work.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// A helpRequest carries the text that -h asked for.
type helpRequest string

func (h helpRequest) Error() string { return string(h) }
func (h helpRequest) Unwrap() error { return flag.ErrHelp }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// With a handler, a closed pipe ("ergodic run | head") is a write error and not a
	// sudden death that would skip the cleaning up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	status := dispatch(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// dispatch runs the command that args name and returns the exit status.
func dispatch(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		say(stderr, "%s", overview())
		return 2
	}
	name, args := args[0], args[1:]
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, name) {
		if len(args) == 0 {
			say(stdout, "%s", overview())
			return 0
		}
		name, args = args[0], []string{"-h"}
	}
	if name == "--version" {
		name = "version"
	}
	cmd, ok := commands[name]
	if !ok {
		say(stderr, "ergodic: there is no command %q\n\n%s", name, overview())
		return 2
	}
	err := cmd.run(ctx, args, stdout, stderr)
	var help helpRequest
	switch {
	case err == nil:
		return 0
	case errors.As(err, &help):
		say(stdout, "%s", help)
		return 0
	case errors.As(err, new(usageError)):
		say(stderr, "ergodic %s: %v\nRun \"ergodic %s -h\" for its arguments.\n", name, err, name)
		return 2
	case ctx.Err() != nil:
		say(stderr, "ergodic %s: interrupted\n", name)
		return 130
	}
	say(stderr, "ergodic %s: %v\n", name, err)
	return 1
}

func overview() string {
	var b strings.Builder
	b.WriteString("Ergodic shows how populations converge to their stable age structure.\n\n")
	b.WriteString("Usage: ergodic <command> [arguments]\n\n")
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		fmt.Fprintf(&b, "  %-9s %s\n", name, commands[name].summary)
	}
	b.WriteString("\nRun \"ergodic <command> -h\" for a command's arguments.\n")
	return b.String()
}

// parseFlags parses args, in which flags may follow file names, and returns the names.
// Everything after "--" is a name. A command returns the error as it is: dispatch prints
// the help for -h (whatever fs.Usage writes to fs.Output) or the mistake.
func parseFlags(fs *flag.FlagSet, args []string) ([]string, error) {
	var help strings.Builder
	fs.Init(fs.Name(), flag.ContinueOnError)
	fs.SetOutput(&help)
	var names []string
	for {
		err := fs.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			return nil, helpRequest(help.String())
		}
		if err != nil {
			return nil, usageError{err}
		}
		rest := fs.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(names, rest...), nil
		}
		names = append(names, rest[0])
		args = rest[1:]
	}
}

// say writes a message for the user; there is nowhere to report a failure to do so.
func say(w io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(w, format, args...)
}
