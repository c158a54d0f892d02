package coordinator

import (
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A scout decides when one LP is surveyed. That is often while it keeps the LP running on its own, and
// ever more rarely while the band is too crowded for that. It also follows the agents that leave the LP.
type scout struct {
	begun, timed bool // it has been surveyed; it has reported steps
	awaited      int  // surveys
	turn         int  // after which the last one was taken
	due          int  // the cycle in which to judge whether they pay, or to try again
	// pause is the cycles between tries while they do not pay, and patience those between surveys
	// while they pay and yet the LP does not leap.
	pause, patience int
	// leapt says that the grant being made is a leap, and stopped that it ends where another LP may be met.
	leapt, stopped bool
	// resting says that it is light, and gets no steps until its survey is in. A few would only keep it from a venture.
	resting bool
	paid    bool // they have let it leap a whole turn since they were last judged

	// stops is as in the LP's survey, and departed says that an agent has left it since. While it is venturing, it gets no other steps.
	stops, departed, venturing bool

	// left has every agent that the LP put on another's tiles in the turn since or later.
	left  []presence
	since int
}

const (
	// freshTurns is the age at which a survey is renewed, however far its LP can still go.
	freshTurns                                  = 32
	shortestPause, longestPause                 = 4, 256
	leastPatience, mostPatience, departuresKept = 2, 16, 256
)

// asks reports whether a grant is to ask for a survey.
func (s *schedule) asks(to int, g lp.Grant) bool {
	w := &s.outlook.scouts[to]
	leapt := w.leapt
	if w.leapt = false; s.outlook.off || s.paused || len(s.estates[to].near) == 0 {
		return false
	}
	now, turn := 0, 0
	if len(g.Steps) > 0 {
		now, turn = s.open[0].Cycle, g.Steps[len(g.Steps)-1].Turn
	} else if w.begun || g.Plan == 0 || s.planned() > 0 {
		return false
	}
	switch {
	case leapt && !w.stopped && turn-w.turn < freshTurns:
		return false
	case now >= w.due && w.awaited == 0:
		if !s.pays(to, now) {
			return false
		}
	case !leapt:
		return false
	}
	w.begun, w.turn = true, turn
	w.awaited++
	return true
}

// pays judges an LP's surveys when that is due, and reports whether to take another now.
func (s *schedule) pays(owner, now int) bool {
	w := &s.outlook.scouts[owner]
	if w.paid {
		w.paid, w.pause, w.patience, w.due = false, 0, leastPatience, now+leastPatience
		return true
	} else if w.patience > 0 && !s.hasCalmBoundary(owner) {
		// LPs try again in the same cycles, since one's survey is of no use without its neighbours'.
		w.pause, w.patience = min(longestPause, max(shortestPause, 4*w.pause)), 0
		w.due = (now/w.pause + 1) * w.pause
		s.publish(chart{LP: owner, Withdrawn: true})
		return false
	}
	if w.patience > 0 {
		w.pause = 0
	}
	w.patience = min(mostPatience, max(leastPatience, w.patience+1))
	w.due = now + w.patience
	return true
}

// hasCalmBoundary reports whether most of an LP's boundary with some other was last found to be quiet for a while.
func (s *schedule) hasCalmBoundary(owner int) bool {
	if s.outlook.charts[owner] == nil {
		return false
	}
	tiles, calm, all := map[int]int{}, map[int]int{}, 0
	for _, tile := range s.estates[owner].near {
		other := s.partition.Owner[tile]
		if other == owner {
			continue
		}
		for _, own := range s.neighbours[tile] {
			if s.partition.Owner[own] != owner {
				continue
			}
			if tiles[other], all = tiles[other]+1, all+1; s.outlook.calm[own] {
				calm[other]++
			}
		}
	}
	for other, n := range tiles {
		if 8*n >= all && 4*calm[other] >= 3*n { // a mere corner does not count
			return true
		}
	}
	return false
}

// observe takes in what a report says of where agents are. Its steps have been completed.
func (s *schedule) observe(from int, g lp.Grant, r lp.Report) {
	if s.outlook.off {
		return
	}
	w := &s.outlook.scouts[from]
	if len(g.Steps) > 0 {
		w.timed = true
		s.noteDepartures(from, g.Steps, r.Changes)
	}
	if !g.Survey {
		return
	} else if w.awaited--; r.Survey == nil {
		w.due = math.MaxInt
		return
	}
	least := math.MaxInt
	for _, tile := range s.estates[from].tiles {
		least = min(least, s.done[tile])
	}
	x := chart{LP: from, From: max(0, least-1), Seen: make([]presence, 0, len(r.Survey.Spots))}
	for _, spot := range r.Survey.Spots {
		if tile := s.holding.TileAt(spot.At); s.partition.Owner[tile] == from {
			x.Seen = append(x.Seen, presence{Spot: spot, Tile: tile, Turn: s.done[tile]})
		}
	}
	w.stops, w.departed = r.Survey.Stops, false
	w.forget(s.finished - remembered)
	x.Left, x.Since = slices.Clone(w.left), w.since
	s.publish(x)
}

func (s *schedule) noteDepartures(from int, steps []lp.Step, changes []lp.Change) {
	w, first, last := &s.outlook.scouts[from], steps[0].Turn, steps[len(steps)-1].Turn
	if len(changes) > 0 && s.outlook.charts[from] == nil && len(s.open) > 0 && s.open[0].Cycle+2*shortestPause < w.due && w.awaited == 0 {
		w.forget(last + 1) // its next survey is too far off to need them
		return
	}
	for i := range changes {
		c := &changes[i]
		if c.Fate == lp.Deleted || c.Fate == lp.Updated && c.At == c.From {
			continue
		}
		tile := s.holding.TileAt(c.At)
		if s.partition.Owner[tile] == from {
			continue
		}
		w.departed = true
		p := presence{Spot: lp.Spot{Species: c.Species, At: c.At}, Tile: tile, Turn: max(first, c.Next), Landed: last}
		if !s.outlook.displaces && c.Next > first {
			p.Landed = c.Next - 1
		}
		if w.left = append(w.left, p); len(w.left) > departuresKept {
			w.forget(w.left[departuresKept/2].Landed + 1)
		}
	}
}

// forget drops the departures before a turn.
func (w *scout) forget(turn int) {
	if turn > w.since || len(w.left) > departuresKept {
		w.since = max(w.since, turn)
		w.left = slices.DeleteFunc(w.left, func(p presence) bool { return p.Landed < w.since })
	}
}
