package stage

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// letters stands for the contents of all messages.
var letters = store{name: "gp_letters"}

func corresponds(v value) bool { return slices.ContainsFunc(v.kinds, (*model.Species).Corresponds) }

// inStep refuses a use of mail anywhere but in an agent's step, even in init.
func (w *walker) inStep(f frame, at syntax.Span) bool {
	if f.mode == inInit {
		w.report(at, mailOutsideStep, excerpt(at))
	} else if f.mode != inAgent {
		w.refuse(f, at, mailOutsideStep, "%s", excerpt(at))
	}
	return f.mode == inAgent
}

// inbox walks a read of the acting agent's messages.
func (w *walker) inbox(f frame, e *syntax.Expr) value {
	if w.inStep(f, e.Span) {
		if w.receives[f.phase.species] = true; f.self.role != actor {
			w.refuse(f, e.Span, mailOutsideStep, "it reads the inbox of another agent")
		}
		w.replace(e.Span, "world.gp_inbox(gp_tag)")
	}
	v := w.load(letters, listOf(unknownType))
	v.aliases = nil
	return v
}

// post walks the sending of a message. Its recipient may be anywhere.
func (w *walker) post(f frame, s *syntax.Stmt, args []argument) {
	var given [3]*syntax.Expr
	for i, arg := range args {
		if arg.name != "" {
			i = slices.Index([]string{"recipient", "contents", "delay"}, arg.name)
		}
		if i >= 0 && i < len(given) {
			given[i] = arg.value
		}
	}
	if slices.Contains(given[:], nil) {
		w.report(s.Span, notUnderstood, "post takes a recipient, contents and a delay")
		return
	}
	if !w.inStep(f, s.Span) {
		return
	}
	values := w.exprs(f, given[:])
	values[1].aliases = nil // the contents are copied
	w.keep(f, letters, unknownType, given[1], values[1])
	w.sends[f.phase.species] = true
	w.wrap(s.Span, replacement, func(string) string {
		view := struct {
			Recipient, Contents, Delay string
			Whole                      bool // the contents are an int
		}{w.text(given[0].Span), w.text(given[1].Span), w.text(given[2].Span), values[1].typ.Name == "int"}
		var text strings.Builder
		_ = library.ExecuteTemplate(&text, "post.gaml", view) // the tests cover the template, and a Builder cannot fail
		return text.String()
	})
}

// lookahead returns the shortest delay of a species' messages, or 0 if it sends none.
func (w *walker) lookahead(s *model.Species) int {
	if !w.sends[s] {
		return 0
	}
	return max(1, w.declared(s).Lookahead)
}
