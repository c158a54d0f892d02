package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

// Options are what a scenario says of a model, beside its experiment and its parameters.
type Options struct {
	Seed    int64
	Species []Declared
	Totals  []Combined
	Measure bool
	// Serial asks for a serial plan even if the model can be split.
	Serial bool
}

// Declared is what a scenario says of a species, and of its children.
type Declared struct {
	Name               string
	Speed, AOI, Extent float64
	Lookahead          int
}

// Combined is what a scenario says of a global that agents add to.
type Combined = effects.Total

// Problems is the error that refuses a model. It is sorted by file and line.
type Problems []effects.Problem

func (ps Problems) Error() string { return fmt.Sprint([]effects.Problem(ps)) }

// Make plans a model, serially if it cannot be split. Its error is Problems, or else is about the options.
func Make(a Analysis, o Options) (*Plan, error) {
	m, e := a.Model, a.Effects
	if err := check(m, o); err != nil {
		return nil, err
	} else if o.Serial {
		return makeSerial(m, o, nil)
	} else if e == nil {
		e = analyse(m, o.Totals)
	}
	torus, _ := e.Constant(m.World.Facets["torus"])
	p := &Plan{Model: m, Seed: o.Seed, Torus: torus != 0, Measure: o.Measure, Effects: e}
	p.addSpecies()
	p.addTurns()
	p.addSites(o.Totals)
	p.describeSpecies(o.Species)
	p.addShortcuts()
	p.addVariables()
	if problems := sorted(slices.Concat(e.Problems, p.addRecords(), p.checkMonitors())); len(problems) > 0 {
		return makeSerial(m, o, problems)
	}
	return p, nil
}

