package remote

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gamapar/gamapar/lp"
)

// New returns an LP that runs job on the worker at a ws:// address. It connects
// in Open, and fails if the worker is then silent for longer than silence.
func New(address string, job Job, silence time.Duration) lp.LP {
	return &client{address: address, job: job, silence: silence, responses: make(chan response, lp.MaxGrants)}
}

type client struct {
	address string
	job     Job
	silence time.Duration
	conn    *websocket.Conn

	responses chan response
	failure   error // set before responses is closed
}

func (c *client) Open(ctx context.Context) (lp.Model, error) {
	dialer := websocket.Dialer{Subprotocols: []string{protocol}, HandshakeTimeout: c.silence}
	conn, _, err := dialer.DialContext(ctx, c.address, nil) //nolint:bodyclose // the library keeps no body open
	if err != nil {
		return lp.Model{}, fmt.Errorf("cannot reach the worker at %s: %w", c.address, err)
	}
	c.conn = conn
	if conn.Subprotocol() != protocol {
		return lp.Model{}, fmt.Errorf("%s is not a worker of this version of gamapar", c.address)
	}
	conn.SetReadLimit(maxFrame)
	conn.SetPingHandler(func(string) error { return conn.SetReadDeadline(time.Now().Add(c.silence)) })
	go c.listen()
	r, err := c.call(ctx, request{Open: &c.job})
	return r.Model, err
}

func (c *client) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	r, err := c.call(ctx, request{Assign: &a})
	return r.Start, err
}

func (c *client) Grant(_ context.Context, g lp.Grant) error { return c.send(request{Grant: &g}) }

func (c *client) Report(ctx context.Context) (lp.Report, error) {
	r, err := c.receive(ctx)
	return r.Report, err
}

func (c *client) Collect(ctx context.Context) (lp.State, error) {
	r, err := c.call(ctx, request{Collect: true})
	return r.State, err
}

func (c *client) Close() error {
	if c.conn == nil {
		return nil
	}
	return c.conn.Close()
}

func (c *client) call(ctx context.Context, r request) (response, error) {
	if err := c.send(r); err != nil {
		return response{}, err
	}
	return c.receive(ctx)
}

func (c *client) send(r request) error {
	if err := errors.Join(c.conn.SetWriteDeadline(time.Now().Add(c.silence)), write(c.conn, r)); err != nil {
		return c.lost(err)
	}
	return nil
}

func (c *client) receive(ctx context.Context) (response, error) {
	select {
	case r, ok := <-c.responses:
		switch {
		case !ok:
			return r, c.failure
		case r.Error != "":
			return r, errors.New(r.Error)
		}
		return r, nil
	case <-ctx.Done():
		return response{}, context.Cause(ctx)
	}
}

func (c *client) listen() {
	defer close(c.responses)
	for {
		var r response
		if err := errors.Join(c.conn.SetReadDeadline(time.Now().Add(c.silence)), read(c.conn, &r)); err != nil {
			c.failure = c.lost(err)
			return
		}
		select {
		case c.responses <- r:
		default:
			c.failure = c.lost(errors.New("it sent more responses than there were requests"))
			return
		}
	}
}

func (c *client) lost(err error) error {
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return fmt.Errorf("the worker at %s has been silent for %v", c.address, c.silence)
	}
	return fmt.Errorf("lost the worker at %s: %w", c.address, err)
}
