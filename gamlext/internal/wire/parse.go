// Package wire moves values in and out of GAMA with every bit intact.
//
// GAMA's JSON keeps 8 decimals of a float, and to_gaml keeps 17, which is too
// few below 0.1. Only string(x) and the coordinates of a point keep them all. So
// a value leaves as to_gaml of nested lists that hold nothing but nil, bools,
// ints, texts and points. It enters as JSON, which GAMA reads exactly.
package wire

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

// maxDepth is how deeply the lists of a message may nest.
const maxDepth = 200

// Parse reads what GAMA's to_gaml wrote.
func Parse(text string) (lp.Value, error) {
	p := parser{rest: text}
	v, ok := p.value(0)
	if !ok || p.rest != "" {
		return v, fmt.Errorf("cannot read GAMA's message at byte %d: %.40q", len(text)-len(p.rest), p.rest)
	}
	return v, nil
}

type parser struct{ rest string }

func (p *parser) accept(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

func (p *parser) value(depth int) (lp.Value, bool) {
	switch {
	case p.accept("["):
		return p.list(depth + 1)
	case p.accept("{"):
		return p.point()
	case p.accept("'"):
		return p.text()
	case p.accept("nil"):
		return lp.Value{}, true
	case p.accept("true"):
		return lp.Bool(true), true
	case p.accept("false"):
		return lp.Bool(false), true
	}
	n, err := strconv.Atoi(p.word())
	return lp.Int(n), err == nil
}

func (p *parser) word() string {
	end := strings.IndexAny(p.rest, ",]}")
	if end < 0 {
		end = len(p.rest)
	}
	word := p.rest[:end]
	p.rest = p.rest[end:]
	return word
}

func (p *parser) list(depth int) (lp.Value, bool) {
	list := lp.List()
	for !p.accept("]") {
		if depth > maxDepth || len(list.Items) > 0 && !p.accept(",") {
			return list, false
		}
		item, ok := p.value(depth)
		if !ok {
			return list, false
		}
		list.Items = append(list.Items, item)
	}
	return list, true
}

func (p *parser) point() (lp.Value, bool) {
	var c [3]float64
	for i, after := range []string{",", ",", "}"} {
		var err error
		if c[i], err = strconv.ParseFloat(p.word(), 64); err != nil || !p.accept(after) {
			return lp.Value{}, false
		}
	}
	return lp.XYZ(c[0], c[1], c[2]), true
}

// text undoes GAMA's escapes, which are a backslash before a quote or a backslash.
func (p *parser) text() (lp.Value, bool) {
	var start []byte
	for {
		i := strings.IndexAny(p.rest, `'\`)
		switch {
		case i < 0 || p.rest[i] == '\\' && i+1 == len(p.rest):
			return lp.Value{}, false
		case p.rest[i] == '\'':
			text := string(start) + p.rest[:i]
			p.rest = p.rest[i+1:]
			return lp.Text(text), true
		}
		start, p.rest = append(append(start, p.rest[:i]...), p.rest[i+1]), p.rest[i+2:]
	}
}
