package nbhtml

import (
	"encoding/base64"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// maxPicture is the size of the largest picture file that a page takes into itself.
const maxPicture = 8 << 20

// pictureTypes are the extensions and MIME types of pictures, best first.
var pictureTypes = [][2]string{
	{".svg", "image/svg+xml"}, {".png", "image/png"}, {".jpg", "image/jpeg"}, {".jpeg", "image/jpeg"},
	{".gif", "image/gif"}, {".webp", "image/webp"},
}

// attributes drops those that run scripts, and makes addresses work from the page's folder.
func (f *fragment) attributes(n *html.Node) {
	var kept []html.Attribute
	for _, a := range n.Attr {
		a.Val = f.expand(a.Val, asWritten)
		switch a.Key {
		case "href":
			a.Val = f.link(a.Val)
		case "src":
			a.Val = f.picture(a.Val)
		}
		if !strings.HasPrefix(a.Key, "on") && a.Key != "formaction" && (a.Val != "" || a.Key != "href") {
			kept = append(kept, a)
		}
	}
	n.Attr = kept
}

// link returns where a link should lead from the page, or "" if nowhere: the notebook's
// neighbours are not beside the page unless they are notebooks.
func (f *fragment) link(address string) string {
	u, err := url.Parse(address)
	switch {
	case err != nil || !slices.Contains([]string{"", "http", "https", "mailto"}, u.Scheme):
		return ""
	case u.Scheme != "" || u.Host != "" || u.Path == "":
		return address
	}
	name, ok := f.site.Pages[f.beside(u.Path)]
	if !ok { // a notebook of the same folder may be run into this one later
		name, ok = strings.CutSuffix(path.Clean(u.Path), ".ipynb")
		if !ok || strings.Contains(name, "/") {
			return ""
		}
	}
	return (&url.URL{Path: name + ".html", Fragment: u.Fragment}).String()
}

func (f *fragment) beside(name string) string {
	return filepath.Join(filepath.Dir(f.path), filepath.FromSlash(name))
}

// picture takes an attachment, or a picture file beside the notebook, into the page.
func (f *fragment) picture(address string) string {
	name, err := url.PathUnescape(address)
	if err != nil {
		return address
	}
	if attached, ok := strings.CutPrefix(name, "attachment:"); ok {
		return pictureIn(f.attachments[attached])
	}
	for _, t := range pictureTypes {
		if !strings.EqualFold(path.Ext(name), t[0]) {
			continue
		}
		if info, err := os.Stat(f.beside(name)); err == nil && info.Mode().IsRegular() && info.Size() <= maxPicture {
			if data, err := os.ReadFile(f.beside(name)); err == nil {
				return "data:" + t[1] + ";base64," + base64.StdEncoding.EncodeToString(data)
			}
		}
	}
	return address
}
