// Package scenarios reads scenario files, and has the built-in native models.
package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"

	"github.com/gamapar/gamapar/lp"
)

// Format is the newest version of the scenario format. A file with no `format`
// key has version 1.
const Format = 1

// DefaultCycles is the length of a run whose scenario gives none.
const DefaultCycles = 100

// A Scenario says how to run a model.
type Scenario struct {
	// Path is the file that it was read from.
	Path string
	// Model is a GAML file, relative to Path, or the name of a built-in scenario.
	Model      string
	Experiment string
	Cycles     int
	Seed       int64
	// Progress names an output that goes from 0 to 1, for a model that stops itself.
	Progress   string
	Species    []Species
	Globals    []Global
	Parameters []lp.Named

	lines map[string]int // by "kind name", for Locate
}

// Species declares how far the agents of a species reach.
type Species struct {
	Name       string
	Speed, AOI float64
	Extent     float64
	// Lookahead is the shortest delay of its messages, or 0 if none is declared.
	Lookahead int
}

// A Global is one that agents add to.
type Global struct{ Name, Combine string }

var combinations = []string{"sum", "count", "min", "max", "and", "or"}

// Parse reads a scenario from its TOML text. If its model is one of the keys of
// builtIn, it starts as a copy of that scenario.
func Parse(path, text string, builtIn map[string]*Scenario) (*Scenario, error) {
	if err := checkNesting(path, text); err != nil {
		return nil, err
	}
	config := viper.New()
	config.SetConfigType("toml")
	if err := config.ReadConfig(strings.NewReader(text)); err != nil {
		return nil, syntaxError(path, text, err)
	}
	root, err := newTable(path, text, config.AllSettings())
	if err != nil {
		return nil, err
	}
	if format := root.whole("format", 1, 1, math.MaxInt32); format > Format {
		return nil, root.errorAt("format", fmt.Errorf("format %d needs a newer gamapar; this one reads up to %d", format, Format))
	}

	root.allow("format", "model", "experiment", "cycles", "seed", "progress", "species", "globals", "parameters")
	s := &Scenario{Cycles: DefaultCycles, Seed: 1}
	model := root.name("model")
	if base := builtIn[model]; base != nil {
		*s = *base
		s.Species, s.Globals, s.Parameters = slices.Clone(s.Species), slices.Clone(s.Globals), slices.Clone(s.Parameters)
	}
	s.Path, s.Model, s.lines = path, model, map[string]int{}
	s.Experiment, s.Progress = root.text("experiment", s.Experiment), root.text("progress", s.Progress)
	s.Cycles = int(root.whole("cycles", int64(s.Cycles), 0, math.MaxInt32))
	s.Seed = root.whole("seed", s.Seed, math.MinInt64, math.MaxInt64)
	s.lines["experiment "+s.Experiment], s.lines["output "+s.Progress] = root.line("experiment"), root.line("progress")
	s.lines["model"] = root.line("model")
	s.readLists(root)
	if *root.err != nil {
		return nil, *root.err
	}
	return s, nil
}

func (s *Scenario) readLists(root table) {
	for _, t := range root.tables("species") {
		t.allow("name", "speed", "aoi", "extent", "lookahead")
		species := Species{s.entry(t, "species"), t.length("speed"), t.length("aoi"), t.length("extent"), int(t.whole("lookahead", 0, 1, 1_000_000))}
		s.Species = append(slices.DeleteFunc(s.Species, func(old Species) bool { return old.Name == species.Name }), species)
	}
	for _, t := range root.tables("globals") {
		t.allow("name", "combine")
		global := Global{s.entry(t, "global"), t.text("combine", "sum")}
		if !slices.Contains(combinations, global.Combine) {
			t.fail("combine", fmt.Errorf("combine is %q; it must be one of %s", global.Combine, strings.Join(combinations, ", ")))
		}
		s.Globals = append(slices.DeleteFunc(s.Globals, func(old Global) bool { return old.Name == global.Name }), global)
	}
	for _, t := range root.tables("parameters") {
		t.allow("name", "value")
		s.Parameters = append(s.Parameters, lp.Named{Name: s.entry(t, "parameter"), Value: t.value("value")})
	}
}

// entry reads the name of an entry of a list, and remembers its line.
func (s *Scenario) entry(t table, kind string) string {
	name := t.name("name")
	if first, twice := s.lines[kind+" "+name]; twice {
		t.fail("name", fmt.Errorf("%s %q is already given on line %d", kind, name, first))
	}
	s.lines[kind+" "+name] = t.line("name")
	return name
}

// Set gives a parameter a value, in place of any that the file gave.
func (s *Scenario) Set(name string, value lp.Value) {
	others := slices.DeleteFunc(slices.Clone(s.Parameters), func(p lp.Named) bool { return p.Name == name })
	s.Parameters = append(others, lp.Named{Name: name, Value: value})
	s.lines = maps.Clone(s.lines)
	delete(s.lines, "parameter "+name)
}

// Locate adds the file and the line to an error about a name in the scenario.
func (s *Scenario) Locate(err error) error {
	var line int
	if unknown, ok := errors.AsType[*lp.UnknownNameError](err); ok {
		line = s.lines[unknown.Kind+" "+unknown.Name]
	} else if parameter, ok := errors.AsType[*lp.ParameterError](err); ok {
		line = s.lines["parameter "+parameter.Name]
	}
	if line == 0 {
		return err
	}
	return fmt.Errorf("%s:%d: %w", s.Path, line, err)
}

// syntaxError gives a TOML error its line, and a hint for the usual slips.
func syntaxError(path, text string, err error) error {
	decode, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}
	n, _ := decode.Position()
	lines := strings.Split(text, "\n")
	line := strings.TrimSpace(lines[min(max(n, 1), len(lines))-1])
	_, value, _ := strings.Cut(line, "=")
	hint := ""
	switch {
	case strings.ContainsAny(line, "\u00a0\u3000"):
		hint = "; it has a no-break or a wide space, so type its spaces again"
	case strings.ContainsAny(value, "“”‘’„"):
		hint = `; use straight quotes (")`
	case strings.Contains(value, `\`):
		hint = "; write folders with / in place of \\"
	case strings.Contains(value, ",") && !strings.ContainsAny(value, `["'{`):
		hint = "; write decimals with a point, as in 0.5, and no separator of thousands"
	}
	return fmt.Errorf("%s:%d: cannot read %.80q: %s%s", path, n, line, strings.TrimPrefix(decode.Error(), "toml: "), hint)
}

// ModelError reports that the scenario's model cannot be read.
func (s *Scenario) ModelError(err error) error {
	return fmt.Errorf("%s:%d: cannot read the model: %w", s.Path, s.lines["model"], err)
}
