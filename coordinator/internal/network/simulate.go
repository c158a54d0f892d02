package network

import (
	"cmp"
	"context"
	"time"
)

// Links describes simulated links. Each direction of each is independent.
type Links struct {
	// A packet takes Delay, plus up to Jitter.
	Delay, Jitter time.Duration
	// Loss is the chance that a packet is lost, and sent again after Timeout. As in TCP,
	// those behind it wait.
	Loss    float64
	Timeout time.Duration
	// Handling is the processor time that a packet costs at each end.
	Handling time.Duration
	Seed     uint64
}

type simulation[Down, Up any] struct {
	Links
	*Clock
	hub   Hub[Down, Up]
	nodes []Node[Down, Up]

	over bool

	hubFree, hubBusy time.Duration
	working          []bool
	arrived          [][]Down
	down, up         []time.Duration // by link: when its last packet arrives
	// trips is the longest chain that has reached the hub, and begun, by node, the longest that has reached that.
	trips int
	begun []int
}

// An Outcome has the time that a run would take, the hub's own share, and the longest chain of round trips.
type Outcome struct {
	Whole, Hub time.Duration
	Trips      int
}

// Simulate runs the hub and each node as if it had a processor of its own. The work is really done and timed, one
// piece after another. A node with a method Took says itself how long its last Work was.
func Simulate[Down, Up any](ctx context.Context, hub Hub[Down, Up], nodes []Node[Down, Up], links Links) (Outcome, error) {
	n := len(nodes)
	s := &simulation[Down, Up]{
		Links: links, Clock: NewClock(links.Seed), hub: hub, nodes: nodes,
		begun: make([]int, n), working: make([]bool, n), arrived: make([][]Down, n), down: make([]time.Duration, n), up: make([]time.Duration, n),
	}
	err := s.serve(ctx, func() error { return nil })
	for i := range nodes {
		err = cmp.Or(err, s.work(ctx, i))
	}
	if err == nil {
		err = s.Run(ctx, func() bool { return s.over })
	}
	return Outcome{s.hubFree, s.hubBusy, s.trips}, err
}

// serve runs the hub once it is free.
func (s *simulation[Down, Up]) serve(ctx context.Context, receive func() error) error {
	start := time.Now()
	if err := receive(); err != nil {
		return err
	}
	packets, over, err := s.hub.Dispatch()
	took := time.Since(start)
	s.hubFree, s.hubBusy, s.over = max(s.hubFree, s.Now)+took+s.Handling, s.hubBusy+took, over
	for _, p := range packets {
		s.hubFree += s.Handling
		trip := s.trips + 1
		s.Send(s.Links, s.hubFree, &s.down[p.To], func() error {
			s.begun[p.To] = trip
			if s.arrived[p.To] = append(s.arrived[p.To], p.Body); s.working[p.To] {
				return nil
			}
			return s.work(ctx, p.To)
		})
	}
	return err
}

func (s *simulation[Down, Up]) work(ctx context.Context, i int) error {
	start, handling := time.Now(), time.Duration(len(s.arrived[i])+1)*s.Handling
	for _, packet := range s.arrived[i] {
		s.nodes[i].Receive(packet)
	}
	s.arrived[i] = nil
	up, err := s.nodes[i].Work(ctx)
	if s.working[i] = up != nil; up != nil {
		took := time.Since(start)
		if node, ok := s.nodes[i].(interface{ Took() time.Duration }); ok {
			took = node.Took()
		}
		done := s.Now + took + handling
		trip := s.begun[i]
		s.Send(s.Links, done, &s.up[i], func() error {
			s.trips = max(s.trips, trip)
			return s.serve(ctx, func() error { return s.hub.Receive(i, *up) })
		})
		s.At(done, func() error { return s.work(ctx, i) })
	}
	return err
}
