package bridge

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

// DefaultSilence allows for a server that pings every 10 seconds, as GAMA does
// unless told otherwise.
const DefaultSilence = 30 * time.Second

// maxMessage is the size of the largest message from a server, in bytes.
const maxMessage = 1 << 30

// Options configure a Client.
type Options struct {
	// OnEvent receives the events, in order, each before any later reply. It must
	// not wait for a call on the same Client.
	OnEvent func(Event)
	// Silence is how long the server may send nothing, not even a ping, before it
	// counts as lost. The default is DefaultSilence.
	Silence time.Duration

	way    way  // to a shielded server
	reused bool // see StartOptions.Reuse
}

// An Event is a message that is not a reply.
type Event struct {
	Type       string // such as EventOutput
	Experiment string
	Text       string // the line written, or the message of an error
	Content    json.RawMessage
}

// The commonest types of Event.
const (
	EventOutput  = "SimulationOutput"
	EventError   = "SimulationError"
	EventWarning = "SimulationWarning" // GAMA sends these as errors
	EventEnded   = "SimulationEnded"
)

// A Client is one connection to a server. It is safe for concurrent use; the
// server runs its commands one at a time, in the order they were sent.
type Client struct {
	address string
	options Options
	conn    *websocket.Conn
	lost    chan struct{} // closed once err is set
	pinged  bool          // a pong is owed; only the reader uses this

	sending sync.Mutex // keeps pending in the order of the wire
	mutex   sync.Mutex // guards the rest
	pending []*Call
	lastID  int
	err     error
}

// A Call is a command that has been sent.
type Call struct {
	// Output has what the model wrote during the command, once Wait has returned
	// with no error.
	Output []string
	// Took is the time from when the server could start the command to its reply.
	Took time.Duration

	id      int
	command string
	started time.Time
	done    chan struct{}
	content json.RawMessage
	err     error

	accelerated bool // gamapar's Java answered
}

// Wait waits for the reply. If ctx ends first, the command still runs.
func (c *Call) Wait(ctx context.Context) error {
	select {
	case <-c.done:
		return c.err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// finish settles the call, unless an error has done so already.
func (c *Call) finish(content json.RawMessage, err error) {
	select {
	case <-c.done:
	default:
		c.content, c.err, c.Took = content, err, time.Since(c.started)
		close(c.done)
	}
}

// Dial connects to the server at an address such as ws://localhost:6868.
func Dial(ctx context.Context, address string, o Options) (*Client, error) {
	o.Silence = cmp.Or(o.Silence, DefaultSilence)
	dialer := websocket.Dialer{HandshakeTimeout: o.Silence, ReadBufferSize: 1 << 16, WriteBufferSize: 1 << 20}
	if o.way != nil {
		dialer.NetDialContext = o.way.DialContext
	}
	conn, _, err := dialer.DialContext(ctx, address, nil)
	if err != nil {
		return nil, &ConnectionError{address, fmt.Errorf("cannot connect: %w", err)}
	}
	c := &Client{address: address, options: o, conn: conn, lost: make(chan struct{})}
	conn.SetReadLimit(maxMessage)
	conn.SetPongHandler(func(string) error { return c.heard() })
	conn.SetPingHandler(func(string) error {
		if c.pinged = true; c.idle() {
			c.pong()
		}
		return c.heard()
	})

	defer context.AfterFunc(ctx, func() { c.fail(context.Cause(ctx)) })()
	greeting, err := c.read()
	if err == nil && greeting.Type != "ConnectionSuccessful" {
		err = errors.New("this is not a GAMA server")
	}
	if err != nil {
		c.fail(err)
		return nil, c.Err()
	}
	go c.listen()
	go c.ping()
	return c, nil
}

// Close ends the connection, and with it the client's experiments.
func (c *Client) Close() error {
	c.fail(ErrClosed)
	return nil
}

// Done is closed when the connection has ended.
func (c *Client) Done() <-chan struct{} { return c.lost }

// Err returns the *ConnectionError that ended the connection, or nil.
func (c *Client) Err() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.err
}

func (c *Client) fail(cause error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.err != nil {
		return
	}
	if timeout, ok := errors.AsType[net.Error](cause); ok && timeout.Timeout() {
		cause = fmt.Errorf("%w: nothing came for %v", ErrSilent, c.options.Silence)
	} else if websocket.IsUnexpectedCloseError(cause) {
		cause = fmt.Errorf("the connection was lost (%w)", cause)
	}
	c.err = &ConnectionError{c.address, cause}
	for _, call := range c.pending {
		call.finish(nil, c.err)
	}
	c.pending = nil
	close(c.lost)
	_ = c.conn.Close() // the cause is the error that matters
}

func (c *Client) heard() error { return c.conn.SetReadDeadline(time.Now().Add(c.options.Silence)) }

// idle reports whether the server is free to read. While it runs a command it holds
// each frame that arrives in one of very few buffers, and once those are full it
// stops sending too, and looks dead. So pings and pongs wait for a reply.
func (c *Client) idle() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return len(c.pending) == 0
}

func (c *Client) pong() {
	if c.pinged {
		// A pong that cannot get past a long write is still owed.
		c.pinged = c.conn.WriteControl(websocket.PongMessage, nil, time.Now().Add(time.Second)) != nil
	}
}

// ping keeps an idle server talking even if its own pings are switched off.
func (c *Client) ping() {
	for ticks := time.Tick(c.options.Silence / 3); ; {
		select {
		case <-ticks:
			if c.idle() {
				_ = c.conn.WriteControl(websocket.PingMessage, nil, time.Time{}) // listen sees any failure
			}
		case <-c.lost:
			return
		}
	}
}

// send sends a command and does not wait.
func (c *Client) send(r request) *Call {
	c.sending.Lock()
	defer c.sending.Unlock()
	call := &Call{command: r.Type, started: time.Now(), done: make(chan struct{})}
	c.mutex.Lock()
	c.lastID++
	call.id, r.ID = c.lastID, c.lastID
	data, err := json.Marshal(r)
	if err = cmp.Or(c.err, err); err != nil {
		c.mutex.Unlock()
		call.finish(nil, err)
		return call
	}
	c.pending = append(c.pending, call)
	c.mutex.Unlock()
	// A write to a frozen server ends when listen gives up and closes the socket.
	if err := c.conn.WriteMessage(websocket.TextMessage, data); err != nil {
		c.fail(err)
	}
	return call
}

// forget gives up on a call that the server may never answer.
func (c *Client) forget(call *Call) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.pending = slices.DeleteFunc(c.pending, func(other *Call) bool { return other == call })
}

// do sends a command and decodes its reply's content into result, if not nil.
func (c *Client) do(ctx context.Context, r request, result any) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	call := c.send(r)
	if err := call.Wait(ctx); err != nil || result == nil {
		return err
	}
	return call.decode(result)
}

func (c *Call) decode(result any) error {
	if err := json.Unmarshal(c.content, result); err != nil {
		return fmt.Errorf("reading GAMA's reply to %q: %w", c.command, err)
	}
	return nil
}
