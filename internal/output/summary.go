package output

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// Format is the version of the output folder.
const Format = 1

// A Summary is summary.json.
type Summary struct {
	Format       int     `json:"format"`
	Scenario     string  `json:"scenario"`
	Model        string  `json:"model"`
	Command      string  `json:"command"`
	Engine       string  `json:"engine"`
	EngineReason string  `json:"engine_reason"`
	Threads      int     `json:"threads"`
	LPs          int     `json:"lps"`
	Sync         string  `json:"sync"`
	Seed         int64   `json:"seed"`
	Cycles       int     `json:"cycles"`
	Digest       string  `json:"digest,omitempty"`
	WallSeconds  float64 `json:"wall_seconds"`
	StepSeconds  float64 `json:"step_seconds"`
	Transfers    int     `json:"transfers"`
	LeadCycles   int     `json:"lead_cycles"`
	Messages     int     `json:"messages"`
	Handovers    int     `json:"handovers"`
	TilesMoved   int     `json:"tiles_moved"`
	AgentsPlaced int     `json:"agents_placed"`
	Rollbacks    int     `json:"rollbacks"`
	AntiMessages int     `json:"anti_messages"`
	Tiles        [2]int  `json:"tiles"`
	ResumedAt    int     `json:"resumed_at"`
	Restarts     int     `json:"restarts"`

	// LPsReason is set if gamapar chose the number. PerLP and Timeline count from its latest change.
	LPsReason      string  `json:"lps_reason,omitempty"`
	LPsFromCycle   int     `json:"lps_from_cycle,omitempty"`
	LPsFromSeconds float64 `json:"lps_from_seconds,omitempty"`

	Agents     map[string]int   `json:"agents"`
	Results    map[string]Value `json:"results"`
	Parameters map[string]Value `json:"parameters"`
	Versions   Versions         `json:"versions"`
	PerLP      []LP             `json:"per_lp"`
	Warning    string           `json:"warning,omitempty"`
	Advice     string           `json:"advice,omitempty"`
	// Equivalents has what may keep the result from being GAMA's to the last bit.
	Equivalents []gamlext.Equivalent `json:"equivalents,omitempty"`
	CRS         *CRS                 `json:"crs,omitempty"`
	Profile     *Profile             `json:"profile,omitempty"`
	Partition   *view.Tiles          `json:"partition,omitempty"`
	Timeline    *Timeline            `json:"timeline,omitempty"`
}

// Versions says what made a result.
type Versions struct {
	Gamapar string   `json:"gamapar"`
	Go      string   `json:"go"`
	Engines []string `json:"engines"`
}

// LP says how the run went on one LP.
type LP struct {
	Engine      string  `json:"engine"`
	BusySeconds float64 `json:"busy_seconds"`
	StepSeconds float64 `json:"step_seconds"`
	AgentSteps  int     `json:"agent_steps"`
	Arrivals    int     `json:"arrivals"`
	Departures  int     `json:"departures"`
}

// Summarise fills in what a result shows. given has the scenario's parameters,
// some of which may be the first values of globals that then change.
func (s *Summary) Summarise(r *coordinator.Result, given []lp.Named, wall time.Duration) {
	s.Format, s.LPs, s.Cycles, s.Digest = Format, len(r.Engines), len(r.Series), r.Digest()
	s.WallSeconds, s.StepSeconds = wall.Seconds(), r.Stats.Stepping.Seconds()
	s.Transfers, s.LeadCycles, s.Tiles = r.Stats.Transfers, r.Stats.Lead, [2]int{r.Tiling.Cols, r.Tiling.Rows}
	s.Messages, s.AgentsPlaced, s.Handovers, s.TilesMoved = r.Stats.Messages, r.Stats.Placed, r.Stats.Handovers, r.Stats.TilesMoved
	s.Rollbacks, s.AntiMessages, s.ResumedAt = r.Stats.Rollbacks, r.Stats.AntiMessages, r.Stats.ResumedAt
	s.Versions.Go, s.Versions.Engines = runtime.Version(), slices.Compact(slices.Sorted(slices.Values(r.Engines)))

	s.CRS = crsOf(r.Model.Plane)
	s.Agents, s.Results, s.Parameters = map[string]int{}, map[string]Value{}, map[string]Value{}
	for _, species := range r.Model.Species {
		s.Agents[species.Name] = 0
	}
	for _, a := range r.Agents {
		s.Agents[r.Model.Species[a.Species].Name]++
	}
	for i := 0; i < len(r.Model.Outputs) && len(r.Series) > 0; i++ {
		s.Results[r.Model.Outputs[i]] = Value(r.Series[len(r.Series)-1][i])
	}
	for _, global := range r.Globals {
		s.Results[global.Name] = Value(global.Value)
	}
	if bytes := r.Stats.CrossBytes; r.Model.Placement != nil && len(bytes) > 0 {
		s.Results["cross_bytes_first"], s.Results["cross_bytes_last"] = Value(lp.Int(bytes[0])), Value(lp.Int(bytes[len(bytes)-1]))
	}
	for _, p := range slices.Concat(given, r.Model.Parameters, r.Model.Tuning) {
		s.Parameters[p.Name] = Value(p.Value)
	}
	for i, stats := range r.Stats.LPs {
		s.PerLP = append(s.PerLP, LP{r.Engines[i], stats.Busy.Seconds(), stats.Stepping.Seconds(), stats.Stepped, stats.Arrivals, stats.Departures})
	}
}

// numberLists are put on one line. No text has a line end, so none can match.
var numberLists = regexp.MustCompile(`\[\n[-+\d.e,\s]+\]`)

func (s Summary) write(w io.Writer) error {
	data, err := json.MarshalIndent(s, "", "  ")
	if err == nil {
		_, err = w.Write(append(numberLists.ReplaceAllFunc(data, func(list []byte) []byte { return bytes.Join(bytes.Fields(list), nil) }), '\n'))
	}
	return err
}

// A Value is an lp.Value as JSON. What JSON has no form for becomes a text.
type Value lp.Value

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) {
	switch finite := !math.IsNaN(v.Float) && !math.IsInf(v.Float, 0); {
	case v.Kind == lp.KindNil:
		return []byte("null"), nil
	case v.Kind == lp.KindBool || v.Kind == lp.KindInt:
		return []byte(lp.Value(v).String()), nil
	case v.Kind == lp.KindFloat && finite:
		return json.Marshal(v.Float)
	case v.Kind == lp.KindText:
		return json.Marshal(v.Text)
	case v.Kind == lp.KindList || v.Kind == lp.KindPoint:
		items := make([]Value, len(v.Items))
		for i, item := range v.Items {
			items[i] = Value(item)
		}
		return json.Marshal(items)
	}
	return json.Marshal(lp.Value(v).String())
}
