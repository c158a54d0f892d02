package coordinator

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A Result is the outcome of a run. Agents, Globals and Series do not depend on
// the LPs; Stats does.
type Result struct {
	Model   lp.Model
	Engines []string // by LP
	Tiling  lp.Tiling
	Agents  []lp.Agent   // sorted by species name, then id
	Globals []lp.Named   // sorted by name
	Series  [][]lp.Value // Model.Outputs, for each cycle that ran
	Stats   Stats
}

// Stats says how a run went.
type Stats struct {
	Stepping time.Duration // from the first grant to the last report, less any hold
	// Coordinating is the coordinator's own time, which no two reports can share.
	Coordinating time.Duration
	Grants       int
	Meetings     int
	Changes      int // records sent across the band
	Transfers    int // agents that moved to another LP's tile
	Born, Died   int
	// Lead is the most cycles by which agents finished a step ahead of the
	// earliest step that was pending anywhere.
	Lead int
	// BandSteps counts the turns of tiles that touch the band, and Skipped those for which it did not have
	// to change hands. An optimistic rule counts neither.
	BandSteps, Skipped int
	// RoundTrips is, in a simulated run with one coordinator, the longest chain of them.
	RoundTrips int
	LPs        []LPStats
	// ResumedAt is the cycle of the checkpoint that the run went on from. Only Born, Died,
	// Transfers, Messages and CrossBytes cover the time before it.
	ResumedAt int

	// Messages counts those that went from one LP to another, and CrossBytes has their
	// sizes by the cycle in which they were sent. An optimistic rule counts neither.
	Messages   int
	CrossBytes []int
	Placed     int // moves of placeless agents
	// Handovers counts the changes of partition.
	Handovers, TilesMoved int
	// Rollbacks counts the steps that an optimistic rule took back.
	Rollbacks, AntiMessages int
}

func (s *Stats) add(from int, r lp.Report, p lp.Partition) {
	s.Born += r.Born
	s.Died += r.Died
	s.Changes += len(r.Changes)
	s.LPs[from].Stepped += r.Stepped
	s.LPs[from].Busy += r.Busy
	s.LPs[from].Stepping += r.Stepping
	for _, change := range r.Changes {
		if left, entered := p.OwnerAt(change.From), p.OwnerAt(change.At); left != entered && change.Fate == lp.Updated {
			s.Transfers++
			s.LPs[left].Departures++
			s.LPs[entered].Arrivals++
		}
	}
}

// LPStats says how a run went on one LP.
type LPStats struct {
	Busy, Stepping       time.Duration // as in lp.Report
	Stepped              int
	Arrivals, Departures int
}

// merge joins the LPs' final states, and checks that they make one whole.
func (r *Result) merge(states []lp.State, initial int) error {
	r.Globals = states[0].Globals
	for _, state := range states {
		r.Agents = append(r.Agents, state.Agents...)
		if name, differ := firstDifference(r.Globals, state.Globals); differ {
			return fmt.Errorf("global %s: %w", name, errDiverged)
		}
	}
	slices.SortFunc(r.Agents, func(a, b lp.Agent) int {
		if a.Species != b.Species {
			return cmp.Compare(r.Model.Species[a.Species].Name, r.Model.Species[b.Species].Name)
		}
		return cmp.Compare(a.ID, b.ID)
	})
	for i := 1; i < len(r.Agents); i++ {
		if a, b := r.Agents[i-1], r.Agents[i]; a.Species == b.Species && a.ID == b.ID {
			return fmt.Errorf("two agents of species %s have the id %d", r.Model.Species[a.Species].Name, a.ID)
		}
	}
	if want := initial + r.Stats.Born - r.Stats.Died; len(r.Agents) != want {
		return fmt.Errorf("the run ended with %d agents, but its births and deaths leave %d", len(r.Agents), want)
	}
	return nil
}

// firstDifference returns the first name at which two sorted lists differ.
func firstDifference(a, b []lp.Named) (name string, differ bool) {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, named := range a {
		if i >= len(b) || named.Name != b[i].Name || !named.Value.Equal(b[i].Value) {
			return named.Name, true
		}
	}
	return "", false
}

// Digest returns the SHA-256 of the final state of every agent and global, in
// hexadecimal.
func (r *Result) Digest() string {
	hash := sha256.New()
	var b []byte
	var scratch []lp.Value
	for _, a := range r.Agents {
		species := r.Model.Species[a.Species]
		b = appendValue(b[:0], lp.Ref(species.Name, a.ID))
		b = appendValue(b, lp.XYZ(a.At.X, a.At.Y, a.Z))
		for i, value := range a.Values(&scratch) {
			b = appendValue(appendText(b, species.Attributes[i]), value)
		}
		hash.Write(b)
	}
	for _, global := range slices.Concat(r.Model.Parameters, r.Globals) {
		hash.Write(appendValue(appendText(b[:0], global.Name), global.Value))
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func appendValue(b []byte, v lp.Value) []byte {
	b = append(b, byte(v.Kind))
	b = binary.AppendVarint(b, v.Int)
	b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v.Float))
	b = appendText(b, v.Text)
	b = binary.AppendUvarint(b, uint64(len(v.Items)))
	for _, item := range v.Items {
		b = appendValue(b, item)
	}
	return b
}

func appendText(b []byte, s string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(s))), s...)
}
