package coordinator

import (
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A Watcher looks on at a run, and may hold it. It cannot change the result. The run waits for
// each call. The rules that roll back have none.
type Watcher interface {
	// Steer is asked after every report, and now and then while the run is held. begun is the
	// number of cycles that some tile has begun.
	Steer(begun int) Wish
	// See gets the view that was wished for, and Glimpse each LP's answer to a peek.
	See(Progress)
	Glimpse(byLP []lp.Sample)
}

// A Wish is what a Watcher wants now.
type Wish struct {
	// With Hold, no tile begins the cycle Until, or a later one.
	Hold  bool
	Until int
	View  bool
	// Peek is ignored while an earlier one is under way. It gives an LP's own tiles, so agents that
	// are between two LPs are missing.
	Peek *lp.Peek
}

// heldPause is the time between calls of Steer while a run is held.
const heldPause = 20 * time.Millisecond

// A lookout has the samples of a peek.
type lookout struct {
	wanted  *lp.Peek
	samples []lp.Sample // by LP
	awaited int
}

func (c *core) hearSample(from int, s lp.Sample) {
	if a := c.above; a != nil {
		a.account.Samples = append(a.account.Samples, sample{from, s})
		return
	}
	c.lookout.samples[from] = s
	c.lookout.awaited--
}

// steer follows a Watcher's wishes.
func (c *core) steer(w Watcher, view func() Progress) {
	if l := &c.lookout; l.samples != nil && l.awaited == 0 {
		w.Glimpse(l.samples)
		l.samples = nil
	}
	s := c.schedule
	wish, before := w.Steer(s.begun), s.held
	if s.held = lp.Never; wish.Hold {
		s.held = max(wish.Until, s.begun)
	}
	if s.held > before {
		s.offerAll()
	}
	if wish.Peek != nil && c.lookout.samples == nil {
		c.lookout.wanted = wish.Peek
	}
	// A view waits for the local cores to say where their tiles stand, unless all are held.
	if wish.View && !c.viewing && !c.held() {
		c.ask()
	}
	if c.viewing = c.viewing || wish.View; c.viewing && c.surveyed() {
		c.viewing = false
		w.See(view())
	}
}

// peek returns the grants that ask for samples, if those are wanted and there is room.
func (c *core) peek() (out []addressed) {
	l := &c.lookout
	if l.wanted == nil || !c.room() {
		return nil
	}
	out = c.order(nil, everyone, lp.Grant{Peek: l.wanted})
	*l = lookout{samples: make([]lp.Sample, len(c.links)), awaited: len(c.links)}
	return out
}

// held reports whether every tile has come to the cycle that a Watcher holds it at.
func (c *core) held() bool {
	return len(c.schedule.open) > 0 && c.cycles() >= c.schedule.held && !c.halted && c.idle() && c.surveyed()
}

// clocks returns the cycle of each LP's earliest turn to come.
func (c *core) clocks() []int {
	s, cycles := c.schedule, make([]int, len(c.links))
	for i := range cycles {
		cycles[i] = max(s.begun, c.cycles())
	}
	for tile, owner := range s.partition.Owner {
		if max(s.finished, s.done[tile]) < s.planned() {
			cycles[owner] = min(cycles[owner], s.turn(max(s.finished, s.done[tile])).Cycle)
		}
	}
	return cycles
}
