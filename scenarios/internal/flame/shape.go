package flame

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gamapar/gamapar/lp"
)

// shapes has the children of each element that has any, as xmodel.xsd does. A ! marks one that
// must be there, and a * one that may repeat.
var shapes = map[string]string{
	"xmodel":      "format name version author description environment agents! messages",
	"environment": "constants cycles countEvery",
	"constants":   "variable*", "memory": "variable*", "variables": "variable*",
	"variable":   "type! name! value description",
	"agents":     "agentClass*",
	"agentClass": "name! description number startID groupID memory initFunction states functions exception",
	"exception":  "xagent*",
	"xagent":     "ID! description memory initFunction states functions",
	"states":     "state*",
	"state":      "name! description maintain",
	"functions":  "function*",
	"function":   "name! description currentState! currentStateCount nextState readonly condition inputs body outputs",
	"inputs":     "input*",
	"input":      "messageName! filter",
	"filter":     "from range condition",
	"outputs":    "output*",
	"output":     "messageName! condition to body",
	"messages":   "message*",
	"message":    "name! description variables",
}

const inC = "this is a FLAME model whose functions are in C, which gamapar does not compile or run. " +
	"Write each function as assignments in its <body>, and its <condition> as an expression: see docs/state-machines.md"

// remedies are for the elements of FLAME that this format lacks.
var remedies = map[string]string{
	"xagent": "describe the agents by an <agentClass> with a <number>",
	"models": "put the whole model in one file",
	"lhs":    "write the condition as one expression", "not": "write the condition as one expression", "time": "use <currentStateCount>",
	"sort": "use sortBy in the body", "random": "use pick in the body",
	"dataTypes": "give each field a variable of its own", "timeUnits": "use constants",
}

var cFile = regexp.MustCompile(`^[\w./\\ -]+\.(c|cu|cpp)$`)

// findC returns an element that points at C code, or nil.
func findC(n *node) *node {
	if n.name == "functionFiles" || (n.name == "file" || n.name == "body" || n.name == "initFunction") && cFile.MatchString(n.word()) {
		return n
	}
	for _, child := range n.children {
		if found := findC(child); found != nil {
			return found
		}
	}
	return nil
}

// checkShape reports the elements that are unknown, missing or given twice.
func (p *problems) checkShape(n *node) {
	if n.name == "description" || n.name == "author" {
		return
	}
	rules := strings.Fields(shapes[n.name])
	if bytes.ContainsRune(n.text, utf8.RuneError) {
		p.add(n.line, `this is in a legacy code page; save the file as UTF-8, or name the page in its first line, as in <?xml version="1.0" encoding="GBK"?>`)
	} else if len(rules) > 0 && n.word() != "" {
		p.add(n.line, "<%s> takes elements, not the text %.40q; it may have %s", n.name, n.word(), strings.NewReplacer("!", "", "*", "", " ", ", ").Replace(shapes[n.name]))
	}
	var known []string
	for _, rule := range rules {
		name := strings.TrimRight(rule, "!*")
		known = append(known, name)
		if found := n.all(name); len(found) > 1 && !strings.HasSuffix(rule, "*") {
			p.add(found[1].line, "<%s> is already given on line %d", name, found[0].line)
		} else if len(found) == 0 && strings.HasSuffix(rule, "!") {
			p.add(n.line, "<%s> needs a <%s>", n.name, name)
		}
	}
	for _, child := range n.children {
		switch {
		case p.full():
		case slices.Contains(known, child.name):
			p.checkShape(child)
		case remedies[child.name] != "":
			p.add(child.line, "FLAME's <%s> is not supported here; %s", child.name, remedies[child.name])
		default:
			p.unknown(child.line, "element", child.name, known)
		}
	}
}

// problems gathers what is wrong with a file.
type problems struct {
	path string
	list []problem
}

type problem struct {
	line int
	text string
}

const maxProblems = 30

func (p *problems) full() bool { return len(p.list) >= maxProblems }

func (p *problems) add(line int, format string, args ...any) {
	if next := (problem{line, fmt.Sprintf(format, args...)}); !p.full() && !slices.Contains(p.list, next) {
		p.list = append(p.list, next)
	}
}

func (p *problems) unknown(line int, kind, name string, known []string) {
	if !p.full() {
		p.add(line, "%v", &lp.UnknownNameError{Kind: kind, Name: fmt.Sprintf("%.100s", name), Known: known})
	}
}

func (p *problems) err() error {
	var errs []error
	for _, one := range slices.SortedStableFunc(slices.Values(p.list), func(a, b problem) int { return cmp.Compare(a.line, b.line) }) {
		errs = append(errs, fmt.Errorf("%s:%d: %s", p.path, one.line, one.text))
	}
	return errors.Join(errs...)
}
