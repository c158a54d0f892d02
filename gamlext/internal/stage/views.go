package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
)

type speciesView struct {
	N                    int
	Name, Header, Extent string
	Members              []string
	Spans                []string // the lists whose furthest member each agent notes
	Memos                []int    // the queries whose results go stale when one is born or dies

	Root, Machine, Torus                       bool
	Travels, Mobile, Born, Replicated          bool
	Private, Referenced, Named, Acts, Measured bool
	Receives                                   bool // messages
	Watched                                    bool // gp_at must follow its every move
	Brief                                      bool // an LP that has a copy gets only what can change
	Strays                                     bool // it may leave the world, where GAMA does not always find it
}

func (g *generator) describeSpecies() {
	for _, s := range g.Species {
		declared := g.declared(s)
		if g.replicated[s] {
			declared = Declared{}
		}
		v := &speciesView{
			N: s.Number, Name: s.Name, Extent: syntax.FloatLiteral(declared.Extent), Members: g.members(s), Torus: g.program.Torus,
			Header: g.label(s.Decl.Span) + s.Decl.Keyword + " " + s.Name + g.header(s),
			Root:   s.Parent == nil, Machine: s.Has("control", "fsm") && (s.Parent == nil || !s.Parent.Has("control", "fsm")),
			Travels: !g.everywhere(s), Mobile: g.mobile(s), Born: g.has(born, s, ""), Replicated: g.replicated[s],
			Private: !g.seen[s] || g.replicated[s], Referenced: g.referenced[s], Named: g.has(named, s, ""),
			Acts:    slices.ContainsFunc(g.phases, func(p *phase) bool { return p.species == s }),
			Watched: g.seen[s] || g.referenced[s] || g.has(dies, s, ""),
			Strays:  g.searched[s] && !g.program.Torus, Spans: g.spans[s.Lineage()[0]],
		}
		for _, q := range g.queries {
			isTarget := slices.Contains(q.targets, s)
			v.Measured = v.Measured || g.extended(s) && (isTarget || radiusQueries[q.op] && slices.Contains(q.sources, s))
			if isTarget && g.remembered(q) {
				v.Memos = append(v.Memos, q.number)
			}
		}
		info := lp.Species{Name: s.Name, Speed: declared.Speed, AOI: declared.AOI, Private: v.Private, Attributes: []string{}}
		v.Receives = g.receives[s] && len(g.sends) > 0
		info.Lookahead, info.Receives = g.lookahead(s), v.Receives
		for _, f := range g.records[s] {
			info.Attributes = append(info.Attributes, f.name)
		}
		if g.view.Species = append(g.view.Species, v); !s.IsMail() {
			g.program.Species = append(g.program.Species, info)
		}
		source := "gp_changed_%d"
		if v.Brief = v.Mobile && !v.Private && len(g.changing(s)) < len(g.records[s]); v.Brief {
			source = "gp_entering_%d"
		}
		g.addChannel(s, nil, fmt.Sprintf(source, s.Number))
	}
	for _, s := range g.Species {
		if g.view.Species[s.Number].Brief {
			g.addChannel(s, g.changing(s), fmt.Sprintf("gp_changed_%d", s.Number))
		}
		for _, f := range g.records[s] {
			if source := "gp_dirty_" + f.name; g.seen[s] && !g.mobile(s) && g.has(written, s, f.name) {
				if !slices.Contains(g.dirtied, f.name) {
					source = "" // it only receives
				}
				g.addChannel(s, []string{f.name}, source)
			}
		}
	}
}

type phaseView struct {
	N       int
	Species *speciesView
	Locals  []string
	Body    []string
	Answers []int // the queries that keep an answer for the rest of a step

	Lookahead        int
	Speed, AOI, Seed string
	Moved, Limit     string

	Looks, Creates, Moves, Reshapes, Exported bool
}

