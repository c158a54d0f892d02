package gamatest

import (
	"context"
	"sync"

	"github.com/gamapar/gamapar/lp"
)

// A Sequencer makes a run send the same messages every time, as a tape needs. It
// delivers reports in the order of their grants, one at a time, with no timings.
type Sequencer struct {
	mutex   sync.Mutex
	changed chan struct{}
	queue   []int // the LPs whose grants are not yet dealt with
}

// Wrap puts LP i under the sequencer. LP 0 starts a new run.
func (s *Sequencer) Wrap(i int, l lp.LP) lp.LP {
	if i == 0 {
		s.update(func() { s.queue = nil })
	}
	return &sequenced{LP: l, sequencer: s, number: i}
}

func (s *Sequencer) update(change func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change()
	if s.changed != nil {
		close(s.changed)
	}
	s.changed = make(chan struct{})
}

type sequenced struct {
	lp.LP
	sequencer *Sequencer
	number    int
	reported  bool
}

func (l *sequenced) Grant(ctx context.Context, g lp.Grant) error {
	l.sequencer.update(func() { l.sequencer.queue = append(l.sequencer.queue, l.number) })
	return l.LP.Grant(ctx, g)
}

// Report is called again only once the coordinator has acted on the last report.
func (l *sequenced) Report(ctx context.Context) (lp.Report, error) {
	s := l.sequencer
	if l.reported {
		s.update(func() { s.queue = s.queue[1:] })
	}
	for l.reported = true; ; {
		s.mutex.Lock()
		next, changed := len(s.queue) > 0 && s.queue[0] == l.number, s.changed
		s.mutex.Unlock()
		if next {
			report, err := l.LP.Report(ctx)
			report.Busy = 0
			return report, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return lp.Report{}, context.Cause(ctx)
		}
	}
}
