package host

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/relay"
	"github.com/ergodic/ergodic/kernel/internal/source"
	"github.com/ergodic/ergodic/kernel/internal/standin"
)

// place returns a cell as Go in which GoNB can look up the cursor, and the index of the cursor in that.
func place(code string, cursor int) (text string, at int, isInGo bool) {
	before := strings.ReplaceAll(code[:cursor], "\r\n", "\n")
	line := strings.Count(before, "\n")
	column := len(before) - strings.LastIndex(before, "\n") - 1
	return source.Read(0, code).At(line, column)
}

// Complete serves Tab.
func (h *host) Complete(ctx context.Context, t *relay.Turn, code string, cursor int) (matches []string, replaced int) {
	text, at, isInGo := place(code, cursor)
	if !isInGo {
		return nil, 0
	}
	defer h.answering(h.lookUpAnswerer(ctx, false))()
	reply := t.Ask(ctx, gonb.CompleteRequest(text, at), nil)
	return slices.DeleteFunc(reply.Matches, isGenerated), reply.Replaced
}

func isGenerated(name string) bool { return strings.HasPrefix(name, "ergodic_") }

// Inspect serves Shift+Tab, and Contextual Help.
func (h *host) Inspect(ctx context.Context, t *relay.Turn, code string, cursor int) map[string]any {
	text, at, isInGo := place(code, cursor)
	if !isInGo {
		return t.Ask(ctx, gonb.HelpRequest(), nil).Data
	}
	request := gonb.InspectRequest(text, at)
	if request == nil {
		return nil
	}
	defer h.answering(h.lookUpAnswerer(ctx, false))()
	if data := t.Ask(ctx, request, nil).Data; gonb.IsHelp(data) {
		return data
	}
	return nil
}

// lookUpAnswerer answers the stand-ins while GoNB composes a program of its own.
func (h *host) lookUpAnswerer(ctx context.Context, mayDownload bool) answerer {
	return func(m standin.Message) standin.Answer {
		settings := kernel.Settings{Dir: m.Dir, Env: m.Env}
		switch m.Step {
		case gonb.MendImports:
			return standin.Answer{RunReal: h.mendImports(ctx, settings, m.File) != nil}
		case gonb.Get: // which would ask the network about every dependency
			return standin.Answer{RunReal: mayDownload && h.session.IsMissingPackages(ctx, settings)}
		}
		return standin.Answer{RunReal: true}
	}
}

func (h *host) mendImports(ctx context.Context, settings kernel.Settings, path string) error {
	code, err := os.ReadFile(path)
	if err == nil {
		code, err = h.session.Imports(ctx, settings, code)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, code, 0o600)
}
