package bench

import (
	"context"
	"errors"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"gonum.org/v1/gonum/stat"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

// costs are what the parts of a grant take on an LP, in seconds. handling is what a grant or a report takes on its
// coordinator, and carrying what each change in it adds. frame is what it takes to send or receive one between PCs.
type costs struct{ step, grant, change, handling, carrying, frame float64 }

func (c costs) handle(changes int) time.Duration {
	return seconds(c.handling + c.carrying*float64(changes))
}

func seconds(x float64) time.Duration { return time.Duration(x * float64(time.Second)) }

// charge gives a report the times that its grant would take.
func (c costs) charge(changes int, r *lp.Report) {
	r.Stepping = seconds(c.step * float64(r.Stepped))
	r.Busy = r.Stepping + seconds(c.grant+c.change*float64(changes))
}

// frameCost is a quarter of a round trip on a websocket over loopback, since each end sends and receives.
func frameCost(ctx context.Context) (time.Duration, error) {
	const trips, size = 2000, 2048
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	server := &http.Server{ReadHeaderTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := new(websocket.Upgrader).Upgrade(w, r, nil)
		if err != nil {
			return // the other end fails too
		}
		defer conn.Close()
		for frame := range frames(conn) {
			_ = conn.WriteMessage(websocket.BinaryMessage, frame) // likewise
		}
	})}
	defer server.Close()
	go func() { _ = server.Serve(listener) }()
	conn, _, err := new(websocket.Dialer).DialContext(ctx, "ws://"+listener.Addr().String(), nil) //nolint:bodyclose // the library keeps no body open
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	echoes, frame, start := frames(conn), make([]byte, size), time.Now()
	for range trips {
		if err := conn.WriteMessage(websocket.BinaryMessage, frame); err != nil {
			return 0, err
		} else if <-echoes == nil {
			return 0, errors.New("the echo on loopback has ended")
		}
	}
	return time.Since(start) / (4 * trips), nil
}

// frames reads on a goroutine of its own, as a coordinator's line does.
func frames(conn *websocket.Conn) <-chan []byte {
	out := make(chan []byte, 1)
	go func() {
		defer close(out)
		for {
			_, frame, err := conn.ReadMessage()
			if err != nil {
				return
			}
			out <- frame
		}
	}()
	return out
}

// samples follows the time that grants take besides stepping.
type samples struct {
	mutex            sync.Mutex
	grants, changes  int
	exchange         float64
	withoutAnyChange []float64
	readings         []reading
}

// A reading has the processor time of the coordinator's process, and what that has handled so far.
type reading struct{ used, packets, changes float64 }

func (s *samples) read(used time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.readings = append(s.readings, reading{used.Seconds(), float64(2 * s.grants), float64(s.changes)})
}

// shareOut splits all the processor time between packets and changes, by a regression of the time for a
// packet on its changes. Each point is a stretch of readings, since the collector works in bursts.
func (s *samples) shareOut() (handling, carrying float64) {
	const stretches = 50
	since := func(from, to int) reading {
		a, b := s.readings[from], s.readings[to]
		return reading{b.used - a.used, max(1, b.packets-a.packets), b.changes - a.changes}
	}
	var changes, times, weights []float64
	last := len(s.readings) - 1
	for from, stride := 0, 1+last/stretches; from < last; from += stride {
		r := since(from, min(last, from+stride))
		changes, times, weights = append(changes, r.changes/r.packets), append(times, r.used/r.packets), append(weights, r.packets)
	}
	all := since(0, last)
	if _, slope := stat.LinearRegression(changes, times, weights, false); slope > 0 {
		carrying = min(slope, all.used/all.changes)
	}
	return (all.used - carrying*all.changes) / all.packets, carrying
}

func (s *samples) add(changes int, r *lp.Report) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	took := (r.Busy - r.Stepping).Seconds()
	s.grants, s.changes, s.exchange = s.grants+1, s.changes+changes, s.exchange+took
	if changes == 0 {
		s.withoutAnyChange = append(s.withoutAnyChange, took)
	}
}

// fit takes the usual grant with no changes as the cost of a grant, and charges the rest of
// the exchange to the changes. A regression would follow the few grants that Java held up.
func (s *samples) fit(stats coordinator.Stats) (c costs) {
	var stepped int
	for _, l := range stats.LPs {
		c.step, stepped = c.step+l.Stepping.Seconds(), stepped+l.Stepped
	}
	if c.step /= float64(max(1, stepped)); len(s.readings) > 1 {
		c.handling, c.carrying = s.shareOut()
	}
	if len(s.withoutAnyChange) > 0 {
		c.grant = max(0, median(s.withoutAnyChange))
	}
	c.change = max(0, s.exchange-c.grant*float64(s.grants)) / float64(max(1, s.changes))
	return c
}

// An observed LP shows each report, with the changes that went in and out, to a function that may alter it.
type observed struct {
	lp.LP
	incoming chan int
	see      func(changes int, r *lp.Report)
}

func observe(inner lp.LP, see func(changes int, r *lp.Report)) lp.LP {
	return observed{inner, make(chan int, lp.MaxGrants), see}
}

func (o observed) Grant(ctx context.Context, g lp.Grant) error {
	o.incoming <- len(g.Changes)
	return o.LP.Grant(ctx, g)
}

func (o observed) Report(ctx context.Context) (lp.Report, error) {
	r, err := o.LP.Report(ctx)
	if err == nil {
		o.see(<-o.incoming+len(r.Changes), &r)
	}
	return r, err
}
