package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// maxDepth is how deeply blocks and expressions may nest. A chain such as
// a + b + c nests one level for each sign.
const maxDepth = 1000

// Parse reads a model. Its error is an *Error.
func Parse(source *Source) (file *File, err error) {
	tokens, err := lex(source)
	if err != nil {
		return nil, err
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			file, err = nil, r
		default:
			panic(r)
		}
	}()
	p := parser{tokens: tokens}
	return p.file(), nil
}

// A parser reports an error by panicking with an *Error.
type parser struct {
	tokens []token
	at     int
	depth  int
}

func (p *parser) peek(ahead int) token { return p.tokens[min(p.at+ahead, len(p.tokens)-1)] }

func (p *parser) next() token {
	t := p.peek(0)
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

// is reports whether the token that far ahead is one of the words or signs.
func (p *parser) is(ahead int, texts ...string) bool {
	t := p.peek(ahead)
	return t.kind != tokenString && slices.Contains(texts, t.text)
}

func (p *parser) accept(text string) bool {
	if !p.is(0, text) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail(fmt.Sprintf("%q", text))
	}
}

func (p *parser) fail(wanted string) {
	found, at := fmt.Sprintf("%q", p.peek(0).text), p.peek(0).Span
	if p.peek(0).kind == tokenEnd {
		found = "the end of the file"
	}
	if wanted == `";"` && p.at > 0 {
		at = p.peek(-1).Span
	}
	panic(&Error{at, fmt.Sprintf("expected %s but found %s", wanted, found)})
}

func (p *parser) word() token {
	if p.peek(0).kind != tokenWord {
		p.fail("a name")
	}
	return p.next()
}

// since returns the span from start to the last token read.
func (p *parser) since(start Span) Span { return start.To(p.peek(-1).Span) }

func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		panic(&Error{p.peek(0).Span, fmt.Sprintf("this is nested more than %d levels deep", maxDepth)})
	}
}

func (p *parser) file() *File {
	for p.accept("@") {
		p.word()
		if p.is(0, "[") {
			p.primary()
		}
	}
	if p.is(0, "experiment") {
		return p.experimentFile()
	}
	p.expect("model")
	file := &File{Name: p.word().text}
	for p.is(0, "import") {
		start := p.next().Span
		if p.peek(0).kind != tokenString {
			p.fail("a file name in quotes")
		}
		imported := Import{Path: p.next().text}
		if p.accept("as") {
			imported.Alias = p.word().text
		}
		imported.Span = p.since(start)
		file.Imports = append(file.Imports, imported)
	}
	for p.peek(0).kind != tokenEnd {
		if !p.is(0, "global", "species", "grid", "experiment", "class", "skill") {
			p.fail("global, species, grid or experiment")
		}
		file.Sections = append(file.Sections, p.stmt())
	}
	return file
}

// experimentFile reads a lone experiment, which names its model in a facet.
func (p *parser) experimentFile() *File {
	experiment := p.stmt()
	model := experiment.FacetValue("model")
	if model == nil || p.peek(0).kind != tokenEnd {
		panic(&Error{experiment.Span, `expected "model" and the model's name before this`})
	}
	return &File{Name: "experiment_file", Imports: []Import{{Span: model.Span, Path: model.Op}}, Sections: []*Stmt{experiment}}
}

func (p *parser) block() *Block {
	p.descend()
	block := &Block{Span: p.peek(0).Span}
	p.expect("{")
	for !p.accept("}") {
		if p.peek(0).kind == tokenEnd {
			panic(&Error{block.Span, "this block is never closed with }"})
		}
		block.Stmts = append(block.Stmts, p.stmt())
	}
	block.Span = p.since(block.Span)
	p.depth--
	return block
}

// takesExpr has the keywords that an expression follows.
var takesExpr = strings.Fields(`
	add agents ask assert browse camera capture chart create data datalist diffuse display_grid
	display_population do draw error event exception focus_on graphics highlight if image_layer
	inspect invoke layout light match match_between match_one mesh overlay parameter picture put release remove
	restore return save solve status switch text transition using warn write`)

// takesName has the keywords that a name may follow, which are not types.
var takesName = strings.Fields(`action arg aspect const display equation experiment grid init let loop reflex species var`)

func (p *parser) stmt() *Stmt {
	s := &Stmt{Span: p.peek(0).Span, Keyword: p.peek(0).text}
	switch {
	case p.peek(0).kind != tokenWord || p.startsAssignment():
		p.assignment(s)
	case p.accept("set"):
		s.Keyword, s.Op, s.Expr = Assignment, "<-", p.expr()
		if !p.accept("<-") {
			p.expect("value")
			p.expect(":")
		}
		s.Value = p.expr()
	case slices.Contains(takesExpr, s.Keyword) || p.isLayer():
		p.next()
		if !p.is(0, ";") && !p.startsFacet() {
			s.Expr = p.expr()
		}
	case slices.Contains(takesName, s.Keyword) && !p.is(1, "<"):
		p.next()
		p.name(s)
	case p.startsDefinition():
		s.Type = p.typ()
		p.name(s)
	case p.is(1, "{", ";") || p.is(2, ":"):
		p.next()
	default:
		p.assignment(s)
	}
	p.tail(s)
	s.Span = p.since(s.Span)
	return s
}

