package nbhtml

import (
	"html"
	"html/template"
	"regexp"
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

var stillPicture = regexp.MustCompile(`(?s)class="ergodic-chart.*?<img [^>]*?src="(data:image/[^"]+)"`)

// chartIn returns the still picture of the chart that an output shows, or "".
func chartIn(output template.HTML) template.URL {
	if found := stillPicture.FindStringSubmatch(string(output)); found != nil {
		return template.URL(html.UnescapeString(found[1]))
	}
	return ""
}
