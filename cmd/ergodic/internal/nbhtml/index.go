package nbhtml

import (
	"html"
	"html/template"
	"regexp"

	"github.com/ergodic/ergodic/kernel/notebook"
)

// A Group is some notebooks under one heading of the index. The heading may be empty.
type Group struct {
	Heading, About string
	Entries        []Entry
	Unanswered     bool // its exercises are blank on purpose, so they are counted and not marked
}

// Index returns the page that lists the others, under a title and a paragraph.
func (s *Site) Index(title, about string, groups []Group) ([]byte, error) {
	return s.render("index", view{Entry: Entry{Title: title, Summary: about}, Groups: groups})
}

var stillPicture = regexp.MustCompile(`(?s)class="ergodic-(?:chart|picture).*?<img [^>]*?src="(data:image/[^"]+)"`)

// chartIn returns the still picture of the chart that an output shows, or "".
func chartIn(o *notebook.Output) template.URL {
	if found := stillPicture.FindStringSubmatch(o.Data.Text("text/html")); found != nil {
		return template.URL(html.UnescapeString(found[1]))
	}
	return ""
}