// isLayer spots a display's layer that is not shaped like a declaration.
func (p *parser) isLayer() bool {
	plain := p.is(2, ";", "{", "<-", "->") || p.is(3, ":") || p.is(2, "(") && p.typeLength(3) > 0 && p.peek(3+p.typeLength(3)).kind == tokenWord
	return p.is(0, "species", "grid", "image") && !p.is(1, "<") && (!plain || p.peek(1).kind != tokenWord)
}

// startsAssignment tells `text <- 1` from a statement with the keyword text.
func (p *parser) startsAssignment() bool {
	if p.is(1, "<-", "<<", "<<+", "+<-", "<+", ">-", ".") {
		return true
	}
	if !p.is(1, "[") || !slices.Contains(takesExpr, p.peek(0).text) {
		return false
	}
	for ahead, open := 1, 0; p.peek(ahead).kind != tokenEnd && !p.is(ahead, ";"); ahead++ {
		if p.is(ahead, "[") {
			open++
		} else if p.is(ahead, "]") {
			if open--; open == 0 && !p.is(ahead+1, "[") {
				return p.is(ahead+1, "<-", "<<", "+<-")
			}
		}
	}
	return false
}

func (p *parser) startsDefinition() bool {
	n := p.typeLength(0)
	if n == 0 || p.peek(n).kind != tokenWord && p.peek(n).kind != tokenString {
		return false
	}
	if p.is(n+1, ":") {
		return p.is(n, "name")
	}
	return p.peek(n+1).kind != tokenWord || p.is(n+2, ":") || !p.is(n, "of")
}

func (p *parser) startsFacet() bool {
	return p.is(0, "<-", "->") || p.peek(0).kind == tokenWord && p.is(1, ":")
}

func (p *parser) name(s *Stmt) {
	if p.is(0, "name") && p.is(1, ":") && s.Keyword != "loop" {
		p.at += 2
	}
	if t := p.peek(0); t.kind == tokenString || t.kind == tokenWord && !p.is(1, ":") {
		s.Name, s.NameSpan = t.text, p.next().Span
	}
	if !p.accept("(") {
		return
	}
	s.Params = []Param{}
	for !p.accept(")") {
		if len(s.Params) > 0 {
			p.expect(",")
		}
		param := Param{Span: p.peek(0).Span, Type: p.typ(), Name: p.word().text}
		if p.accept("<-") {
			param.Default = p.expr()
		}
		param.Span = p.since(param.Span)
		s.Params = append(s.Params, param)
	}
}

// assignment also reads an equation, and GAMA 2026's call with no `do`.
func (p *parser) assignment(s *Stmt) {
	s.Keyword, s.Expr = Assignment, p.expr()
	switch {
	case p.is(0, "<-", "<<", "<<+", "+<-", "<+", ">-"):
		s.Op = p.next().text
	case p.is(0, ">") && p.is(1, ">", ">-"):
		s.Op = p.next().text + p.next().text
	case s.Expr.Kind == Binary && s.Expr.Op == "=":
		s.Keyword = "="
		return
	case s.Expr.Kind == Call || s.Expr.Kind == Dot && s.Expr.Args[1].Kind == Call:
		s.Keyword = "do"
		return
	default:
		p.fail(`"<-" or another assignment`)
	}
	s.Value = p.expr()
}

// tail reads the facets and the block.
func (p *parser) tail(s *Stmt) {
	for p.startsFacet() {
		s.Facets = append(s.Facets, p.facet())
	}
	if !p.is(0, "{") {
		p.expect(";")
		return
	}
	s.Block = p.block()
	switch {
	case s.Keyword == "if" && p.is(0, "else") && p.is(1, "if"):
		p.next()
		p.descend()
		inner := p.stmt()
		p.depth--
		s.Else = &Block{inner.Span, []*Stmt{inner}}
	case s.Keyword == "if" && p.accept("else"), s.Keyword == "try" && p.accept("catch"):
		s.Else = p.block()
	}
}

func (p *parser) facet() Facet {
	f := Facet{Span: p.peek(0).Span, Key: p.next().text}
	if f.Key != "<-" && f.Key != "->" {
		p.expect(":")
	}
	switch {
	case (f.Key == "on_change" || f.Key == "action") && p.is(0, "{"):
		f.Block = p.block()
	case slices.Contains([]string{"type", "of", "as", "parent", "species"}, f.Key) && p.typeLength(0) > 1:
		start := p.peek(0).Span
		f.Value = &Expr{Kind: Cast, Type: p.typ()}
		f.Value.Span = p.since(start)
	default:
		f.Value = p.expr()
	}
	// `-> {x}` has been read as a point with one coordinate.
	if f.Key == "->" && f.Value.Kind == Point && len(f.Value.Args) == 1 {
		f.Value = f.Value.Args[0]
	}
	f.Span = p.since(f.Span)
	return f
}

// typeLength returns the number of tokens in the type that far ahead, or 0.
func (p *parser) typeLength(ahead int) int {
	const longest = 64
	for n, open := 0, 0; n < longest && p.peek(ahead+n).kind == tokenWord; n++ {
		n++
		if p.is(ahead+n, "<") {
			open++
			continue
		}
		for ; open > 0 && p.is(ahead+n, ">"); open-- {
			n++
		}
		if open == 0 {
			return n
		}
		if !p.is(ahead+n, ",") {
			break
		}
	}
	return 0
}

func (p *parser) typ() *Type {
	generic := p.typeLength(0) > 1
	t := &Type{Name: p.word().text}
	for generic && !p.accept(">") {
		p.next() // "<" or ","
		t.Params = append(t.Params, p.typ())
	}
	return t
}
