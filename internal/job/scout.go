package job

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/gamapar/gamapar/internal/thrift"
	"github.com/gamapar/gamapar/lp"
)

// errFewer ends a start at which the first LP has not yet run init, so that it and some others can start again.
var errFewer = errors.New("fewer LPs will do")

// A muster finds out how many of some LPs to start with. The tiles are known once they have loaded the model, and
// the agents only after init, which an LP runs once, for a given partition. So the last LP scouts, and the others wait.
type muster struct {
	lps   []lp.LP
	scout bool
	began time.Time

	decide  sync.Once
	decided chan struct{}
	keep    int
	why     string // if those are not all
	led     chan struct{}
	found   string // the fingerprint of the scout's world
}

func newMuster(lps []lp.LP, scout bool) *muster {
	return &muster{lps: lps, scout: scout, began: time.Now(), decided: make(chan struct{}), led: make(chan struct{})}
}

func (m *muster) settle(keep int, why string) {
	m.decide.Do(func() {
		m.keep, m.why = keep, why
		close(m.decided)
	})
}

// recruits returns the LPs for the first start. Closing them leaves those that are to start again.
func (m *muster) recruits() (lps []lp.LP) {
	for i, l := range m.lps {
		m.lps[i] = &opened{LP: l}
		lps = append(lps, recruit{m.lps[i], m, i})
	}
	return lps
}

// kept returns the LPs that are to start again, if any.
func (m *muster) kept() []lp.LP {
	if m.settle(len(m.lps), ""); m.keep == len(m.lps) {
		return nil
	}
	return m.lps[:m.keep]
}

type recruit struct {
	lp.LP
	muster *muster
	number int
}

func (r recruit) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	m, n := r.muster, a.LPs
	keep, why := thrift.ForTiles(a.Partition.Tiling, n)
	if keep == 1 || !m.scout {
		m.settle(keep, why)
	} else if r.number == n-1 {
		return r.explore(ctx, a, keep, why)
	}
	// An init that is slow beside the loading has made a large world, and nobody should wait for it twice.
	select {
	case <-m.decided:
	case <-time.After(max(time.Second, time.Since(m.began)/2)):
		m.settle(keep, why)
	case <-ctx.Done():
		return lp.Start{}, context.Cause(ctx)
	}
	if r.number == 0 {
		defer close(m.led)
	}
	if m.keep < n {
		return lp.Start{}, errFewer
	}
	return r.LP.Assign(ctx, a)
}

// explore runs init ahead of the others, of which the tiles leave work for so many.
func (r recruit) explore(ctx context.Context, a lp.Assignment, keep int, why string) (lp.Start, error) {
	m := r.muster
	start, err := r.LP.Assign(ctx, a)
	m.found = start.Fingerprint
	if fewer, because := thrift.ForAgents(cmp.Or(start.Everyone, start.Population*a.LPs), keep); err == nil && fewer < keep {
		keep, why = fewer, because
	}
	if m.settle(keep, why); err != nil {
		select { // only the first LP prints what the model writes on its way to an error
		case <-m.led:
		case <-ctx.Done():
		}
	}
	return start, err
}

func (r recruit) Close() error {
	if r.number < len(r.muster.kept()) {
		return nil
	}
	return r.LP.Close()
}

// An opened LP loads its model only once.
type opened struct {
	lp.LP
	model *lp.Model
}

func (o *opened) Open(ctx context.Context) (lp.Model, error) {
	if o.model == nil {
		m, err := o.LP.Open(ctx)
		if err != nil {
			return m, err
		}
		o.model = &m
	}
	return *o.model, nil
}
