package stage

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// An editor holds changes to spans of source, which may nest. An edit is a
// function, called only once the last walk is over.
type editor struct {
	edits map[syntax.Span][]edit
	order map[*syntax.Source][]syntax.Span // sorted by start, outer before inner
}

// A layer orders the edits of one span, innermost first. Each holds one edit.
type layer uint8

const (
	replacement layer = iota
	guarding
	bookkeeping
	labelling
)

type edit struct {
	layer layer
	apply func(inner string) string
}

func (e *editor) wrap(at syntax.Span, l layer, apply func(inner string) string) {
	if e.edits == nil {
		e.edits = map[syntax.Span][]edit{}
	}
	edits := slices.DeleteFunc(e.edits[at], func(old edit) bool { return old.layer == l })
	e.edits[at], e.order = append(edits, edit{l, apply}), nil
}

func (e *editor) replace(at syntax.Span, text string) {
	e.wrap(at, replacement, func(string) string { return text })
}

// text returns a span with its edits.
func (e *editor) text(at syntax.Span) string { return e.textBelow(at, labelling+1) }

// textBelow leaves out the span's own edits from a layer outwards.
func (e *editor) textBelow(at syntax.Span, limit layer) string {
	text := e.inside(at)
	for _, edit := range slices.SortedFunc(slices.Values(e.edits[at]), func(a, b edit) int { return cmp.Compare(a.layer, b.layer) }) {
		if edit.layer < limit {
			text = edit.apply(text)
		}
	}
	return text
}

// inside returns a span with the edits of its parts.
func (e *editor) inside(at syntax.Span) string {
	var b strings.Builder
	spans, done := e.sorted(at.Source), at.Start
	first, _ := slices.BinarySearchFunc(spans, at.Start, func(s syntax.Span, start int) int { return s.Start - start })
	for _, span := range spans[first:] {
		if span.Start >= at.End {
			break
		}
		if span != at && span.Start >= done && at.Contains(span) {
			b.WriteString(at.Source.Text[done:span.Start] + e.text(span))
			done = span.End
		}
	}
	return b.String() + at.Source.Text[done:at.End]
}

func (e *editor) sorted(source *syntax.Source) []syntax.Span {
	if e.order == nil {
		e.order = map[*syntax.Source][]syntax.Span{}
		for span := range e.edits {
			e.order[span.Source] = append(e.order[span.Source], span)
		}
		for _, spans := range e.order {
			slices.SortFunc(spans, func(a, b syntax.Span) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
		}
	}
	return e.order[source]
}
