package job

import (
	"path/filepath"
	"strings"

	"github.com/gamapar/gamapar/internal/textfile"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/scenarios"
)

func isXML(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xml") }

// readXML returns the scenario of a state-machine model.
func readXML(path string) (*scenarios.Scenario, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return scenarios.FromXML(path, text)
}

// HasNative reports whether native LPs can run the model.
func (j *Job) HasNative() bool { return j.BuiltIn || isXML(j.Model) }

// NewLP returns a native LP, in this process.
func (j *Job) NewLP() (lp.LP, error) {
	if !isXML(j.Model) {
		return j.Scenario.NewLP()
	}
	text, err := textfile.Read(j.modelPath())
	if err != nil {
		return nil, err
	}
	return j.NewXMLLP(j.modelPath(), text)
}

// reversible reports whether native LPs of the model can roll back. If there can be none, making them says why.
func (j *Job) reversible() bool {
	l, err := j.NewLP()
	_, can := l.(lp.Reversible)
	return can || err != nil
}
