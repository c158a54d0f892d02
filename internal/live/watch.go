// Package live shows a run in a browser while it goes on, and lets the user hold it.
package live

import (
	"slices"
	"sync"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

const (
	// viewEvery is the time between views of the coordinator, and peekEvery the least between maps.
	viewEvery, peekEvery = 400 * time.Millisecond, time.Second
	// dearest makes maps rare enough to take at most one part in so many of an LP's time.
	dearest = 60
	// attention is how long after its last request a browser counts as looking.
	attention = 3 * time.Second
)

// A Page is the coordinator.Watcher of a run.
type Page struct {
	Title string
	// Looks is given the model once it is known, and Done says how much of the run is.
	Looks func(lp.Model) []*view.Look
	Done  func(coordinator.Progress) float64

	mutex sync.Mutex
	reins
	state state
	stats coordinator.Stats
	tiles [coordinator.InTransfer + 1]int // by state

	looks            []*view.Look
	peek             *lp.Peek
	samples          []lp.Sample // that are not drawn yet
	asked            time.Time   // by a browser
	viewDue, peekDue time.Time
	stirred          bool // agents may have moved since the last peek
	atRest           bool // at the last
	ended            chan struct{}

	// drawing guards these, so that a run never waits for a map.
	drawing    sync.Mutex
	layers     []view.Layer
	mapVersion int
}

// state is what the script gets.
type state struct {
	Status     string       `json:"status"`
	Cycle      int          `json:"cycle"`
	Done       float64      `json:"done"`
	Seconds    float64      `json:"seconds"`
	Pace       int          `json:"pace"`
	Tiles      *view.Tiles  `json:"tiles"`
	Waits      []int        `json:"waits"` // by tile: 1 unless it is safe
	LPs        []lpState    `json:"lps"`
	Charts     []view.Chart `json:"charts"`
	MapVersion int          `json:"mapVersion"`
	Layers     []view.Layer `json:"layers,omitempty"`
}

type lpState struct {
	Cycle    int     `json:"cycle"`
	Waits    bool    `json:"waits"` // none of its tiles is safe
	Busy     float64 `json:"busy"`
	Stepping float64 `json:"stepping"`
}

// reins are what the user has asked of the run.
type reins struct {
	paused, held bool // held: it has come to rest since
	until        int  // while paused
	begun        int  // cycles

	pace, pacedFrom int // cycles a second, or 0; counted from this cycle
	pacedSince      time.Time
}

// Pause holds the run once all its tiles have come to one cycle.
func (p *Page) Pause() { p.pull(func(r *reins) { r.paused, r.until = true, r.begun }) }

func (p *Page) pull(change func(*reins)) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	change(&p.reins)
	p.held, p.pacedFrom, p.pacedSince, p.viewDue = false, p.begun, time.Now(), time.Time{}
}

// Steer implements coordinator.Watcher.
func (p *Page) Steer(begun int) (wish coordinator.Wish) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	now := time.Now()
	if p.begun, p.stirred = begun, p.stirred || !p.held; p.paused {
		wish.Hold, wish.Until = true, p.until
	} else if p.pace > 0 {
		wish.Hold, wish.Until = true, p.pacedFrom+int(float64(p.pace)*now.Sub(p.pacedSince).Seconds())
	}
	if wish.View = now.After(p.viewDue) || p.paused && !p.held; wish.View {
		p.viewDue = now.Add(viewEvery)
	}
	if p.stirred && p.peek != nil && now.Sub(p.asked) < attention && (p.held || now.After(p.peekDue)) {
		wish.Peek, p.peekDue = p.peek, now.Add(peekEvery)
	}
	return wish
}

