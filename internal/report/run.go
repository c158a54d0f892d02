package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// A summary has its values left as JSON.
type summary struct {
	output.Summary
	Results    map[string]json.RawMessage `json:"results"`
	Parameters map[string]json.RawMessage `json:"parameters"`
}

type runReport struct {
	Facts      string           `json:"facts"`
	Warning    string           `json:"warning"`
	Advice     string           `json:"advice"`
	Command    string           `json:"command"`
	Digest     string           `json:"digest"`
	Seconds    float64          `json:"seconds"`
	LPs        []lpTimes        `json:"lps"`
	Timeline   *output.Timeline `json:"timeline"`
	Profile    *profile         `json:"profile"`
	Tiles      *view.Tiles      `json:"tiles"`
	Layers     []view.Layer     `json:"layers"`
	Charts     []view.Chart     `json:"charts"`
	Results    [][2]string      `json:"results"`
	Parameters [][2]string      `json:"parameters"`
}

type profile struct {
	*output.Profile
	Bound string `json:"bound"`
}

type lpTimes struct {
	Note     string  `json:"note"`
	Busy     float64 `json:"busy"`
	Stepping float64 `json:"stepping"`
}

func ofRun(dir string) (title string, data any, err error) {
	var s summary
	if err := readJSON(filepath.Join(dir, output.SummaryFile), &s); err != nil {
		return "", nil, err
	}
	r := runReport{
		Facts:   fmt.Sprintf("%d cycles with seed %d, in %.1f s. LPs: %d (%s).", s.Cycles, s.Seed, s.WallSeconds, s.LPs, strings.Join(s.Versions.Engines, " and ")),
		Warning: s.Warning, Advice: s.Advice, Command: s.Command, Digest: s.Digest, Seconds: s.StepSeconds - s.LPsFromSeconds, Timeline: s.Timeline, Tiles: s.Partition,
		LPs: []lpTimes{}, Results: listed(s.Results), Parameters: listed(s.Parameters),
	}
	if s.Profile != nil {
		r.Profile = &profile{s.Profile, s.Profile.Bound()}
	}
	for _, l := range s.PerLP {
		r.LPs = append(r.LPs, lpTimes{l.Engine, l.BusySeconds, l.StepSeconds})
	}
	path := filepath.Join(dir, output.SeriesFile)
	names, columns, err := readColumns(path)
	if err == nil {
		err = checkRows(path, len(columns[0]), s.Cycles, "cycles")
	}
	for i := 1; i < len(names); i++ {
		r.Charts = append(r.Charts, view.NewChart(names[i], len(columns[i]), func(cycle int) (float64, bool) { return number(columns[i][cycle]) }))
	}
	if err == nil {
		r.Layers, err = readLayers(dir, s)
	}
	return s.Scenario, r, err
}

func checkRows(path string, got, want int, of string) error {
	if got != want {
		return fmt.Errorf("%s is cut short or edited: it has %d rows, and the run had %d %s", path, got, want, of)
	}
	return nil
}

// listed leaves out long values, such as a list with an item for each day.
func listed(values map[string]json.RawMessage) (pairs [][2]string) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		text := string(values[name])
		if x, ok := number(text); ok && strings.Contains(text, ".") {
			text = fmt.Sprintf("%.6g", x)
		} else if json.Unmarshal(values[name], &text) != nil {
			text = strings.Join(strings.Fields(text), " ")
		}
		if len(text) <= 200 {
			pairs = append(pairs, [2]string{name, text})
		}
	}
	return pairs
}

var errHeaderOnly = errors.New("the header is all that is wanted")

func readLayers(dir string, s summary) (layers []view.Layer, err error) {
	var species []lp.Species
	for _, name := range slices.Sorted(maps.Keys(s.Agents)) {
		err := readCSV(output.AgentsPath(dir, name, "csv"), func(_ int, header []string) error {
			species = append(species, lp.Species{Name: name, Attributes: slices.Clone(header)})
			return errHeaderOnly
		})
		if !errors.Is(err, errHeaderOnly) {
			return nil, err
		}
	}
	quadrat, _ := number(string(s.Parameters["quadrat"]))
	for i, look := range view.Looks(s.Model, species, quadrat) {
		if look.Hidden {
			continue
		}
		sample, err := readSample(output.AgentsPath(dir, species[i].Name, "csv"), s.Agents[species[i].Name], look.Attributes)
		if err != nil {
			return nil, err
		}
		layers = append(layers, look.Draw(sample))
	}
	return layers, nil
}

func readSample(path string, count int, attributes []string) (lp.SpeciesSample, error) {
	sample, stride := lp.SpeciesSample{Count: count, Columns: make([][]string, len(attributes))}, lp.Peek{Most: view.MostDots}.Stride(max(0, count))
	var places []int
	var rows int
	err := readCSV(path, func(row int, cells []string) error {
		rows = row + 1
		for _, name := range append([]string{"x", "y"}, attributes...) {
			if row >= 0 {
				break
			} else if places = append(places, slices.Index(cells, name)); !slices.Contains(cells, name) {
				return fmt.Errorf("it has no column %s", name)
			}
		}
		if row >= 0 && row%stride == 0 {
			x, _ := number(cells[places[0]])
			y, _ := number(cells[places[1]])
			sample.At = append(sample.At, lp.Point{X: x, Y: y})
			for i, place := range places[2:] {
				sample.Columns[i] = append(sample.Columns[i], strings.Clone(cells[place]))
			}
		}
		return nil
	})
	if err == nil {
		err = checkRows(path, rows, count, "such agents")
	}
	return sample, err
}
