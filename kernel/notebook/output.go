package notebook

import (
	"encoding/json"
	"slices"
	"strings"
)

// An Output is one thing that a cell printed, showed or failed with.
type Output struct {
	Type string `json:"output_type"` // "stream", "display_data", "execute_result" or "error"

	Stream string `json:"name"` // "stdout" or "stderr"
	Text   Text   `json:"text"`

	Data     Bundle         `json:"data"`
	Metadata map[string]any `json:"metadata"`

	ErrorName string   `json:"ename"`
	Error     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

func (o *Output) fields(count int) map[string]any {
	switch o.Type {
	case "stream":
		return map[string]any{"output_type": o.Type, "name": o.Stream, "text": o.Text.lines()}
	case "error":
		return map[string]any{"output_type": o.Type, "ename": o.ErrorName, "evalue": o.Error, "traceback": append([]string{}, o.Traceback...)}
	}
	data := map[string]any{}
	for mime, value := range o.Data {
		data[mime] = value
		if strings.HasPrefix(mime, "text/") || mime == "image/svg+xml" || mime == "application/javascript" {
			data[mime] = Text(o.Data.Text(mime)).lines()
		}
	}
	fields := map[string]any{"output_type": o.Type, "data": data, "metadata": orEmpty(o.Metadata)}
	if o.Type == "execute_result" {
		fields["execution_count"] = count
	}
	return fields
}

// A Bundle holds one thing in several forms, by MIME type. Pictures are in base64.
type Bundle map[string]any

// Text returns the form with the given MIME type, or "".
func (b Bundle) Text(mime string) string {
	if lines, ok := b[mime].([]any); ok {
		var text strings.Builder
		for _, line := range lines {
			s, _ := line.(string)
			text.WriteString(s)
		}
		return text.String()
	}
	text, _ := b[mime].(string)
	return text
}

// Text is a string that a notebook may store as a list of lines.
type Text string

// UnmarshalJSON accepts a string or a list of them.
func (t *Text) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) != nil {
		return json.Unmarshal(data, (*string)(t))
	}
	*t = Text(strings.Join(lines, ""))
	return nil
}

func (t Text) lines() []string {
	return slices.AppendSeq([]string{}, strings.Lines(string(t)))
}
