package flame

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// maxDepth is how deeply elements may nest. The format itself needs 13.
const maxDepth = 32

// A node is an element. The methods of a nil node act as if it were empty.
type node struct {
	name           string
	line, textLine int
	text           []byte
	children       []*node
}

func (n *node) all(name string) (found []*node) {
	for i := 0; n != nil && i < len(n.children); i++ {
		if n.children[i].name == name {
			found = append(found, n.children[i])
		}
	}
	return found
}

func (n *node) child(name string) *node {
	for i := 0; n != nil && i < len(n.children); i++ {
		if n.children[i].name == name {
			return n.children[i]
		}
	}
	return nil
}

func (n *node) word() string {
	if n == nil {
		return ""
	}
	return strings.TrimSpace(string(n.text))
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']*)["']`)

// toUTF8 follows the declared encoding, unless an editor has plainly saved the file as Unicode
// since. A byte that cannot be read becomes U+FFFD.
func toUTF8(text string) (string, error) {
	match := declaration.FindStringSubmatch(text)
	if match == nil || strings.HasPrefix(strings.ToLower(match[1]), "utf") ||
		utf8.ValidString(text) && strings.ContainsFunc(text, func(r rune) bool { return utf8.RuneLen(r) > 2 }) {
		return strings.ToValidUTF8(text, string(utf8.RuneError)), nil
	}
	encoding, err := htmlindex.Get(match[1])
	if err != nil {
		return "", fmt.Errorf("the encoding %.40q is not known; save the file as UTF-8", match[1])
	}
	return encoding.NewDecoder().String(text)
}

// parseTree returns the root element, or else the line and the cause of the first error.
func parseTree(text string) (root *node, line int, err error) {
	if text, err = toUTF8(text); err != nil {
		return nil, 1, err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for open := []*node{{}}; ; {
		line, _ = decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(open[0].children) == 1 && open[0].children[0].name == "xmodel" {
			return open[0].children[0], 0, nil
		} else if errors.Is(err, io.EOF) {
			return nil, 1, errors.New("the file must have one <xmodel> element, and nothing around it")
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, syntax.Line, fmt.Errorf("%.200s. Within an expression, write < as &lt; and && as and, or put it all in <![CDATA[ ]]>", syntax.Msg)
		} else if err == nil {
			open, err = grow(open, token, line)
		}
		if err != nil {
			return nil, line, err
		}
	}
}

// grow adds a token to the elements that are open.
func grow(open []*node, token xml.Token, line int) ([]*node, error) {
	top := open[len(open)-1]
	switch t := token.(type) {
	case xml.Directive:
		return nil, errors.New("a model may have no DOCTYPE and no entities, since they could read other files or grow without bound")
	case xml.StartElement:
		if len(open) > maxDepth {
			return nil, fmt.Errorf("elements nest more than %d deep", maxDepth)
		}
		for _, a := range t.Attr {
			if len(open) > 1 && a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
				return nil, fmt.Errorf("<%s> takes no attributes; write %s as an element", t.Name.Local, a.Name.Local)
			}
		}
		n := &node{name: t.Name.Local, line: line}
		top.children = append(top.children, n)
		return append(open, n), nil
	case xml.EndElement:
		return open[:len(open)-1], nil
	case xml.CharData:
		if top.text == nil {
			top.textLine = line
		}
		top.text = append(top.text, t...)
	case xml.Comment:
		if top.text != nil {
			top.text = append(top.text, strings.Repeat("\n", strings.Count(string(t), "\n"))...) // so that lines can be counted
		}
	}
	return open, nil
}