func (g *generator) describePhase(p *phase) {
	s, info := p.species, g.program.Species[p.species.Number]
	v := phaseView{
		N: p.number, Species: g.view.Species[s.Number], Body: g.body(p),
		Speed: syntax.FloatLiteral(info.Speed), AOI: syntax.FloatLiteral(info.AOI), Seed: "seed", Lookahead: info.Lookahead,
		Moved: g.fromStart("gp_to"), Limit: syntax.FloatLiteral(info.Speed * lp.Slack),
		Looks: p.looks || p.creates, Creates: p.creates,
		Moves: slices.ContainsFunc(p.writes, isPlace), Reshapes: slices.Contains(p.writes, "shape"),
		Exported: !info.Private && len(p.writes) > 0,
	}
	for _, q := range g.queries {
		if first := g.repeated(q); first != nil && slices.Contains(q.phases, p) {
			v.Answers = union(v.Answers, []int{first.number})
		}
	}
	if s.Attr("seed") != nil {
		v.Seed = "world.seed"
	}
	for i, l := range p.locals {
		v.Locals = append(v.Locals, fmt.Sprintf("%s %s <- gp_locals[%d];", l.typ, l.name, i))
	}
	if v.Exported && !v.Species.Mobile {
		g.addChannel(s, p.writes, fmt.Sprintf("gp_stepped_%d", p.number))
	}
	g.view.Phases, g.program.Phases = append(g.view.Phases, v), append(g.program.Phases, s.Number)
}

// body returns the statements of one agent's step.
func (g *generator) body(p *phase) []string {
	switch {
	case p.ask == nil:
		return g.step(p.species)
	case p.ask.Block == nil:
		return nil
	case len(p.filters) == 0:
		return []string{"if true " + g.text(p.ask.Block.Span)}
	}
	// A filter belongs to the world's scope, where the agent is `each`.
	return []string{
		p.species.Name + " gp_self <- self; bool gp_picked;",
		"ask world { gp_picked <- !empty(" + g.filtered("[gp_self]", p.filters) + "); }",
		"if gp_picked " + g.text(p.ask.Block.Span),
	}
}

func (g *generator) newborn(among []*model.Species) (numbers []int) {
	for _, s := range among {
		if g.has(born, s, "") {
			numbers = append(numbers, s.Number)
		}
	}
	return numbers
}

type queryView struct {
	N                               int
	Type, Search, Extents, Distance string
	// Strays are the lists of the agents that may be outside the world.
	Strays  []string
	Newborn []int
	Answer  int    // the query with which it shares an answer, or -1
	Species int    // its only target, unless Mixed
	Test    string // of one agent, where GAMA's own search is no use

	Radius, Among, Closest, Remembered, StandIns, Mixed, Measure bool
}

func (g *generator) describeQuery(q *query) {
	v := queryView{
		N: q.number, Type: q.typ, Distance: g.fromStart("gp_centre"), Newborn: g.newborn(q.targets),
		Radius: radiusQueries[q.op], Among: q.among, Closest: q.op == "closest_to", Remembered: g.remembered(q),
		StandIns: slices.ContainsFunc(q.targets, func(s *model.Species) bool { return g.referenced[s] && !g.everywhere(s) }),
		Mixed:    len(q.targets) > 1, Measure: g.options.Measure, Answer: -1, Species: q.targets[0].Number,
	}
	if first := g.repeated(q); first != nil {
		v.Answer = first.number
	}
	left, op := q.typ, q.op
	switch {
	case q.op == "neighbors_at":
		left = "self"
	case q.among:
		left = "gp_among"
	case v.Closest:
		op = "at_distance"
	}
	v.Search, v.Test = left+" "+op+" gp_operand", queryTests[q.op]
	for _, s := range q.targets {
		if g.view.Species[s.Number].Strays {
			v.Strays = append(v.Strays, fmt.Sprintf("gp_strays_%d", s.Number))
			if g.has(born, s, "") {
				v.Strays = append(v.Strays, fmt.Sprintf("gp_newborn_%d", s.Number))
			}
		}
	}

	largest := func(kinds []*model.Species) string {
		extents := []string{"0.0"}
		for _, s := range kinds {
			if g.view.Species[s.Number].Measured {
				extents = append(extents, fmt.Sprintf("gp_extent_%d", s.Number))
			}
		}
		if len(extents) <= 2 {
			return extents[len(extents)-1]
		}
		return "max([" + strings.Join(extents, ", ") + "])"
	}
	switch v.Extents = largest(q.targets); {
	case q.op == "inside":
		v.Extents = "0.0"
	case v.Radius:
		v.Extents += " + " + largest(q.sources)
	}
	g.view.Queries = append(g.view.Queries, v)
}
