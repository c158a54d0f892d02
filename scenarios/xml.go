package scenarios

import (
	"path/filepath"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/scenarios/internal/flame"
)

// FromXML checks a state-machine model, and returns the scenario that runs it as its file asks.
func FromXML(path, text string) (*Scenario, error) {
	_, cycles, err := flame.New(path, text, nil, 0)
	return &Scenario{Path: path, Model: filepath.Base(path), Cycles: cycles, Seed: 1}, err
}

// NewXMLLP returns a native LP, in this process, for a scenario whose model has the given path and XML.
func (s *Scenario) NewXMLLP(path, text string) (lp.LP, error) {
	if len(s.Species) > 0 {
		return nil, &lp.UnknownNameError{Kind: "species", Name: s.Species[0].Name}
	}
	l, _, err := flame.New(path, text, s.Parameters, s.Seed)
	return l, err
}
