package gamlext

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/stage"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// A Call is a global action of the staged model, with arguments that marshal to
// a JSON object. The last line that the action writes is its result.
type Call struct {
	Action string
	Args   any
}

// A Protocol is one LP's side of the talk with a staged model. Each method that
// makes a Call has a partner that reads the result.
type Protocol struct {
	program *stage.Program
	self    int
	// These change only in a handover, when no other grant is under way.
	partition lp.Partition
	holding   *lp.Holding
	ownership ownership
	released  []lp.Tile
	companies [][]int

	// Grant uses these.
	box         post.Box
	undelivered []inbox

	// ReadReport uses these.
	clock  *post.Local
	totals []lp.Partial // the agents' contributions since the last meeting for each
}

// NewProtocol starts a talk with one loaded copy of the model.
func (s *Staged) NewProtocol() *Protocol {
	p := &Protocol{program: s.program}
	for _, op := range s.program.Totals {
		p.totals = append(p.totals, lp.Partial{Op: op})
	}
	return p
}

// read parses a result and hands its items to use, which may panic if they are
// not what the library writes.
func read(text string, use func(items []lp.Value) error) (err error) {
	v, err := wire.Parse(text)
	if err != nil {
		return err
	}
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("GAMA's message %.60q is not what was expected: %v", text, r)
		}
	}()
	return use(v.Items)
}

func decodeAll(variables []stage.Variable, items []lp.Value) []lp.Named {
	var values []lp.Named
	for i, v := range variables {
		values = append(values, lp.Named{Name: v.Name, Value: v.Codec.Decode(items[i])})
	}
	return values
}

// Open asks what has been loaded.
func (p *Protocol) Open() Call { return Call{Action: "gp_open"} }

// CheckVersion refuses a GAMA that the library has not been tested on. A build from
// source has the version 0.0.0, and is let through.
func CheckVersion(version string) error {
	var year, month int
	if n, _ := fmt.Sscanf(version, "%d.%d", &year, &month); n < 2 || year == 0 || (year == 2025 || year == 2026) && month == 6 {
		return nil
	}
	return fmt.Errorf("GAMA %s is not supported; use GAMA 2025.06 or 2026.06", version)
}

// ReadModel reads the result of Open.
func (p *Protocol) ReadModel(text string) (m lp.Model, err error) {
	err = read(text, func(items []lp.Value) error {
		if err := CheckVersion(items[2].Text); err != nil {
			return err
		}
		m = lp.Model{
			Engine: "GAMA " + items[2].Text,
			World:  lp.World{Width: wire.Float.Decode(items[0]).Float, Height: wire.Float.Decode(items[1]).Float, Torus: p.program.Torus},
			Serial: p.program.Serial, Species: p.program.Species, Parameters: decodeAll(p.program.Parameters, items[3].Items),
		}
		for _, output := range p.program.Outputs {
			m.Outputs = append(m.Outputs, output.Name)
		}
		if p.program.Survey != nil {
			m.Plane = p.program.Survey.Answer(items[5].Items)
		}
		for i, got := range decodeAll(p.program.Asked, items[4].Items) {
			if asked := p.program.Asked[i].Value; !got.Value.Equal(asked) {
				return &lp.ParameterError{Name: got.Name, Err: fmt.Errorf("%v is outside the min and max of its declaration, which make it %v", asked, got.Value)}
			}
		}
		return nil
	})
	return m, err
}

// Assign runs the model's init and keeps one LP's part.
func (p *Protocol) Assign(a lp.Assignment) Call {
	p.self, p.clock = a.Self, post.NewLocal(p.program.Species, a)
	p.adopt(a.Partition)
	scale := a.Partition.Scale()
	return Call{"gp_assign", struct {
		First   bool  `json:"gp_first"`
		Compare bool  `json:"gp_compare"`
		Cycles  int   `json:"gp_most"`
		Grid    []any `json:"gp_grid"`
		ownership
	}{a.Self == 0 && !a.Resumed, a.LPs > 1 || a.Compare, a.Cycles, []any{a.Partition.Cols, a.Partition.Rows, wire.Number(scale.X), wire.Number(scale.Y)}, p.ownership}}
}

