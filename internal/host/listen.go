package host

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/hashicorp/yamux"
	"go.uber.org/zap"
)

// greeting comes before the streams, and after whatever a login script prints.
const greeting = "gamapar worker is ready\n"

// ServePipes serves the one coordinator that started this process, until its session ends.
func (w *Worker) ServePipes(ctx context.Context, in io.Reader, out io.WriteCloser) error {
	if _, err := io.WriteString(out, greeting); err != nil {
		return err
	}
	// Closing the streams waits for their reader, which standard input would keep waiting.
	copied, feed := io.Pipe()
	go func() {
		_, err := io.Copy(feed, in)
		feed.CloseWithError(err)
	}()
	listener, err := yamux.Server(duplex{copied, out}, streams())
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = copied.Close() })
	w.trusted = true
	handler := w.handler()
	_ = w.serve(ctx, listener, http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		if handler.ServeHTTP(rw, r); r.URL.Path == sessionRoute {
			time.AfterFunc(100*time.Millisecond, cancel) // after any refusal has gone out
		}
	})) // the pipes closing is the usual end
	return nil
}

// A Listener is a worker's port.
type Listener struct {
	net.Listener
	// Host is how to reach it, but for the token. TokenFile has that, if one is needed.
	Host      Host
	TokenFile string
}

// Listen opens a port. Beyond loopback it has TLS and a token. The key is kept in the
// worker's folder, and so is the token unless a file is named.
func (w *Worker) Listen(address, tokenFile string) (l Listener, err error) {
	name, _, err := net.SplitHostPort(address)
	if err != nil {
		return l, &RefusedError{fmt.Sprintf("%s is not an address like 127.0.0.1:7700", address)}
	}
	if err := os.MkdirAll(w.Dir, 0o700); err != nil {
		return l, err
	}
	var config *tls.Config
	if tokenFile != "" || !isLoopback(name) {
		if l.TokenFile = tokenFile; tokenFile != "" {
			w.token, err = readToken(tokenFile)
		} else {
			l.TokenFile = filepath.Join(w.Dir, "token")
			w.token, err = secret(l.TokenFile)
		}
		own, fingerprint, keyErr := certificate(w.Dir)
		if err = cmp.Or(err, keyErr); err != nil {
			return l, &RefusedError{err.Error()}
		}
		config, l.Host.Fingerprint = &tls.Config{MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{own}}, fingerprint
	}
	if l.Listener, err = net.Listen("tcp", address); err != nil {
		return l, fmt.Errorf("the port of %s is busy or not allowed: %w", address, err)
	}
	if name == "" || net.ParseIP(name).IsUnspecified() {
		name, _ = os.Hostname()
	}
	l.Host.Worker = "ws://"
	if config != nil {
		l.Host.Worker, l.Listener = "wss://", tls.NewListener(l.Listener, config)
	}
	l.Host.Worker += net.JoinHostPort(name, fmt.Sprint(l.Addr().(*net.TCPAddr).Port))
	return l, nil
}

// Serve serves a port until ctx ends.
func (w *Worker) Serve(ctx context.Context, l Listener) error { return w.serve(ctx, l, w.handler()) }

// serve returns once every session has cleaned up.
func (w *Worker) serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	ctx, cancel := context.WithCancel(ctx)
	defer w.serving.Wait()
	defer cancel()
	log, _ := zap.NewStdLogAt(w.Log, zap.DebugLevel) // it fails only for a level that does not exist
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: time.Minute, MaxHeaderBytes: 64 << 10, ErrorLog: log,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
