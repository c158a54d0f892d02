package gamatest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/stretchr/testify/require"
)

// A Request is what a mock sees of a command.
type Request struct {
	Type   string `json:"type"`
	Action string `json:"action,omitempty"`
	Args   string `json:"args,omitempty"`
	ID     int    `json:"call_id,omitempty"`
}

// A Frame is a message from a server. A reply has a Command.
type Frame struct {
	Type    string          `json:"type"`
	Content json.RawMessage `json:"content"`
	Command *Request        `json:"command,omitempty"`
}

// serve greets each client as GAMA does, pings it, and hands it to talk.
func serve(talk func(*websocket.Conn)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := new(websocket.Upgrader).Upgrade(w, r, nil)
		if err != nil {
			return
		}
		defer conn.Close()
		if conn.WriteJSON(Frame{Type: "ConnectionSuccessful", Content: json.RawMessage(`"1"`)}) != nil {
			return
		}
		go func() {
			for conn.WriteControl(websocket.PingMessage, nil, time.Time{}) == nil {
				time.Sleep(200 * time.Millisecond)
			}
		}()
		talk(conn)
	})
}

func listen(t testing.TB, handler http.Handler) (address string) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return "ws" + strings.TrimPrefix(server.URL, "http")
}

func answering(answer func(Request) []Frame) http.Handler {
	return serve(func(conn *websocket.Conn) {
		for {
			var request Request
			if conn.ReadJSON(&request) != nil {
				return
			}
			for _, frame := range answer(request) {
				if frame.Command != nil {
					frame.Command = &Request{ID: request.ID}
				}
				if conn.WriteJSON(frame) != nil {
					return
				}
			}
		}
	})
}

// Mock starts a server that sends the frames that answer gives for each request,
// and returns its address.
func Mock(t testing.TB, answer func(Request) []Frame) string { return listen(t, answering(answer)) }

const mockFlag = "-be-a-mock-gama"

// MockInstallation returns a folder whose launcher starts a server that greets,
// pings, and never answers. The package's TestMain must call [BeMock] first.
func MockInstallation(t testing.TB) string {
	self, err := os.Executable()
	require.NoError(t, err)
	dir := filepath.Join(t.TempDir(), "GAMA 平台")
	require.NoError(t, os.MkdirAll(filepath.Join(dir, "headless"), 0o700))
	script := fmt.Sprintf("#!/bin/sh\nexec '%s' %s \"$@\"\n", self, mockFlag)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "headless", "gama-headless.sh"), []byte(script), 0o700))
	return dir
}

// BeMock turns this process into a MockInstallation's server, if it was started as one.
func BeMock() {
	if !slices.Contains(os.Args, mockFlag) {
		return
	}
	port := os.Args[slices.Index(os.Args, "-socket")+1]
	server := http.Server{Addr: "127.0.0.1:" + port, ReadHeaderTimeout: time.Minute, Handler: answering(func(Request) []Frame { return nil })}
	fmt.Println(server.ListenAndServe())
	os.Exit(1)
}
