package host

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyTheWorkerThatWasStartedCanCallBack(t *testing.T) {
	p, callback, err := newPhone()
	require.NoError(t, err)
	defer p.Close()
	printed, out := io.Pipe()
	answered := make(chan net.Conn)
	go func() {
		call, _ := p.answer(t.Context(), bufio.NewReader(printed))
		answered <- call
	}()
	// These are first in the queue: one that says nothing, and a worker that somebody else started.
	silent, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", callback.Port))
	require.NoError(t, err)
	defer silent.Close()
	stranger := make(chan error)
	go func() {
		conn := callback.dial(t.Context(), "127.0.0.1", io.Discard)
		if conn == nil {
			stranger <- net.ErrClosed
			return
		}
		_, err := conn.Read(make([]byte, 1))
		stranger <- err
	}()
	worker := callback.dial(t.Context(), "127.0.0.1", writerFunc(func(line []byte) (int, error) {
		if string(line) == called {
			require.ErrorContains(t, <-stranger, "bad certificate")
		}
		return out.Write(line)
	}))
	defer worker.Close()
	call := <-answered
	defer call.Close()
	require.Equal(t, worker.LocalAddr().String(), call.RemoteAddr().String())
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
