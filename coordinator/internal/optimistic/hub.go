package optimistic

import (
	"slices"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
)

// The hub relays events, works out the global virtual time (GVT), and holds meetings.
type hub struct {
	Config
	commit  func(Step)
	links   []link
	certain instant

	partials []lp.Partial
	rows     [][]lp.Value
	counts   Counts

	// With Breathing: the events held back, the nodes that have ended the round, and
	// the earliest horizon so far.
	held    []event
	exhaled int
	horizon instant
}

type link struct {
	next instant
	// transit has the times of the events sent to the node that it had not received when
	// it last reported. Links keep their order, so that is all that the GVT needs.
	transit  []instant
	received int
	exhaled  bool
	outbox   *Down
}

func newHub(c Config, lps int, commit func(Step)) *hub {
	return &hub{Config: c, commit: commit, links: make([]link, lps), horizon: never}
}

func (h *hub) to(i int) *Down {
	if h.links[i].outbox == nil {
		h.links[i].outbox = &Down{}
	}
	return h.links[i].outbox
}

func (h *hub) Receive(from int, up Up) error {
	h.counts.Rollbacks += up.undone
	for _, report := range up.committed {
		h.commit(Step{from, report})
	}
	if from == 0 {
		h.rows = append(h.rows, up.rows...)
	}
	if up.partial != nil {
		h.meet(*up.partial)
	}
	if h.Breathing {
		h.breathe(from, up)
	} else {
		h.relay(from, up)
	}
	return nil
}

func (h *hub) meet(share lp.Partial) {
	if h.partials = append(h.partials, share); len(h.partials) == len(h.links) {
		answer := lp.Combine(h.partials...)
		h.partials = nil
		h.counts.Meetings++
		for i := range h.links {
			h.to(i).answer = &answer
		}
	}
}

// relay is Time Warp's part: events go on at once.
func (h *hub) relay(from int, up Up) {
	l := &h.links[from]
	l.next, l.transit, l.received = up.next, l.transit[up.received-l.received:], up.received
	for _, e := range up.events {
		h.to(e.to).events, h.links[e.to].transit = append(h.to(e.to).events, e), append(h.links[e.to].transit, e.at)
		if e.anti {
			h.counts.AntiMessages++
		}
	}
	certain := never
	for _, l := range h.links {
		certain = min(certain, l.next)
		for _, at := range l.transit {
			certain = min(certain, at)
		}
	}
	if certain > h.certain {
		h.advance(certain)
	}
}

// breathe is Breathing Time Buckets' part: an event goes on only once the step that
// made it is certain, so none is ever cancelled.
func (h *hub) breathe(from int, up Up) {
	if !up.exhaled {
		return
	}
	h.held, h.links[from].exhaled = append(h.held, up.events...), true
	earlier := up.next < h.horizon
	h.horizon = min(h.horizon, up.next)
	if h.exhaled++; h.exhaled < len(h.links) {
		for i, l := range h.links {
			if earlier && !l.exhaled {
				h.to(i).horizon = h.horizon
			}
		}
		return
	}
	for _, e := range slices.DeleteFunc(h.held, func(e event) bool { return e.sent >= h.horizon }) {
		h.to(e.to).events = append(h.to(e.to).events, e)
	}
	for i := range h.links {
		h.to(i).breath, h.links[i].exhaled = true, false
	}
	h.advance(h.horizon)
	h.held, h.exhaled, h.horizon = nil, 0, never
}

func (h *hub) advance(certain instant) {
	if cycle := min(certain.cycle(), len(h.rows)); cycle > min(h.certain.cycle(), len(h.rows)) {
		h.Progress(h.rows[:cycle])
	}
	h.certain = certain
	for i := range h.links {
		h.to(i)
	}
}

func (h *hub) Dispatch() (packets []network.Packet[Down], over bool, err error) {
	for i := range h.links {
		if l := &h.links[i]; l.outbox != nil {
			l.outbox.certain = h.certain
			packets, l.outbox = append(packets, network.Packet[Down]{To: i, Body: *l.outbox}), nil
		}
	}
	return packets, h.certain == never, nil
}
