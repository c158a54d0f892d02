// Package remote carries an LP over a websocket, as msgpack frames.
//
// The coordinator sends requests and the worker answers each, in order. One
// connection is one LP, and the LP ends with it.
package remote

import (
	"bytes"
	"fmt"
	"time"

	"github.com/gorilla/websocket"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/gamapar/gamapar/lp"
)

const (
	// protocol is the websocket subprotocol. Frames are arrays of fields, so its
	// number rises whenever a type of package lp changes.
	protocol = "gamapar.3"
	// maxFrame is the size of the largest frame, in bytes.
	maxFrame = 1 << 30
	// heartbeat is how often a worker pings.
	heartbeat = time.Second
)

// A Job tells a worker which of its models to run.
type Job struct {
	Model      string
	Seed       int64
	Parameters []lp.Named
	Species    []lp.Species // the declared speed, AOI and lookahead of each
}

// A request has exactly one field set.
type request struct {
	Open    *Job
	Assign  *lp.Assignment
	Grant   *lp.Grant
	Collect bool
}

type response struct {
	Error  string
	Model  lp.Model
	Start  lp.Start
	Report lp.Report
	State  lp.State
}

func write(conn *websocket.Conn, frame any) error {
	var buffer bytes.Buffer
	encoder := msgpack.NewEncoder(&buffer)
	encoder.UseArrayEncodedStructs(true)
	encoder.UseCompactInts(true)
	if err := encoder.Encode(frame); err != nil {
		return err
	}
	return conn.WriteMessage(websocket.BinaryMessage, buffer.Bytes())
}

func read(conn *websocket.Conn, frame any) error {
	_, data, err := conn.ReadMessage()
	if err != nil {
		return err
	}
	if err := msgpack.Unmarshal(data, frame); err != nil {
		return fmt.Errorf("malformed frame: %w", err)
	}
	return nil
}
