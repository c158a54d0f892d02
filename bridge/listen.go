package bridge

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gorilla/websocket"
	"github.com/tidwall/gjson"
)

// A message is anything that a server sends.
type message struct {
	Type       string
	Content    json.RawMessage
	Experiment string
	Call       int // from the echo of the request, if it has one
}

func (c *Client) read() (m message, err error) {
	for {
		heardErr := c.heard()
		kind, data, err := c.conn.ReadMessage()
		if err = cmp.Or(err, heardErr); err != nil {
			return m, err
		}
		if kind != websocket.TextMessage {
			continue // an image of a display
		}
		return parseMessage(data)
	}
}

// parseMessage skims a message. Most of one is a long text, or the echo of one.
func parseMessage(data []byte) (m message, err error) {
	whole := unwrap(gjson.ParseBytes(data))
	if !whole.IsObject() || !gjson.ValidBytes(data) {
		return m, fmt.Errorf("the server sent something that is not a GAMA message: %.40q", data)
	}
	for key, value := range whole.ForEach {
		switch key.Str {
		case "type":
			m.Type = value.Str
		case "exp_id":
			m.Experiment = value.Str
		case "content":
			m.Content = json.RawMessage(unwrap(value).Raw)
		case "command":
			m.Call = int(value.Get("call_id").Int())
		}
	}
	return m, nil
}

// unwrap takes off what GAMA 2026 puts round its JSON once it has encoded an agent.
func unwrap(v gjson.Result) gjson.Result {
	if strings.Contains(v.Raw[:min(len(v.Raw), 32)], `"gama_contents"`) {
		if contents := v.Get("gama_contents"); contents.Exists() {
			return contents
		}
	}
	return v
}

func (c *Client) listen() {
	for {
		m, err := c.read()
		if err != nil {
			c.fail(err)
			return
		}
		if m.isReply() {
			c.pong()
			c.reply(m)
		} else {
			c.event(m)
		}
	}
}

// isReply covers the failures that echo no command. The server's standard error
// also comes as a GamaServerError, but as text and not as an exception.
func (m message) isReply() bool {
	if m.Call != 0 {
		return m.Type != EventEnded
	}
	return m.Type == "MalformedRequest" || m.Type == "GamaServerError" && bytes.HasPrefix(m.Content, []byte("{"))
}

func (c *Client) reply(m message) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	i := slices.IndexFunc(c.pending, func(call *Call) bool { return m.Call == 0 || call.id == m.Call })
	if i < 0 {
		return
	}
	call := c.pending[i]
	c.pending = slices.Delete(c.pending, i, i+1)
	if i < len(c.pending) {
		c.pending[i].started = time.Now()
	}
	if m.Type == "CommandExecutedSuccessfully" {
		// GAMA's reply to an ask is empty. That of gamapar's Java has the action's last line.
		if call.command == "ask" && call.err == nil {
			if last := gjson.ParseBytes(m.Content).Str; last != "" {
				call.Output, call.accelerated = append(call.Output, last), true
			}
		}
		call.finish(m.Content, nil)
		return
	}
	e := parseException(m.Content)
	if err := e.compileError(); err != nil {
		call.finish(nil, err)
		return
	}
	call.finish(nil, &CommandError{call.command, m.Type, e.Message})
}

// event passes an event on, and charges it to the command that is running. An
// error in init or in a step shows only this way: load reports success, and step
// may never reply.
func (c *Client) event(m message) {
	var e exception
	if text := gjson.GetBytes(m.Content, "message"); m.Type == EventOutput && text.Type == gjson.String {
		e.Message = text.Str
	} else {
		e = parseException(m.Content)
	}
	event := Event{Type: m.Type, Experiment: m.Experiment, Text: e.Message, Content: m.Content}
	switch {
	case m.Type == EventOutput:
		event.Text = strings.TrimSuffix(strings.TrimSuffix(e.Message, "\n"), "\r")
	case m.Type == EventError && e.isWarning():
		event.Type = EventWarning
	}
	if c.options.OnEvent != nil {
		c.options.OnEvent(event)
	}

	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.pending) == 0 {
		return
	}
	switch running := c.pending[0]; {
	case running.err != nil:
	case event.Type == EventOutput:
		running.Output = append(running.Output, event.Text)
	case event.Type == EventError || event.Type == "RuntimeError":
		running.finish(nil, &SimulationError{e.Message, e.Stack})
	}
}
