package host

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
	"github.com/gamapar/gamapar/lp/remote"
)

// A ward is a worker's LP. It belongs to its own connection, and is lent to a local coordinator for its grants.
type ward struct {
	lp    lp.LP
	ended context.Context // with its connection
	// calls keeps the connection's calls apart from the local coordinator's, whatever either is asked.
	calls  sync.RWMutex
	closed bool

	mutex sync.Mutex
	loans int          // grants under way
	say   func(string) // gets what the model writes during those
}

// serveLP serves an LP, which a local coordinator can find by the name that the request gives it.
func (s *served) serveLP(rw http.ResponseWriter, r *http.Request) {
	name := r.URL.Query().Get("ward")
	defer s.wards.Delete(name)
	remote.Handler(func(ctx context.Context, order []byte, say func(string)) (_ lp.LP, err error) {
		w := &ward{ended: ctx}
		if w.lp, err = s.LP(ctx, order, func(line string) { w.speaker(say)(line) }); err != nil {
			return nil, err
		}
		s.wards.Store(name, w)
		return w, nil
	}).ServeHTTP(rw, r)
}

func (w *ward) speaker(own func(string)) func(string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.loans > 0 {
		return w.say
	}
	return own
}

func (w *ward) alone() (done func()) {
	w.calls.Lock()
	return w.calls.Unlock
}

func (w *ward) Open(ctx context.Context) (lp.Model, error) {
	defer w.alone()()
	return w.lp.Open(ctx)
}

func (w *ward) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	defer w.alone()()
	return w.lp.Assign(ctx, a)
}

func (w *ward) Grant(ctx context.Context, g lp.Grant) error {
	defer w.alone()()
	return w.lp.Grant(ctx, g)
}

func (w *ward) Report(ctx context.Context) (lp.Report, error) {
	defer w.alone()()
	return w.lp.Report(ctx)
}

func (w *ward) Save(ctx context.Context) (lp.Snapshot, error) {
	defer w.alone()()
	snapshot, err := w.lp.Save(ctx)
	w.guard(snapshot.Agents)
	return snapshot, err
}

func (w *ward) Restore(ctx context.Context, r lp.Restoration) error {
	defer w.alone()()
	return w.lp.Restore(ctx, r)
}

func (w *ward) Collect(ctx context.Context) (lp.State, error) {
	defer w.alone()()
	state, err := w.lp.Collect(ctx)
	w.guard(state.Agents)
	return state, err
}

// guard keeps the local coordinator's calls apart from the loading of attributes, which reads the LP after its call has returned.
func (w *ward) guard(agents []lp.Agent) {
	for i, a := range agents {
		if load := a.Load; load != nil {
			agents[i].Load = func(into []lp.Value) []lp.Value {
				w.calls.Lock()
				defer w.calls.Unlock()
				return load(into)
			}
		}
	}
}

func (w *ward) Close() error {
	defer w.alone()()
	w.closed = true
	return w.lp.Close()
}

// A loan is a ward as a local coordinator has it.
type loan struct {
	*ward
	to func(string)
}

var errEnded = errors.New("an LP's own connection has ended")

func (l loan) count(grants int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.loans, l.say = l.loans+grants, l.to
}

func (l loan) Grant(ctx context.Context, g lp.Grant) error {
	if !l.calls.TryRLock() { // to wait would hold up the other LPs
		return &lp.LostError{Err: errors.New("the LP is closing, or busy with another call")}
	}
	defer l.calls.RUnlock()
	if l.closed {
		return errEnded
	}
	l.count(1)
	return l.lp.Grant(ctx, g)
}

func (l loan) Report(ctx context.Context) (lp.Report, error) {
	l.calls.RLock()
	defer l.calls.RUnlock()
	if l.closed {
		return lp.Report{}, errEnded
	}
	defer l.count(-1)
	return l.lp.Report(ctx)
}

// serveLocal runs a local coordinator for the wards that the request names.
func (s *served) serveLocal(rw http.ResponseWriter, r *http.Request) {
	ctx, stop := context.WithCancelCause(r.Context())
	defer stop(nil)
	names, line := r.URL.Query()["ward"], new(workerLine)
	var wards []*ward
	var lps []lp.LP
	for i, name := range names {
		found, _ := s.wards.Load(name)
		w, known := found.(*ward)
		if !known || slices.Contains(names[:i], name) {
			http.Error(rw, fmt.Sprintf("the session has no LP %q to lend", name), http.StatusGone)
			return
		}
		defer context.AfterFunc(w.ended, func() { stop(errEnded) })()
		wards, lps = append(wards, w), append(lps, loan{w, line.say})
	}
	conn, err := (&websocket.Upgrader{Subprotocols: []string{remote.Protocol}}).Upgrade(rw, r, nil)
	if err != nil {
		return // Upgrade has answered
	}
	line.link = newLink(conn, 0)
	defer line.Close()
	defer context.AfterFunc(r.Context(), func() { _ = line.Close() })()
	go line.ping()
	s.log.Info(fmt.Sprintf("coordinating %d LPs here", len(lps)))
	err = coordinator.RunLocal(ctx, line, lps)
	n := note{Error: err.Error(), Lost: r.Context().Err() != nil || slices.ContainsFunc(wards, func(w *ward) bool { return w.ended.Err() != nil })}
	if _, lost := errors.AsType[*lp.LostError](err); lost {
		n.Lost = true
	}
	n.Reach, _ = errors.AsType[*lp.ReachError](err)
	// The other side hangs up once it has read this. To close first could make it take the error for a lost PC.
	for err = line.write(n); err == nil; {
		_, err = line.Receive(r.Context())
	}
}

// A workerLine is a local coordinator's end of its line.
type workerLine struct {
	*link
	writing sync.Mutex

	mutex   sync.Mutex
	printed []string
}

func (l *workerLine) say(line string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.printed = append(l.printed, line)
}

func (l *workerLine) Send(frame []byte) error { return l.write(note{Frame: frame}) }

func (l *workerLine) write(n note) error {
	l.writing.Lock()
	defer l.writing.Unlock()
	l.mutex.Lock()
	n.Printed, l.printed = l.printed, nil
	l.mutex.Unlock()
	data, err := pack.Compact(n)
	if err != nil {
		return err
	}
	return l.link.Send(data)
}

func (l *workerLine) ping() {
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ticks:
			_ = l.conn.WriteControl(websocket.PingMessage, nil, time.Time{}) // the reader sees any failure
		case <-l.closed:
			return
		}
	}
}