// ReadStart reads the result of Assign.
func (p *Protocol) ReadStart(text string) (start lp.Start, err error) {
	err = read(text, func(items []lp.Value) error {
		start = lp.Start{Population: int(items[0].Int), Fingerprint: fmt.Sprintf("%x", sha256.Sum256([]byte(items[1].String())))}
		if !p.program.Serial {
			start.Everyone = int(items[3].Int)
		}
		for _, residents := range items[2].Items {
			for _, resident := range residents.Items {
				species, id := tag(resident)
				start.Residents = append(start.Residents, lp.Address{Species: species, ID: id})
			}
		}
		return nil
	})
	return start, err
}

// Collect returns the calls that fetch the final state, in pieces that each take
// little time. ReadState adds the result of each to a state.
func (p *Protocol) Collect() []Call {
	return append([]Call{{Action: "gp_globals"}}, p.collectAgents()...)
}

func (p *Protocol) collectAgents() (calls []Call) {
	for species := range p.program.Species {
		for tiles := range slices.Chunk(p.partition.TilesOf(p.self), 128) {
			calls = append(calls, Call{"gp_collect", struct {
				Species int       `json:"gp_kind"`
				Tiles   []lp.Tile `json:"gp_tiles"`
			}{species, tiles}})
		}
	}
	return calls
}

// ReadState reads the result of one of Collect's calls.
func (p *Protocol) ReadState(call Call, text string, state *lp.State) error {
	return read(text, func(items []lp.Value) error {
		if call.Action == "gp_globals" {
			state.Globals = decodeAll(p.program.Globals, items)
			return nil
		}
		state.Agents = p.readAgents(state.Agents, items)
		return nil
	})
}

// readAgents appends the agents of rows that have all their attributes.
func (p *Protocol) readAgents(agents []lp.Agent, rows []lp.Value) []lp.Agent {
	for _, row := range rows {
		species, _ := tag(row.Items[0])
		agents = append(agents, p.readRow(p.program.Channels[species], row.Items).Agent)
	}
	return agents
}

// Diagnose asks where the model was when an action failed.
func (p *Protocol) Diagnose() Call { return Call{Action: "gp_diagnose"} }

// A ModelError is an error that GAMA raised in the model's code.
type ModelError struct {
	File string // with Line, if known
	Line int
	// Where is "init", or says whose step it was and in which cycle.
	Where string
	Err   error
}

func (e *ModelError) Error() string {
	text := fmt.Sprintf("error in %s: %v", e.Where, e.Err)
	if e.File != "" {
		return fmt.Sprintf("%s:%d: %s", e.File, e.Line, text)
	}
	return text
}

func (e *ModelError) Unwrap() error { return e.Err }

// Explain reads the result of Diagnose. It turns GAMA's error into an
// *lp.ReachError, an *lp.LookaheadError or a *ModelError.
func (p *Protocol) Explain(text string, cause error) error {
	return read(text, func(items []lp.Value) error {
		live, acting, cycle, fault := items[0].Int != 0, items[1].Int != 0, int(items[3].Int), items[5].Items
		species, id := tag(items[2])
		if len(fault) > 0 && fault[0].Text == "lookahead" {
			return &lp.LookaheadError{
				Species: p.program.Species[species].Name, Agent: id, Cycle: cycle,
				Declared: int(wire.Float.Decode(fault[1]).Float), Delay: int(wire.Float.Decode(fault[2]).Float),
			}
		} else if len(fault) > 0 {
			return &lp.ReachError{
				Species: p.program.Species[species].Name, Agent: id, Cycle: cycle,
				Limit: fault[0].Text, Declared: wire.Float.Decode(fault[1]).Float, Needed: wire.Float.Decode(fault[2]).Float,
			}
		}
		e := &ModelError{Where: "init", Err: cause}
		if acting {
			e.Where = fmt.Sprintf("the step of %s %d in cycle %d", p.program.Species[species].Name, id, cycle)
		} else if live {
			e.Where = fmt.Sprintf("the world's step in cycle %d", cycle)
		}
		if at, ok := p.program.Label(int(items[4].Int)); ok {
			e.File, e.Line = at.Source.Path, at.Line()
		}
		return e
	})
}
