package host

import (
	"bufio"
	"context"
	"crypto/rand"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"strings"
	"time"
)

// Slurm holds back small writes to a task's pipes, for about 40 ms each. So a worker on a node calls its
// coordinator, and opens no port. Each has a new key, and takes only the other's. Just the
// fingerprints pass through Slurm, so no secret is in a command line or an environment.

// A Callback is where a coordinator awaits one worker.
type Callback struct {
	Port        int
	Fingerprint string
}

// A worker prints calling with its fingerprint, and then either called or, to go on through the pipes, the greeting.
const (
	calling  = "gamapar worker is calling with "
	called   = "gamapar worker has called\n"
	callTime = 5 * time.Second
)

// mutual returns the settings for one end of a call.
func mutual(own tls.Certificate, other string) *tls.Config {
	config := pinned(other)
	config.Certificates, config.ClientAuth, config.SessionTicketsDisabled = []tls.Certificate{own}, tls.RequireAnyClientCert, true
	return config
}

// dial calls the coordinator at an address, and says so on out. It returns nil if that fails, as behind a firewall.
func (c Callback) dial(ctx context.Context, address string, out io.Writer) net.Conn {
	own, fingerprint, err := certificateOf(rand.Text())
	if fmt.Fprintln(out, calling+fingerprint); err != nil || address == "" {
		return nil
	}
	dialer := tls.Dialer{NetDialer: &net.Dialer{Timeout: callTime}, Config: mutual(own, c.Fingerprint)}
	conn, err := dialer.DialContext(ctx, "tcp", net.JoinHostPort(address, fmt.Sprint(c.Port)))
	if err != nil {
		return nil
	}
	fmt.Fprint(out, called)
	return conn
}

// A phone is the coordinator's port for one call.
type phone struct {
	net.Listener
	own tls.Certificate
}

func newPhone() (p phone, c Callback, err error) {
	if p.own, c.Fingerprint, err = certificateOf(rand.Text()); err != nil {
		return p, c, err
	} else if p.Listener, err = net.Listen("tcp", ":0"); err != nil {
		return p, c, err
	}
	c.Port = p.Addr().(*net.TCPAddr).Port
	return p, c, nil
}

// answer reads what a worker prints, and returns its call, or nil if it is ready on the pipes. It reports whether it is ready at all.
func (p phone) answer(ctx context.Context, printed *bufio.Reader) (call net.Conn, ready bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	calls := make(chan net.Conn)
	for {
		line, err := printed.ReadString('\n')
		if _, fingerprint, found := strings.Cut(line, calling); err != nil {
			return nil, false
		} else if found {
			go p.accept(ctx, mutual(p.own, strings.TrimSpace(fingerprint)), calls)
		} else if strings.HasSuffix(line, greeting) {
			return nil, true
		} else if line == called {
			break
		}
	}
	select {
	case call = <-calls:
		return call, true
	case <-ctx.Done():
		return nil, false
	}
}

// accept passes on the callers that have the key. The others hold up nobody.
func (p phone) accept(ctx context.Context, config *tls.Config, calls chan<- net.Conn) {
	for {
		plain, err := p.Accept()
		if err != nil {
			return
		}
		go func() {
			if conn := tls.Server(plain, config); conn.HandshakeContext(ctx) == nil {
				select {
				case calls <- conn:
					return
				case <-ctx.Done():
				}
			}
			_ = plain.Close()
		}()
	}
}
