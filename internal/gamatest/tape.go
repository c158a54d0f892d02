package gamatest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	"github.com/gorilla/websocket"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Recording reports whether tests are to rewrite their recordings and digests
// from a real GAMA.
func Recording() bool { return os.Getenv("GAMAPAR_RECORD") != "" }

// An exchange is one line of a tape.
type exchange struct {
	Request Request `json:"request"`
	Frames  []Frame `json:"frames"`
}

// Tape returns the address of a server that replays what a real GAMA said, and
// fails the test if it is asked anything else. While Recording, it passes the
// requests to a real GAMA and writes the tape.
func Tape(t testing.TB, path string) string {
	if Recording() {
		return record(t, path)
	}
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	var mutex sync.Mutex
	tape := json.NewDecoder(bytes.NewReader(data))
	return Mock(t, func(request Request) []Frame {
		mutex.Lock()
		defer mutex.Unlock()
		var next exchange
		request.ID = 0
		if !assert.NoError(t, tape.Decode(&next), "the tape %s has ended", path) ||
			!assert.Equal(t, next.Request, request, "the protocol has changed; `make record` renews %s", path) {
			return []Frame{{Type: "MalformedRequest", Content: json.RawMessage(`"not on the tape"`)}}
		}
		return next.Frames
	})
}

var (
	localPath = regexp.MustCompile(`"(source|uri)": ?"[^"]*"`)
	javaStack = regexp.MustCompile(`"stack": ?\[("[^"]*")[^\]]*\]`)
)

func record(t testing.TB, path string) string {
	upstream := Server(t).Address
	var mutex sync.Mutex
	var tape bytes.Buffer
	t.Cleanup(func() {
		mutex.Lock()
		defer mutex.Unlock()
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, tape.Bytes(), 0o666))
	})
	return listen(t, serve(func(client *websocket.Conn) {
		gama, _, err := websocket.DefaultDialer.Dial(upstream, nil) //nolint:bodyclose // the library keeps no body open
		if !assert.NoError(t, err) || !assert.NoError(t, gama.ReadJSON(new(Frame))) {
			return
		}
		defer gama.Close()
		for {
			_, request, err := client.ReadMessage()
			if err != nil {
				return
			}
			e := relay(t, request, gama)
			mutex.Lock()
			line := exchange{e.Request, nil}
			line.Request.ID = 0
			for _, frame := range e.Frames {
				line.Frames = append(line.Frames, portable(e.Request, frame))
			}
			assert.NoError(t, json.NewEncoder(&tape).Encode(line))
			mutex.Unlock()
			for _, frame := range e.Frames {
				_ = client.WriteJSON(frame) // the client may have left after an error
			}
		}
	}))
}

// relay sends one request to GAMA, and gathers the frames up to its reply.
func relay(t testing.TB, request []byte, gama *websocket.Conn) (e exchange) {
	assert.NoError(t, json.Unmarshal(request, &e.Request))
	assert.NoError(t, gama.WriteMessage(websocket.TextMessage, request))
	for {
		var frame Frame
		if !assert.NoError(t, gama.ReadJSON(&frame)) {
			return e
		}
		if e.Frames = append(e.Frames, frame); frame.Command != nil {
			return e
		}
	}
}

// portable drops the echo of the request, and what belongs to this machine.
func portable(request Request, frame Frame) Frame {
	if frame.Command != nil {
		frame.Command = &Request{}
	}
	if request.Type == "download" {
		frame.Content = json.RawMessage(`""`)
	}
	frame.Content = localPath.ReplaceAll(frame.Content, []byte(`"$1":"staged.gaml"`))
	frame.Content = javaStack.ReplaceAll(frame.Content, []byte(`"stack":[$1]`))
	return frame
}
