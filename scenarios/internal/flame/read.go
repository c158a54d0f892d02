package flame

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// format is the version of a file, which need not say so.
const format = "1"

// The limits of a model.
const (
	maxAgents = 5_000_000
	maxNames  = 1000 // of each kind: classes, functions, messages, a record's variables and a species' states
	maxID     = math.MaxInt32
)

// A reader builds a model from its elements.
type reader struct {
	*model
	problems
	machine *machine
}

// read checks a file. given has values for its constants.
func read(path, text string, given []lp.Named) (*machine, error) {
	m := &machine{model: &model{path: path}, env: map[string]any{"pi": math.Pi}}
	r := &reader{m.model, problems{path: path}, m}
	root, line, err := parseTree(text)
	if err != nil {
		r.add(line, "%v", err)
	} else if n := root.child("format"); n != nil && n.word() != format {
		r.add(n.line, "format %.20s needs a newer gamapar; this one reads format %s", n.word(), format)
	} else if c := findC(root); c != nil {
		r.add(c.line, inC)
	} else {
		r.checkShape(root)
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	environment := root.child("environment")
	r.readVariables(&r.constants, environment.child("constants"), func(slot int, value any) {
		r.constants.defaults[slot], m.env[r.constants.names[slot]] = value, value
		if i := slices.IndexFunc(given, func(g lp.Named) bool { return g.Name == r.constants.names[slot] }); i >= 0 {
			if v, bad := given[i].Value.As(r.constants.kinds[slot]); bad != nil {
				err = cmp.Or[error](err, &lp.ParameterError{Name: given[i].Name, Err: bad})
			} else {
				r.constants.defaults[slot], m.env[given[i].Name] = fromValue(v), fromValue(v)
			}
		}
	})
	for _, g := range given {
		if r.constants.slot(g.Name) < 0 {
			err = cmp.Or[error](err, &lp.UnknownNameError{Kind: "parameter", Name: g.Name, Known: r.constants.names})
		}
	}
	r.cycles, r.countEvery = r.whole(environment.child("cycles"), 100, 0, forever), r.whole(environment.child("countEvery"), 1, 1, forever)
	for _, n := range r.some(root.child("messages"), "message") {
		r.readMessage(n)
	}
	for _, n := range r.some(root.child("agents"), "agentClass") {
		r.readClass(n)
	}
	if len(r.classes) == 0 {
		r.add(root.child("agents").line, "<agents> needs an <agentClass>")
	}
	r.link()
	return m, cmp.Or(r.err(), err)
}

// some returns the items of a list, or reports that there are too many.
func (r *reader) some(list *node, name string) []*node {
	items := list.all(name)
	if len(items) > maxNames {
		r.add(items[maxNames].line, "<%s> has more than %d entries", list.name, maxNames)
		return nil
	}
	return items
}

var nameForm = regexp.MustCompile(`^\pL[\pL\d_]{0,63}$`)

func (r *reader) name(n *node) string {
	name := n.child("name").word()
	if !nameForm.MatchString(name) {
		r.add(n.child("name").line, "%.80q is no name: that is a letter, and then up to 63 letters, digits and _", name)
	}
	return name
}

// unique reports whether an item's name is the first of its kind.
func (r *reader) unique(seen map[string]int, n *node) bool {
	name := r.name(n)
	if first := seen[name]; first > 0 {
		r.add(n.line, "the %s %q is already given on line %d", n.name, name, first)
		return false
	}
	seen[name] = n.line
	return true
}

// whole reads a whole number, which may be an expression of the constants.
func (r *reader) whole(n *node, otherwise, least, most int) int {
	if n == nil {
		return otherwise
	}
	value, ok := r.constant(n, lp.KindInt).(int)
	if ok && (value < least || value > most) {
		r.add(n.line, "<%s> is %d; it must be from %d to %d", n.name, value, least, most)
	} else if ok {
		return value
	}
	return otherwise
}

var typeNames = map[string]lp.Kind{"int": lp.KindInt, "float": lp.KindFloat, "double": lp.KindFloat, "bool": lp.KindBool, "string": lp.KindText}

var zero = map[lp.Kind]any{lp.KindInt: 0, lp.KindFloat: 0.0, lp.KindBool: false, lp.KindText: ""}

// readVariables adds variables to a record, which may have them already, and passes on their values.
func (r *reader) readVariables(into *record, list *node, set func(slot int, value any)) {
	seen := map[string]int{}
	for _, n := range r.some(list, "variable") {
		name, kind := n.child("name").word(), typeNames[n.child("type").word()]
		slot := into.slot(name)
		switch {
		case !r.unique(seen, n):
			continue
		case kind == lp.KindNil:
			r.unknown(n.child("type").line, "type", n.child("type").word(), slices.Sorted(maps.Keys(typeNames)))
			kind = lp.KindFloat
		case (name == "x" || name == "y") && kind != lp.KindInt && kind != lp.KindFloat:
			r.add(n.line, "x and y are a position, so they must be numbers")
		case slot >= 0 && into.kinds[slot] != kind:
			r.add(n.line, "%s has another type in an earlier class of this name", name)
			continue
		case slot < 0:
			r.checkFree(n.line, name, list.name != "variables")
		}
		if slot < 0 {
			slot = into.add(name, kind, zero[kind])
		}
		value := zero[kind]
		if given := n.child("value"); kind == lp.KindText && given != nil {
			value = given.word()
		} else if given != nil {
			value = cmp.Or(r.constant(given, kind), value)
		}
		set(slot, value)
	}
}

// checkFree reports a name that an expression could not tell from another. inScope is false for
// the variables of a message, which stand only after a dot.
func (r *reader) checkFree(line int, name string, inScope bool) {
	if name == "sender" || inScope && (slices.Contains(reserved, name) || functions[name] != nil) {
		r.add(line, "the name %s has a meaning of its own; choose another", name)
	} else if inScope && (r.constants.slot(name) >= 0 || r.board(name) != nil) {
		r.add(line, "%s is already the name of a constant or a message", name)
	}
}

func (m *model) board(name string) *board {
	if i := slices.IndexFunc(m.boards, func(b *board) bool { return b.name == name }); i >= 0 {
		return m.boards[i]
	}
	return nil
}

func (r *reader) readMessage(n *node) {
	b := &board{name: r.name(n), number: len(r.boards)}
	r.checkFree(n.line, b.name, true)
	r.readVariables(&b.record, n.child("variables"), func(slot int, value any) { b.defaults[slot] = value })
	for _, axis := range []string{"x", "y"} {
		if b.slot(axis) < 0 {
			b.add(axis, lp.KindFloat, 0.0)
		}
	}
	b.x, b.y = b.slot("x"), b.slot("y")
	r.boards = append(r.boards, b)
}
