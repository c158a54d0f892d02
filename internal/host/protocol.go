package host

import (
	"context"
	"io"
	"time"

	"github.com/gorilla/websocket"
	"github.com/hashicorp/yamux"
)

// The routes of a worker. All but the first take the session's id as a query.
const (
	sessionRoute = "/session" // a websocket, on which the worker sends its Info
	fileRoute    = "/file"
	lpRoute      = "/lp"
	localRoute   = "/local" // a websocket to a local coordinator, for the LPs that the query names as wards
	runRoute     = "/run"
)

const (
	maxFile  = 4 << 30 // bytes
	maxOrder = 16 << 20
	maxFrame = 256 << 20
)

// Info is what a worker says of its machine.
type Info struct {
	Session string
	Version string // of gamapar
	System  string // such as linux/amd64
	Cores   int
	Memory  uint64 // bytes
	// GAMA is its version. If there is none that works, NoGAMA says why.
	GAMA, NoGAMA string
	// Unshielded says why GAMA's port will be open to the network, if it will.
	Unshielded string
	// Portable says that its GAMAs compute alike on every machine. The first release's did not.
	Portable bool
	// Local is the coordinator.LocalVersion of its local coordinators. It is 0 if it has none, as in the first releases.
	Local int
}

// A RefusedError says that a host answered, and that trying again will not help.
type RefusedError struct{ Reason string }

func (e *RefusedError) Error() string { return e.Reason }

// attend pings a session's websocket, and returns when ctx ends or the other side has gone.
func attend(ctx context.Context, conn *websocket.Conn, silence time.Duration) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	go func() {
		for ticks := time.Tick(time.Second); ctx.Err() == nil; <-ticks {
			_ = conn.WriteControl(websocket.PingMessage, nil, time.Time{}) // the reader sees any failure
		}
	}()
	heard := func(string) error { return conn.SetReadDeadline(time.Now().Add(silence)) }
	conn.SetPingHandler(heard)
	err := heard("")
	if err == nil {
		_, _, err = conn.NextReader()
	}
	return err
}

// streams leaves it to attend to notice a dead link.
func streams() *yamux.Config {
	config := yamux.DefaultConfig()
	config.EnableKeepAlive, config.ConnectionWriteTimeout, config.StreamOpenTimeout, config.LogOutput = false, 24*time.Hour, 0, io.Discard
	return config
}

// A duplex joins the two pipes of a process.
type duplex struct {
	io.Reader
	io.WriteCloser
}
