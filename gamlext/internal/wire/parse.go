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

type parser struct {
	rest string
	open []lp.Value // the items so far of the lists that have not ended
	// A message has many short lists, which are cut from longer ones. Points outlast lists, so they have their own.
	lists, points []lp.Value
}

// keep copies items into the room that is left, or into more.
func (p *parser) keep(room *[]lp.Value, items []lp.Value) []lp.Value {
	if len(items) > len(*room) {
		*room = make([]lp.Value, len(items)+min(256, len(p.rest)/16))
	}
	kept := (*room)[:len(items):len(items)]
	*room = (*room)[copy(kept, items):]
	return kept
}

func (p *parser) accept(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

func (p *parser) value(depth int) (lp.Value, bool) {
	switch {
	case p.rest != "" && p.rest[0] >= '0' && p.rest[0] <= '9':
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
	end := 0
	for end < len(p.rest) && p.rest[end] != ',' && p.rest[end] != ']' && p.rest[end] != '}' {
		end++
	}
	word := p.rest[:end]
	p.rest = p.rest[end:]
	return word
}

func (p *parser) list(depth int) (lp.Value, bool) {
	list, first := lp.List(), len(p.open)
	for !p.accept("]") {
		if depth > maxDepth || len(p.open) > first && !p.accept(",") {
			return list, false
		}
		item, ok := p.value(depth)
		if !ok {
			return list, false
		}
		p.open = append(p.open, item)
	}
	if len(p.open) > first {
		list.Items, p.open = p.keep(&p.lists, p.open[first:]), p.open[:first]
	}
	return list, true
}

func (p *parser) point() (lp.Value, bool) {
	var coordinates [3]lp.Value
	for i, after := range []string{",", ",", "}"} {
		x, err := strconv.ParseFloat(p.word(), 64)
		if coordinates[i] = lp.Float(x); err != nil || !p.accept(after) {
			return lp.Value{}, false
		}
	}
	return lp.Value{Kind: lp.KindPoint, Items: p.keep(&p.points, coordinates[:])}, true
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
