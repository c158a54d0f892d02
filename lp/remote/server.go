package remote

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gamapar/gamapar/lp"
)

// Handler serves one LP to each connection, made by newLP. It refuses requests
// from web pages of another origin.
func Handler(newLP func(Job) (lp.LP, error)) http.Handler {
	upgrader := websocket.Upgrader{Subprotocols: []string{protocol}}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := upgrader.Upgrade(w, r, nil)
		if err != nil {
			return // Upgrade has answered
		}
		defer conn.Close()
		conn.SetReadLimit(maxFrame)
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		go ping(ctx, conn)

		s := session{newLP: newLP}
		defer s.close()
		for request := range requests(ctx, conn) {
			response, err := s.serve(ctx, request)
			if err != nil {
				response.Error = err.Error()
			}
			if write(conn, response) != nil {
				return
			}
		}
	})
}

func ping(ctx context.Context, conn *websocket.Conn) {
	for ticks := time.Tick(heartbeat); ; {
		select {
		case <-ticks:
			// A ping that cannot get past a long frame is not needed.
			_ = conn.WriteControl(websocket.PingMessage, nil, time.Time{})
		case <-ctx.Done():
			_ = conn.Close()
			return
		}
	}
}

// requests reads ahead, so that a coordinator never blocks on a busy worker.
func requests(ctx context.Context, conn *websocket.Conn) <-chan request {
	queue := make(chan request, lp.MaxGrants)
	go func() {
		defer close(queue)
		for {
			var r request
			if read(conn, &r) != nil {
				return
			}
			select {
			case queue <- r:
			case <-ctx.Done():
				return
			}
		}
	}()
	return queue
}

type session struct {
	newLP func(Job) (lp.LP, error)
	lp    lp.LP
}

func (s *session) serve(ctx context.Context, r request) (out response, err error) {
	switch {
	case (s.lp == nil) != (r.Open != nil):
		err = errors.New("a connection must open one job, first")
	case r.Open != nil:
		if s.lp, err = s.newLP(*r.Open); err == nil {
			out.Model, err = s.lp.Open(ctx)
		}
	case r.Assign != nil:
		out.Start, err = s.lp.Assign(ctx, *r.Assign)
	case r.Grant != nil:
		if err = s.lp.Grant(ctx, *r.Grant); err == nil {
			out.Report, err = s.lp.Report(ctx)
		}
	case r.Collect:
		out.State, err = s.lp.Collect(ctx)
		for i, a := range out.State.Agents {
			out.State.Agents[i].Attrs = a.Values(nil)
		}
	default:
		err = errors.New("empty request")
	}
	return out, err
}

func (s *session) close() {
	if s.lp != nil {
		_ = s.lp.Close() // there is nobody left to tell
	}
}