func sorted(problems Problems) Problems {
	slices.SortStableFunc(problems, func(a, b effects.Problem) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
	return slices.Compact(problems)
}

func check(m *types.Model, o Options) error {
	for _, declared := range o.Species {
		if m.Source.Find(declared.Name) == nil {
			unknown := &lp.UnknownNameError{Kind: "species", Name: declared.Name}
			for _, s := range m.Species {
				unknown.Known = append(unknown.Known, s.Name)
			}
			return unknown
		}
	}
	for _, total := range o.Totals {
		attr := m.World.Attr(total.Name)
		if attr == nil || len(attr.Decls) == 0 || attr.Function != nil {
			return &lp.UnknownNameError{Kind: "global", Name: total.Name, Known: m.Source.Settable()}
		}
		if logical := total.Combine == "and" || total.Combine == "or"; logical && attr.Type != value.Bool || !logical && !attr.Type.IsNumber() {
			return fmt.Errorf("global %s has the type %s, which cannot be combined by %s", total.Name, attr.Type, total.Combine)
		}
	}
	return nil
}

// analyse decides which species every LP runs for itself. It tries each that
// might gain from that, and drops those that turn out to need the rest.
func analyse(m *types.Model, totals []Combined) *effects.Effects {
	o := effects.Options{Totals: map[string]string{}}
	for _, total := range slices.Backward(totals) {
		o.Totals[total.Name] = total.Combine
	}
	spatial := effects.Analyse(m, o)
	for o.Replicated = replicable(spatial); len(o.Replicated) > 0; {
		e, tried := effects.Analyse(m, o), len(o.Replicated)
		maps.DeleteFunc(o.Replicated, func(s *types.Species, _ bool) bool { return e.Species[s.Number].Conflicts })
		if len(o.Replicated) == tried {
			return e
		}
	}
	return spatial
}

// replicable returns the species that every LP might run for itself: those with
// a lone agent that changes, and that others can name.
func replicable(e *effects.Effects) map[*types.Species]bool {
	inGlobal := map[*effects.Species]bool{}
	for _, attr := range e.World.Declared {
		for _, s := range e.Holds(e.World, attr.Name, Carried(attr)) {
			inGlobal[s] = true
		}
	}
	candidates := map[*types.Species]bool{}
	for _, s := range e.Species {
		if steady := !s.IsGrid() && !s.Born && !s.Dies; steady && len(s.Written) > 0 && s.Created == 1 && (s.Shared || inGlobal[s]) {
			candidates[s.Species] = true
		}
	}
	return candidates
}

// Of returns what the plan knows of a species, or of the world.
func (p *Plan) Of(s *types.Species) *Species {
	if s.IsWorld() {
		return p.World
	}
	return p.Species[s.Number]
}

func (p *Plan) each(list []*effects.Species) (species []*Species) {
	for _, s := range list {
		species = append(species, p.Of(s.Species))
	}
	return species
}

func (p *Plan) addSpecies() {
	p.World = &Species{Species: p.Model.World, Written: p.Effects.World.Written}
	for _, s := range p.Effects.Species {
		p.Species = append(p.Species, &Species{
			Species: s.Species, Written: s.Written, Mobile: s.Mobile(), Born: s.Born, Dies: s.Dies,
			Replicated: s.Replicated, Referenced: s.Referenced, Named: s.Named, Extended: s.Extended(),
		})
	}
	p.Scheduled = p.each(p.Effects.Scheduled)
}

func (p *Plan) addTurns() {
	p.Asks = map[*types.Ask]*Turn{}
	for _, found := range p.Effects.Turns {
		t := &Turn{
			Number: found.Number, Species: p.Of(found.Species.Species), Ask: found.Ask, Filters: found.Filters,
			Locals: found.Locals, Creates: found.Creates, Kills: found.Kills,
		}
		others := map[string]bool{}
		for _, a := range found.Accesses {
			switch {
			case a.Write && a.From == effects.Own:
				t.Writes = append(t.Writes, a.Attr)
			case a.Write && !others[a.Attr]:
				others[a.Attr], t.WritesOthers = true, append(t.WritesOthers, a.Attr)
				t.Looks = t.Looks || effects.IsPlace(a.Attr)
			case a.From == effects.Found || a.From == effects.Checked:
				t.Looks, p.Of(a.Species.Species).Seen = true, true
			}
		}
		if p.Turns, t.Species.Acts = append(p.Turns, t), true; t.Ask != nil {
			p.Asks[t.Ask] = t
		} else {
			t.Species.Turn = t
		}
	}
}

func (p *Plan) addSites(totals []Combined) {
	e := p.Effects
	p.Known, p.NoAgent, p.NoIndex, p.Indexed = e.Known, e.NoAgent, e.NoIndex, e.Indexed
	p.Reached, p.Checked = keys(e.Run), keys(e.Checked)

	byName := map[string]*Total{}
	for i, total := range totals {
		p.Totals = append(p.Totals, &Total{Number: i, Attr: p.World.Attr(total.Name), Combine: total.Combine})
		byName[total.Name] = cmp.Or(byName[total.Name], p.Totals[i])
	}
	p.Contributions = map[*types.Assign]*Contribution{}
	for site, c := range e.Contributions {
		p.Contributions[site] = &Contribution{Total: byName[c.Total], Term: c.Term, Negated: c.Negated}
	}
	p.Aggregates = map[*types.Apply]*Aggregate{}
	for site, a := range e.Aggregates {
		p.Aggregates[site] = &Aggregate{
			Species: p.Of(a.Species.Species), Filters: a.Filters, Op: a.Op, Term: a.Term,
			Counts: a.Counts, Failing: a.Failing, None: a.None, Some: a.Some, Whole: a.Whole,
		}
	}
	p.addQueries()
}

func keys[K comparable, V any](m map[K]V) map[K]bool {
	set := make(map[K]bool, len(m))
	for key := range m {
		set[key] = true
	}
	return set
}

func (p *Plan) addQueries() {
	p.Queries = map[*types.Apply]*Query{}
	searches := 0
	for _, found := range p.Effects.Queries {
		q := &Query{
			Number: -1, Op: found.Op, Filters: found.Filters, Extreme: found.Extreme,
			Targets: p.each(found.Targets), Sources: p.each(found.Sources),
		}
		if p.Queries[found.Site] = q; q.Extreme {
			continue
		}
		if q.Number, searches = searches, searches+1; found.Whole != nil {
			q.Whole = p.Of(found.Whole.Species)
		}
		for _, s := range q.Targets {
			s.Seen, s.Searched, s.Measured = true, true, s.Extended
		}
		for _, s := range q.Sources {
			s.Measured = s.Measured || s.Extended && effects.HasRadius(q.Op)
		}
	}
}

func (p *Plan) describeSpecies(scenario []Declared) {
	byName := map[string]Declared{}
	for _, declared := range slices.Backward(scenario) {
		byName[declared.Name] = declared
	}
	mail := slices.ContainsFunc(p.Effects.Species, func(s *effects.Species) bool { return s.Sends })
	for i, s := range p.Species {
		var declared Declared
		for a := s.Species; a != nil && declared.Name == "" && !s.Replicated; a = a.Parent {
			declared = byName[a.Name]
		}
		s.Extent = declared.Extent
		s.Info = lp.Species{
			Name: s.Name, Speed: declared.Speed, AOI: declared.AOI, Private: !s.Seen || s.Replicated,
			Receives: mail && p.Effects.Species[i].Receives,
		}
		if p.Effects.Species[i].Sends {
			s.Info.Lookahead = max(1, declared.Lookahead)
		}
	}
}
