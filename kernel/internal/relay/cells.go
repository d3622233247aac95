package relay

import (
	"strings"
	"unicode/utf16"

	cellprep "github.com/ergodic/ergodic/kernel/rewrite"
)

// handlers take the requests that hold a cell, one at a time.
var handlers = map[string]func(*relay, message){
	"execute_request":  (*relay).execute,
	"complete_request": (*relay).lookUp,
	"inspect_request":  (*relay).lookUp,
}

// execute has GoNB run a cell. A plain one goes as its declarations and a main function.
func (r *relay) execute(request message) {
	code := strings.ReplaceAll(request.text("code"), "\r\n", "\n")
	if counts, _ := request.content()["store_history"].(bool); counts {
		r.count++
	}
	r.cells[r.count] = code
	number := max(r.count, 1)
	text := cellprep.ReadText(code)
	outcome := outcome{relay: r, original: request, syntax: text.Syntax(number)}

	forGoNB := code
	switch {
	case text.IsPlain && outcome.syntax != nil:
		forGoNB = "" // the cell still takes its number
	case text.IsPlain:
		main, _ := text.Main(number)
		forGoNB = text.ForGoNB() + main
	}
	r.folder.TakeDeclarations()
	_ = r.folder.Write(cellprep.CellFile, code) // without it, the cell lacks only some warnings

	reply, idle := r.ask(request.with(map[string]any{"code": forGoNB}), outcome.publish)
	failed := reply.text("status") != "ok" || text.IsPlain && outcome.syntax != nil
	if declarations := r.folder.TakeDeclarations(); declarations != "" && !failed {
		reply, failed = r.declare(request, declarations, reply)
	}
	r.jupyter.shell.send(outcome.finish(reply, idle, failed))
	r.jupyter.iopub.send(idle)
}

// declare has GoNB remember the variables that a cell has kept. From then on they are like any other to %ls, %rm, %reset and Tab.
// It returns the reply that the cell should have.
func (r *relay) declare(request message, declarations string, cellsReply message) (reply message, failed bool) {
	code := declarations + "func main() { " + cellprep.OnlyDeclares + " }"
	silent := request.as("execute_request", "relay", map[string]any{"code": code, "silent": true, "store_history": false, "allow_stdin": false})
	if reply, _ := r.ask(silent, func(message) {}); reply.text("status") != "ok" {
		return cellsReply.with(map[string]any{"traceback": []string{"The cell's variables cannot be kept: " + reply.text("evalue")}}), true
	}
	r.folder.RemoveReplaced(declarations)
	return cellsReply, false
}

// lookUp serves Tab and Shift+Tab. In a plain cell, it moves the cursor to where the statements are for GoNB, and back.
func (r *relay) lookUp(request message) {
	text := cellprep.ReadText(request.text("code"))
	shift := 0
	if text.IsPlain {
		above := text.ForGoNB()
		main, start := text.Main(1)
		cursor := request.number("cursor_pos")
		if !isInside(above, cursor) {
			shift = len(utf16.Encode([]rune(above))) + start
		}
		request = request.with(map[string]any{"code": above + main, "cursor_pos": cursor + shift})
	}
	reply, idle := r.ask(request, r.jupyter.iopub.send)
	if reply.kind == "complete_reply" && shift > 0 {
		reply = reply.with(map[string]any{"cursor_start": reply.number("cursor_start") - shift, "cursor_end": reply.number("cursor_end") - shift})
	}
	r.jupyter.shell.send(reply)
	r.jupyter.iopub.send(idle)
}

// isInside reports whether a layer of a cell has a character just before or just after the cursor.
func isInside(layer string, cursor int) bool {
	units := utf16.Encode([]rune(layer))
	from := min(max(cursor-1, 0), len(units))
	return strings.TrimSpace(string(utf16.Decode(units[from:min(from+2, len(units))]))) != ""
}
