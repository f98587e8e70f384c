package page

import (
	"encoding/base64"
	"mime"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/net/html"

	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// readdress makes the links and pictures in HTML, which were written for the notebook's folder, work from the page's.
func (p prose) readdress(markup string, attachments map[string]ipynb.Bundle) string {
	var result strings.Builder
	for tokens := html.NewTokenizer(strings.NewReader(markup)); ; {
		kind := tokens.Next()
		text := string(tokens.Raw())
		if kind == html.ErrorToken {
			return result.String() + text
		}
		tag := tokens.Token()
		for i, attribute := range tag.Attr {
			switch {
			case attribute.Key == "src" && tag.Data == "img":
				tag.Attr[i].Val = p.image(attribute.Val, attachments)
			case attribute.Key == "src" || attribute.Key == "href":
				tag.Attr[i].Val = p.link(attribute.Val)
			}
			if tag.Attr[i] != attribute {
				text = tag.String()
			}
		}
		result.WriteString(text)
	}
}

// local returns the file that a relative address names, and its fragment.
func (p prose) local(destination string) (file, fragment string, ok bool) {
	link, err := url.Parse(destination)
	if err != nil || link.Scheme != "" || link.Host != "" || link.Path == "" || link.Path[0] == '/' {
		return "", "", false
	}
	if link.Fragment != "" {
		fragment = "#" + link.EscapedFragment()
	}
	return filepath.Join(filepath.Dir(p.source), link.Path), fragment, true
}

// link points at a notebook's page if it has one, and otherwise at the file that the author meant.
func (p prose) link(destination string) string {
	file, fragment, ok := p.local(destination)
	if !ok {
		return destination
	}
	if name, ok := p.site.Pages[file]; ok {
		return address(p.folder, filepath.Join(p.site.Folder, name+".html")) + fragment
	}
	if stem, ok := strings.CutSuffix(file, ipynb.Extension); ok {
		earlier := address(filepath.Dir(p.source), stem+".html")
		if name, err := url.PathUnescape(earlier); err == nil {
			if _, err := os.Stat(filepath.Join(p.folder, name)); err == nil {
				return earlier + fragment
			}
		}
	}
	return address(p.folder, file) + fragment
}

// image puts an attached or local picture into the page itself.
func (p prose) image(destination string, attachments map[string]ipynb.Bundle) string {
	if name, ok := strings.CutPrefix(destination, "attachment:"); ok {
		name, _ = url.PathUnescape(name)
		if image, ok := imageAddress(attachments[name]); ok {
			return image
		}
	}
	if file, _, ok := p.local(destination); ok {
		mediaType := mime.TypeByExtension(filepath.Ext(file))
		if contents, err := os.ReadFile(file); err == nil && strings.HasPrefix(mediaType, "image/") {
			return "data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(contents)
		}
	}
	return p.link(destination)
}
