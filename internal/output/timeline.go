package output

import (
	"time"

	"github.com/gamapar/gamapar/coordinator"
)

// A Timeline has, at some moments of a run, the seconds that each LP had spent so far.
type Timeline struct {
	Seconds  []float64   `json:"seconds"`
	Busy     [][]float64 `json:"busy"`
	Stepping [][]float64 `json:"stepping"`

	gap, due time.Duration
}

// mostMoments is the length at which a timeline drops every second moment.
const mostMoments = 128

// Note takes in the progress of a run. One that starts again, starts the timeline again.
func (t *Timeline) Note(p coordinator.Progress) {
	if p.First {
		*t = Timeline{Busy: make([][]float64, len(p.Stats.LPs)), Stepping: make([][]float64, len(p.Stats.LPs)), gap: 5 * time.Millisecond}
	}
	if p.Stats.Stepping < t.due {
		return
	}
	rounded := func(d time.Duration) float64 { return float64(d.Round(100*time.Microsecond).Microseconds()) / 1e6 }
	t.Seconds = append(t.Seconds, rounded(p.Stats.Stepping))
	for i, l := range p.Stats.LPs {
		t.Busy[i], t.Stepping[i] = append(t.Busy[i], rounded(l.Busy)), append(t.Stepping[i], rounded(l.Stepping))
	}
	if len(t.Seconds) > mostMoments {
		t.Seconds, t.gap = halve(t.Seconds), 2*p.Stats.Stepping/mostMoments
		for i := range t.Busy {
			t.Busy[i], t.Stepping[i] = halve(t.Busy[i]), halve(t.Stepping[i])
		}
	}
	t.due = p.Stats.Stepping + t.gap
}

func halve(values []float64) (kept []float64) {
	for i := 0; i < len(values); i += 2 {
		kept = append(kept, values[i])
	}
	return kept
}
