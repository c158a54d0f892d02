package host

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gorilla/websocket"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/remote"
)

// A Session is a coordinator's hold on a host.
type Session struct {
	Host Host
	Info

	silence time.Duration
	base    url.URL
	dialer  websocket.Dialer
	client  http.Client
	pipes   *pipes // nil for a worker that listens

	ctx context.Context // ends with the session
	end context.CancelCauseFunc
}

// Dial begins a session, which ends if the host is silent for so long.
func Dial(ctx context.Context, h Host, silence time.Duration) (s *Session, err error) {
	s = &Session{Host: h, silence: silence, base: url.URL{Scheme: "ws", Host: "localhost"}}
	s.ctx, s.end = context.WithCancelCause(context.Background())
	dial := (&net.Dialer{Timeout: silence}).DialContext
	if h.Worker != "" {
		base, err := url.Parse(h.Worker)
		if err != nil {
			return nil, err
		}
		s.base = *base
	} else {
		if s.pipes, err = startWorker(ctx, h, silence); err != nil {
			return nil, fmt.Errorf("%s: %w", h, err)
		}
		dial = func(context.Context, string, string) (net.Conn, error) { return s.pipes.Open() }
	}
	s.dialer = websocket.Dialer{NetDialContext: dial, TLSClientConfig: pinned(h.Fingerprint), Subprotocols: []string{remote.Protocol}, HandshakeTimeout: silence}
	s.client.Transport = &http.Transport{DialContext: dial, TLSClientConfig: pinned(h.Fingerprint), DisableKeepAlives: true}

	conn, err := s.upgrade(ctx, sessionRoute, url.Values{"silence": {silence.String()}, "gama": {h.GAMA}})
	if err == nil {
		context.AfterFunc(s.ctx, func() { _ = conn.Close() })
		conn.SetReadLimit(maxOrder)
		err = errors.Join(conn.SetReadDeadline(time.Now().Add(silence)), conn.ReadJSON(&s.Info))
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("%s: %w", h, err)
	}
	go func() { s.end(fmt.Errorf("lost %s: %w", h, attend(s.ctx, conn, silence))) }()
	return s, nil
}

// Close ends the session. The worker then stops its GAMAs and removes its files.
func (s *Session) Close() {
	if s.end(errors.New("the session is closed")); s.pipes != nil {
		s.pipes.stop()
	}
}

func (s *Session) address(route string, query url.Values) (string, http.Header) {
	u := s.base
	query.Set("session", s.Session)
	u.Path, u.RawQuery = route, query.Encode()
	return u.String(), http.Header{"Authorization": {"Bearer " + s.Host.Token}}
}

func (s *Session) upgrade(ctx context.Context, route string, query url.Values) (*websocket.Conn, error) {
	address, header := s.address(route, query)
	conn, response, err := s.dialer.DialContext(ctx, address, header) //nolint:bodyclose // the library keeps no body open
	if errors.Is(err, websocket.ErrBadHandshake) {
		err = refusal(response)
	}
	return conn, err
}

// refusal reads the reason for an error status.
func refusal(r *http.Response) error {
	text, _ := io.ReadAll(io.LimitReader(r.Body, 1<<12))
	reason := cmp.Or(strings.TrimSpace(string(text)), r.Status)
	if r.StatusCode == http.StatusGone || r.StatusCode >= http.StatusInternalServerError {
		return errors.New(reason)
	}
	return &RefusedError{reason}
}

func (s *Session) request(ctx context.Context, method, route string, query url.Values, body io.Reader, size int64) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(s.ctx, func() { cancel(context.Cause(s.ctx)) })()
	if size == 0 {
		body = nil
	}
	address, header := s.address(route, query)
	r, err := http.NewRequestWithContext(ctx, method, "http"+strings.TrimPrefix(address, "ws"), body)
	if err != nil {
		return nil, err
	}
	r.Header, r.ContentLength = header, size
	response, err := s.client.Do(r)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return nil, cmp.Or(context.Cause(ctx), wrapped.Err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, refusal(response)
	}
	return io.ReadAll(io.LimitReader(response.Body, maxOrder))
}

// Send copies files to the host. Their names are paths from root, with slashes.
func (s *Session) Send(ctx context.Context, root string, names []string) error {
	for _, name := range names {
		if err := s.sendFile(ctx, filepath.Join(root, filepath.FromSlash(name)), name); err != nil {
			return fmt.Errorf("%s: copying %s: %w", s.Host, name, err)
		}
	}
	return nil
}

func (s *Session) sendFile(ctx context.Context, path, name string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err == nil {
		_, err = s.request(ctx, http.MethodPut, fileRoute, url.Values{"name": {name}}, file, info.Size())
	}
	return err
}

// LP returns an LP that the host's station makes from an order.
func (s *Session) LP(order []byte, say func(string)) lp.LP {
	ward := rand.Text()
	return hosted{remote.New(remote.Options{
		Name: s.Host.String(), Job: order, Silence: s.silence, Print: say,
		Dial: func(ctx context.Context) (*websocket.Conn, error) {
			return s.upgrade(ctx, lpRoute, url.Values{"ward": {ward}})
		},
	}), s, ward, say}
}

// Run has the host's station do a whole run, and returns its outcome.
func (s *Session) Run(ctx context.Context, order []byte) ([]byte, error) {
	return s.request(ctx, http.MethodPost, runRoute, url.Values{}, bytes.NewReader(order), int64(len(order)))
}
