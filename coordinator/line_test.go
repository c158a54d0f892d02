package coordinator

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/lp/pack"
)

// A pipe is one end of a line within this process. Its context ends with the line.
type pipe struct {
	ctx     context.Context
	end     context.CancelCauseFunc
	in, out chan []byte
	see     func(frame []byte)
}

func (p pipe) Send(frame []byte) error {
	p.see(frame)
	select {
	case p.out <- frame:
	case <-p.ctx.Done():
	}
	return nil
}

func (p pipe) Receive(ctx context.Context) ([]byte, error) {
	select {
	case frame := <-p.in:
		return frame, nil
	case <-p.ctx.Done():
		return nil, context.Cause(p.ctx)
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (p pipe) Close() error {
	p.end(nil)
	return nil
}

// A guarded LP is not closed during a report, for which a local coordinator that fails does not wait.
type guarded struct {
	lp.LP
	mutex  sync.Mutex
	closed bool
}

func (g *guarded) Report(ctx context.Context) (lp.Report, error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.closed {
		return lp.Report{}, errors.New("closed")
	}
	return g.LP.Report(ctx)
}

func (g *guarded) Close() error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.closed = true
	return g.LP.Close()
}

// onPCs guards the LPs and seats them so many to a PC, each with a local coordinator. see, if not nil, gets every frame.
func onPCs(o Options, lps []lp.LP, each int, see func(frame []byte)) Options {
	if see == nil {
		see = func([]byte) {}
	}
	o.Seats = nil
	for i := range lps {
		lps[i], o.Seats = &guarded{LP: lps[i]}, append(o.Seats, Seat{PC: i / each})
	}
	o.Local = func(ctx context.Context, numbers []int) (Line, error) {
		ctx, end := context.WithCancelCause(ctx)
		down, up := make(chan []byte), make(chan []byte)
		go func() { end(RunLocal(ctx, pipe{ctx, end, down, up, see}, lps[numbers[0]:][:len(numbers)])) }()
		return pipe{ctx, end, up, down, see}, nil
	}
	return o
}

// runAnywhere has one level or two.
func (t toy) runAnywhere(ctx context.Context, random *rand.Rand, o Options) (*Result, error) {
	lps := t.lps(1 + random.IntN(5))
	if random.IntN(3) > 0 {
		o = onPCs(o, lps, 1+random.IntN(3), nil)
	}
	return t.run(ctx, lps, o)
}

// A counted LP adds up the tiles that it is granted.
type counted struct {
	lp.LP
	tiles *atomic.Int64
}

func (c counted) Grant(ctx context.Context, g lp.Grant) error {
	for _, step := range g.Steps {
		c.tiles.Add(int64(len(step.Tiles)))
	}
	return c.LP.Grant(ctx, g)
}

// crowd has 6 agents on each tile, who push their neighbours' counts up and write to one of them.
func crowd(cols, rows int) *native.Model {
	type member struct {
		Count int `attr:"count"`
	}
	m := &native.Model{World: lp.World{Width: 2.001 * float64(cols), Height: 2.001 * float64(rows)}}
	members := native.NewSpecies[member](m, lp.Species{Name: "member", AOI: 1, Lookahead: 2, Receives: true})
	m.Init = func(s *native.Step) {
		for range 6 * cols * rows {
			members.Create(s, lp.Point{X: s.Rand.Between(0, m.World.Width), Y: s.Rand.Between(0, m.World.Height)}, member{})
		}
	}
	m.Cycle = func(w *native.World) {
		members.Ask(w, func(s *native.Step, a *native.Agent[member]) {
			a.Write(s).Count += len(s.Inbox())
			for i, other := range members.Near(s, 1) {
				if other.Write(s).Count++; i == 0 {
					members.Send(s, other.ID(), 2, lp.Int(1))
				}
			}
		})
	}
	return m
}

func TestTheMainCoordinatorsWorkFollowsTheBoundaryBetweenPCs(t *testing.T) {
	const cycles = 8
	type work struct{ packets, bytes, marks, crossing, changes int }
	// The two PCs meet along a line of so many rows.
	measure := func(cols, rows, each int) (w work) {
		var tiles atomic.Int64
		var lps, seen []lp.LP
		for range 2 * each {
			l := native.New(crowd(cols, rows), 1)
			defer l.Close()
			lps, seen = append(lps, l), append(seen, counted{l, &tiles})
		}
		var mutex sync.Mutex
		result, err := Run(t.Context(), seen, onPCs(Options{Cycles: cycles, Fixed: true}, lps, each, func(frame []byte) {
			mutex.Lock()
			defer mutex.Unlock()
			packets, _ := readPackets(frame) // a charter has none
			for _, p := range packets {
				w.packets, w.marks = w.packets+1, w.marks+len(p.Marks)
				for rest := p.Changes; len(rest) > 0; rest = new(parcel).next(rest) {
					w.crossing++
				}
			}
			if pack.Decode(frame, new(charter)) != nil {
				w.bytes += len(frame)
			}
		}))
		require.NoError(t, err)
		require.Zero(t, tiles.Load(), "tiles that the main coordinator granted")
		stepped := 0
		for _, l := range result.Stats.LPs {
			require.Positive(t, l.Stepped)
			stepped += l.Stepped
		}
		require.Equal(t, 6*cols*rows*cycles, stepped)
		mutex.Lock()
		defer mutex.Unlock()
		// Each tile on the line is marked once a turn, up and down, and the world's step takes a few packets more.
		require.LessOrEqual(t, w.marks, 2*2*rows*cycles)
		require.LessOrEqual(t, w.packets, w.marks+2*2*(2*cycles+4))
		w.changes = result.Stats.Changes
		return w
	}
	small, wide, tall := measure(8, 4, 1), measure(64, 4, 8), measure(16, 16, 1)
	require.Greater(t, wide.changes, 10*small.changes)
	require.Less(t, wide.crossing, 3*small.crossing/2)
	require.Less(t, wide.bytes, 2*small.bytes)
	require.Greater(t, tall.bytes, 2*small.bytes)
	require.Greater(t, tall.crossing, 10*tall.packets/2, "changes must go in batches")
}

// chatter has placeless agents, each of which writes to the others of its club of five.
func chatter() *native.Model {
	type member struct {
		Heard int `attr:"heard"`
	}
	m := &native.Model{World: lp.World{Width: 1, Height: 1}, Placement: &lp.Placement{MaxSwaps: 3, Memory: 0.5, Payback: 10}}
	members := native.NewSpecies[member](m, lp.Species{Name: "member", Private: true, Placeless: true, Lookahead: 1, MessageBytes: 1, Receives: true})
	m.Init = func(s *native.Step) {
		for range 60 {
			members.Create(s, lp.Point{}, member{})
		}
	}
	m.Cycle = func(w *native.World) {
		members.Ask(w, func(s *native.Step, a *native.Agent[member]) {
			for _, m := range s.Inbox() {
				a.Write(s).Heard = (31*a.Read().Heard + int(m.Body.Int)) % 1000003
			}
			for other := range lp.ID(4) {
				members.Send(s, a.ID()/5*5+(a.ID()+1+other)%5, 1+s.Rand.Intn(2), lp.Int(s.Rand.Intn(100)))
			}
		})
	}
	return m
}

func TestPlacementOnTwoLevelsMakesTheSameMoves(t *testing.T) {
	run := func(each int) *Result {
		var lps []lp.LP
		for range 4 {
			lps = append(lps, native.New(chatter(), 1))
			defer lps[len(lps)-1].Close()
		}
		o := Options{Cycles: 20}
		if each > 0 {
			o = onPCs(o, lps, each, nil)
		}
		result, err := Run(t.Context(), lps, o)
		require.NoError(t, err)
		return result
	}
	want := run(0)
	require.Less(t, want.Stats.CrossBytes[19], want.Stats.CrossBytes[0]*2/3)
	for _, each := range []int{1, 2, 4} {
		got := run(each)
		require.Equal(t, want.Digest(), got.Digest())
		require.Equal(t, want.Stats.Placed, got.Stats.Placed)
		require.Equal(t, want.Stats.CrossBytes, got.Stats.CrossBytes)
		for i, l := range got.Stats.LPs {
			require.Equal(t, want.Stats.LPs[i].Arrivals, l.Arrivals)
		}
	}
}

// A slow LP claims a time for each agent's step.
type slow struct {
	lp.LP
	factor int
}

func (s slow) Report(ctx context.Context) (lp.Report, error) {
	r, err := s.LP.Report(ctx)
	r.Busy = shortestWindow / 100 * (1 + time.Duration(s.factor*r.Stepped))
	r.Stepping = r.Busy
	clear(r.Loads)
	return r, err
}

func TestASlowPCGivesUpTiles(t *testing.T) {
	var lps []lp.LP
	for i := range 4 {
		lps = append(lps, slow{native.New(crowd(16, 4), 1), 1 + 3*(i/2)})
		defer lps[i].Close()
	}
	o, tiles := Options{Cycles: 30, Simulate: &Links{}, SimulateLocal: func(int) time.Duration { return 0 }}, 0
	o.Progress = func(p Progress) { tiles = len(p.Partition.TilesOf(2)) + len(p.Partition.TilesOf(3)) }
	result, err := Run(t.Context(), lps, onPCs(o, lps, 2, nil))
	require.NoError(t, err)
	require.Positive(t, result.Stats.Handovers)
	require.InDelta(t, 64/5, tiles, 5)
}

// A broken LP fails at its first step.
type broken struct{ lp.LP }

var errBroken = errors.New("broken")

func (b broken) Report(ctx context.Context) (lp.Report, error) {
	r, err := b.LP.Report(ctx)
	if r.Stepped > 0 {
		err = errBroken
	}
	return r, err
}

func TestALocalCoordinatorBlamesAnLPByItsNumberInTheRun(t *testing.T) {
	toy := randomToy(rand.New(rand.NewPCG(1, 1)))
	lps := toy.lps(4)
	lps[3] = broken{lps[3]}
	_, err := toy.run(t.Context(), lps, onPCs(Options{}, lps, 2, nil))
	require.EqualError(t, err, "LP 3: broken")
}

// FuzzLine gives a local core any charter and any frame. It must only return.
func FuzzLine(f *testing.F) {
	m := lp.Model{World: lp.World{Width: 8.1, Height: 4.1}, Species: []lp.Species{{AOI: 1, Receives: true}}}
	c := newCore(m, beginning{partition: split(cut(m, 2), 2), owners: map[lp.Address]int{{}: 1}}, 2, Options{})
	first, err := pack.Compact(c.delegate([][]int{{0}, {1}})[0])
	require.NoError(f, err)
	c.grants()
	p := c.packets()[0].Body
	p.Changes, p.Mail, p.Marks = appendParcel(nil, new(lp.Change)), make([]letter, 1), []mark{{Tile: 2, Done: 1}}
	second, err := pack.Compact([]packet{p})
	require.NoError(f, err)
	f.Add(first, second)
	f.Fuzz(func(t *testing.T, first, second []byte) {
		c, err := readCharter(first, 1)
		packets, malformed := readPackets(second)
		if err != nil || malformed != nil {
			return
		}
		l := native.New(crowd(1, 1), 1)
		d := driver{hub: conservative{c, func() {}}, lps: slices.Repeat([]lp.LP{l}, len(c.links)), couriers: []*courier{{}}}
		_ = d.serve(t.Context(), func() error { return d.hub.hear(0, packets) })
	})
}
