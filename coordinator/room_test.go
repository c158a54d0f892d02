package coordinator

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
)

// A lane keeps what is to happen in order, as a link does. Each has a pace of its own, so some fall far behind.
type lane struct {
	pace    float64
	pending []func() error
}

// A tangle connects a trial's cores and LPs by lanes, and lets those advance at random.
type tangle struct {
	*trial
	ctx    context.Context
	adjust func(*lp.Report)

	main     conservative
	locals   []conservative
	down, up []*lane // by PC
	work     []*lane // by LP
	reports  []*lane
	over     bool
}

func newLanes(random *rand.Rand, n int) (lanes []*lane) {
	for range n {
		lanes = append(lanes, &lane{pace: []float64{1, 0.5, 0.03}[random.IntN(3)]})
	}
	return lanes
}

// randomPCs groups the LPs. A quarter of the time there is one level; otherwise a few LPs may stay with the main core.
func (t *trial) randomPCs() (groups [][]int) {
	if t.random.IntN(4) == 0 {
		return nil
	}
	groups = make([][]int, 1+t.random.IntN(4))
	for i := range t.lps {
		if pc := t.random.IntN(len(groups)); t.random.IntN(8) > 0 {
			groups[pc] = append(groups[pc], i)
		}
	}
	return slices.DeleteFunc(groups, func(lps []int) bool { return lps == nil })
}

// inRoom runs the main core with local ones, to the end or to a checkpoint at which it chooses to stop.
func (t *trial) inRoom(ctx context.Context, result *Result, main conservative, adjust func(*lp.Report)) (*Checkpoint, error) {
	x := &tangle{trial: t, ctx: ctx, adjust: adjust, main: main}
	for _, ch := range main.delegate(t.randomPCs()) {
		frame, err := pack.Compact(ch)
		if err != nil {
			return nil, err
		}
		c, err := readCharter(frame, len(ch.Wards))
		if err != nil {
			return nil, err
		}
		x.locals, t.locals = append(x.locals, conservative{c, func() {}}), t.locals+1
	}
	for _, hub := range append([]conservative{main}, x.locals...) {
		if t.shrink != nil {
			t.shrink(hub.schedule)
		}
	}
	x.down, x.up = newLanes(t.random, len(x.locals)), newLanes(t.random, len(x.locals))
	x.work, x.reports = newLanes(t.random, len(t.lps)), newLanes(t.random, len(t.lps))
	for {
		if err := x.run(); err != nil || !main.halted {
			return nil, err
		}
		cp, err := main.checkpoint(ctx, t.lps, result)
		if err != nil {
			return nil, err
		}
		saver := &stopper{saves: t.random.IntN(2)}
		if err := saver.Save(cp); errors.Is(err, errStopped) {
			return saver.last, nil
		} else if err != nil {
			return nil, err
		}
	}
}

func (x *tangle) run() error {
	lanes := slices.Concat(x.down, x.up, x.work, x.reports)
	err := x.dispatch(-1)
	for err == nil && !x.over {
		if !slices.ContainsFunc(lanes, func(l *lane) bool { return len(l.pending) > 0 }) {
			return errors.New("deadlock")
		}
		if l := lanes[x.random.IntN(len(lanes))]; len(l.pending) > 0 && x.random.Float64() < l.pace {
			next := l.pending[0]
			l.pending = l.pending[1:]
			err = next()
		}
	}
	if err == nil && slices.ContainsFunc(slices.Concat(x.work, x.reports), func(l *lane) bool { return len(l.pending) > 0 }) {
		return errors.New("the main core came to rest while an LP had a grant")
	}
	return err
}

func (x *tangle) hub(pc int) conservative {
	if pc < 0 {
		return x.main
	}
	return x.locals[pc]
}

// dispatch sends what the core of a PC has to send, or the main one for -1.
func (x *tangle) dispatch(pc int) error {
	grants, packets, over, err := x.hub(pc).dispatch()
	if pc < 0 {
		x.over = over
	}
	for _, g := range grants {
		x.work[g.To].pending = append(x.work[g.To].pending, func() error { return x.carryOut(pc, g) })
	}
	for _, p := range packets {
		if x.tamper != nil {
			x.tamper(&p.Body)
		}
		frame, err := pack.Compact([]packet{p.Body})
		if err != nil {
			return err
		}
		l, to, wire := x.down[p.To], p.To, 0
		if pc >= 0 {
			l, to, wire = x.up[pc], -1, pc
		}
		l.pending = append(l.pending, func() error {
			packets, err := readPackets(frame)
			if err == nil {
				err = x.hub(to).hear(wire, packets)
			}
			return x.then(to, l, err)
		})
	}
	return err
}

func (x *tangle) carryOut(pc int, g addressed) error {
	node, l := grantee{LP: x.lps[g.To], number: g.To}, x.reports[g.To]
	node.Receive(g.Body)
	report, err := node.Work(x.ctx)
	if err != nil {
		return err
	}
	x.adjust(report)
	l.pending = append(l.pending, func() error { return x.then(pc, l, x.hub(pc).Receive(g.To, *report)) })
	return nil
}

// then dispatches, though it may leave that to what comes next on a lane, as a busy driver does.
func (x *tangle) then(pc int, l *lane, err error) error {
	if err != nil || len(l.pending) > 0 && len(x.locals) > 0 && x.random.IntN(2) == 0 {
		return err
	}
	return x.dispatch(pc)
}

func TestTheOracleCatchesAWireThatTellsTooMuch(t *testing.T) {
	for name, tamper := range map[string]func(*packet){
		"tiles a turn ahead": func(p *packet) {
			for i := range p.Marks {
				p.Marks[i].Done++
			}
		},
		"no message to come": func(p *packet) { p.Front.Output = lp.Never },
	} {
		caught := 0
		for seed := uint64(0); seed < 16 && caught < 3; seed++ {
			trial := newTrial(seed)
			trial.tamper, trial.sync, trial.toy.period = tamper, AOI, trial.toy.cycles
			trial.toy.species[0].Lookahead, trial.toy.species[trial.toy.sees[0]].Receives = 1, true
			if trial.run() != nil {
				caught++
			}
		}
		require.GreaterOrEqual(t, caught, 3, name)
	}
}