// See implements coordinator.Watcher.
func (p *Page) See(v coordinator.Progress) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.held = v.Held && p.paused && len(v.Series) >= p.until; p.looks == nil {
		p.meet(v)
	}
	s := &p.state
	s.Cycle, s.Done, s.Seconds, s.Tiles = len(v.Series), p.Done(v), v.Stats.Stepping.Seconds(), view.TilesOf(v.Model, v.Partition)
	s.LPs, s.Waits, s.Charts, p.stats = nil, nil, charts(v.Model, v.Series), v.Stats
	p.stats.LPs = slices.Clone(p.stats.LPs)
	for i, cycle := range v.Clocks() {
		s.LPs = append(s.LPs, lpState{cycle, true, v.Stats.LPs[i].Busy.Seconds(), v.Stats.LPs[i].Stepping.Seconds()})
	}
	clear(p.tiles[:])
	for tile, state := range v.Census().Tiles {
		if p.tiles[state]++; state == coordinator.Active {
			s.Waits, s.LPs[v.Partition.Owner[tile]].Waits = append(s.Waits, 0), false
		} else {
			s.Waits = append(s.Waits, 1)
		}
	}
}

func (p *Page) meet(v coordinator.Progress) {
	p.looks, p.peek = p.Looks(v.Model), &lp.Peek{Most: max(1, view.MostDots/v.LPs)}
	for i, look := range p.looks {
		var attributes []int
		for _, name := range look.Attributes {
			attributes = append(attributes, slices.Index(v.Model.Species[i].Attributes, name))
		}
		p.peek.Attributes = append(p.peek.Attributes, attributes)
	}
}

func charts(m lp.Model, series [][]lp.Value) (all []view.Chart) {
	for i, name := range m.Outputs {
		all = append(all, view.NewChart(name, len(series), func(cycle int) (float64, bool) {
			v := series[cycle][i]
			return v.Number(), v.Kind == lp.KindInt || v.Kind == lp.KindFloat
		}))
	}
	return all
}

// Glimpse implements coordinator.Watcher.
func (p *Page) Glimpse(samples []lp.Sample) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var took time.Duration
	for _, s := range samples {
		took = max(took, s.Took)
	}
	// Only a peek that began at rest shows the state at rest, and the second in a row is one.
	p.stirred, p.atRest = !p.held || !p.atRest, p.held
	p.samples, p.peekDue = samples, time.Now().Add(max(peekEvery, dearest*took))
}

// Finish shows the result, and gives a browser that is looking a moment to fetch it.
func (p *Page) Finish(r *coordinator.Result, dir string) {
	p.mutex.Lock()
	looking := time.Since(p.asked) < attention && p.peek != nil
	ended := make(chan struct{})
	if looking {
		s := &p.state
		s.Status, s.Cycle, s.Done, s.Charts = "finished; report.html is in "+dir, len(r.Series), 1, charts(r.Model, r.Series)
		s.Seconds, s.LPs = r.Stats.Stepping.Seconds(), nil
		for _, l := range r.Stats.LPs {
			s.LPs = append(s.LPs, lpState{s.Cycle, false, l.Busy.Seconds(), l.Stepping.Seconds()})
		}
		p.samples, p.ended = []lp.Sample{sampleOf(r, lp.Peek{Most: view.MostDots, Attributes: p.peek.Attributes})}, ended
	}
	p.mutex.Unlock()
	if looking {
		select {
		case <-ended:
		case <-time.After(time.Second):
		}
	}
}

func sampleOf(r *coordinator.Result, peek lp.Peek) lp.Sample {
	sample, counts := lp.Sample{Species: make([]lp.SpeciesSample, len(r.Model.Species))}, make([]int, len(r.Model.Species))
	for _, a := range r.Agents {
		counts[a.Species]++
	}
	var scratch []lp.Value
	for _, a := range r.Agents {
		s := &sample.Species[a.Species]
		if s.Count++; (s.Count-1)%peek.Stride(counts[a.Species]) == 0 {
			s.Add(a.At, a.Values(&scratch), peek.Attributes[a.Species])
		}
	}
	return sample
}
