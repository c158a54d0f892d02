package flame

import (
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

type visitor func(*ast.Node)

func (v visitor) Visit(n *ast.Node) { v(n) }

// inspect notes what an expression touches, and refuses all that could reach beyond the model.
func (s scope) inspect(n ast.Node, e *expression) {
	switch n := n.(type) {
	case *ast.IdentifierNode:
		if strings.ContainsAny(n.Value[:1], "$_") {
			s.add(e.line, "%s is not available", n.Value)
		} else if s.owner != nil && (ownNames[n.Value] != nil || s.owner.slot(n.Value) >= 0) && !slices.Contains(e.loads, load{n.Value, s.owner.slot(n.Value)}) {
			e.loads = append(e.loads, load{n.Value, s.owner.slot(n.Value)})
		}
		s.noteAccess(n.Value, e.line)
	case *ast.BuiltinNode:
		if !slices.Contains(builtins, n.Name) {
			s.add(e.line, "%s is not available, since a result may depend only on the model and the seed", n.Name)
		}
	case *ast.CallNode:
		if name, ok := n.Callee.(*ast.IdentifierNode); !ok || functions[name.Value] == nil {
			s.unknown(e.line, "function", n.Callee.String(), append(slices.Sorted(maps.Keys(functions)), builtins...))
		}
	case *ast.MemberNode:
		if name, ok := n.Property.(*ast.StringNode); ok && !n.Method {
			s.noteField(name.Value, e.line)
		}
	}
}

func (s scope) noteAccess(name string, line int) {
	switch f := s.function; {
	case functions[name] == nil:
	case s.owner == nil && functions[name].draws:
		s.add(line, "a constant cannot be random; use %s in an initFunction", name)
	case f == nil && (name == "agent" || name == "agents" || name == "group"):
		s.add(line, "only a function can look at other agents")
	case name == "agent" && f.byID == 0:
		f.byID = line
	case name == "agents" && f.bySpecies == 0:
		f.bySpecies = line
	case name == "group" && f.byGroup == 0:
		f.byGroup = line
	}
}

func (s scope) noteField(name string, line int) {
	known := []string{"ID", "groupID", "state", "sender"}
	for _, other := range s.species {
		known = append(known, other.names...)
	}
	for _, b := range s.boards {
		known = append(known, b.names...)
	}
	if !slices.Contains(known, name) {
		s.unknown(line, "variable", name, known)
	} else if name == "state" && s.function != nil {
		s.function.readsStates = true
	}
}

// routeFields turns a.x into a call, since agents and messages have no fields that expr could see.
func routeFields(n *ast.Node) {
	if member, ok := (*n).(*ast.MemberNode); ok {
		if _, named := member.Property.(*ast.StringNode); named {
			ast.Patch(n, &ast.CallNode{Callee: &ast.IdentifierNode{Value: fieldFunction}, Arguments: []ast.Node{member.Node, member.Property}})
		}
	}
}
