package host

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
)

// A note is what a local coordinator's worker sends on its line. What goes the other way is a bare frame.
type note struct {
	Frame   []byte
	Printed []string
	// The last has an error in place of a frame.
	Error string
	Lost  bool
	Reach *lp.ReachError
}

var errTooLarge = fmt.Errorf("a frame is over the limit of %d MiB", maxFrame>>20)

// A link is either end of a line's websocket.
type link struct {
	conn     *websocket.Conn
	messages chan []byte
	failure  error // set before messages is closed
	closed   chan struct{}
	close    func() error
}

// newLink returns one that fails if the other side is silent for so long, or never for 0.
func newLink(conn *websocket.Conn, silence time.Duration) *link {
	l := &link{conn: conn, messages: make(chan []byte, lp.MaxGrants), closed: make(chan struct{})}
	l.close = sync.OnceValue(func() error {
		close(l.closed)
		return conn.Close()
	})
	heard := func(string) error { return nil }
	if silence > 0 {
		heard = func(string) error { return conn.SetReadDeadline(time.Now().Add(silence)) }
	}
	conn.SetPingHandler(heard)
	conn.SetReadLimit(maxFrame)
	go func() {
		defer l.Close()
		defer close(l.messages)
		for l.failure == nil {
			var data []byte
			if l.failure = heard(""); l.failure == nil {
				_, data, l.failure = conn.ReadMessage()
			}
			if l.failure != nil {
				return
			}
			select {
			case l.messages <- data:
			case <-l.closed:
				l.failure = net.ErrClosed
			}
		}
	}()
	return l
}

func (l *link) Close() error { return l.close() }

// Send needs no deadline. A write to a frozen PC ends when the reader gives up.
func (l *link) Send(data []byte) error {
	if len(data) > maxFrame {
		return errTooLarge
	}
	return l.conn.WriteMessage(websocket.BinaryMessage, data)
}

func (l *link) Receive(ctx context.Context) ([]byte, error) {
	select {
	case data, ok := <-l.messages:
		if !ok {
			return nil, l.failure
		}
		return data, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// A hosted LP is one that a session has made.
type hosted struct {
	lp.LP
	session *Session
	ward    string
	say     func(string)
}

// Locals returns a coordinator.Options.Local for LPs as their sessions made them. A PC
// gets no local coordinator if its worker is of a release with none, or with other frames.
func Locals(lps []lp.LP) func(context.Context, []int) (coordinator.Line, error) {
	all := make([]hosted, len(lps))
	for i, l := range lps {
		all[i], _ = l.(hosted)
	}
	return func(ctx context.Context, numbers []int) (coordinator.Line, error) {
		first, query := all[numbers[0]], url.Values{}
		for _, i := range numbers {
			if s := all[i].session; s == nil || s != first.session || s.Local != coordinator.LocalVersion {
				return nil, nil //nolint:nilnil // the main coordinator grants to them
			}
			query.Add("ward", all[i].ward)
		}
		line := &mainLine{hosted: first}
		conn, err := first.session.upgrade(ctx, localRoute, query)
		if err != nil {
			return nil, line.lost(err)
		}
		line.link = newLink(conn, first.session.silence)
		return line, nil
	}
}

// A mainLine is the main coordinator's end of a line.
type mainLine struct {
	link   *link
	hosted hosted
}

func (l *mainLine) Close() error { return l.link.Close() }

func (l *mainLine) Send(frame []byte) error {
	err := l.link.Send(frame)
	if errors.Is(err, errTooLarge) {
		return l.lost(err)
	} else if err != nil {
		_ = l.link.Close() // Receive then says why, after any error that has come
	}
	return nil
}

func (l *mainLine) Receive(ctx context.Context) ([]byte, error) {
	data, err := l.link.Receive(ctx)
	if err != nil && ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, l.lost(err)
	}
	var n note
	if err := pack.Decode(data, &n); err != nil {
		return nil, l.lost(fmt.Errorf("malformed frame: %w", err))
	}
	for i := 0; i < len(n.Printed) && l.hosted.say != nil; i++ {
		l.hosted.say(n.Printed[i])
	}
	switch {
	case n.Lost:
		return nil, &lp.LostError{Err: fmt.Errorf("on %s, %s", l.hosted.session.Host, n.Error)}
	case n.Reach != nil:
		return nil, n.Reach
	case n.Error != "":
		return nil, errors.New(n.Error)
	}
	return n.Frame, nil
}

func (l *mainLine) lost(err error) error {
	s := l.hosted.session
	if errors.Is(err, errTooLarge) || errors.Is(err, websocket.ErrReadLimit) {
		return fmt.Errorf("with %s, %w", s.Host, errTooLarge)
	} else if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return &lp.LostError{Err: fmt.Errorf("%s has been silent for %v", s.Host, s.silence)}
	}
	return &lp.LostError{Err: fmt.Errorf("lost %s: %w", s.Host, err)}
}
