package bridge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// StartOptions configure a Server.
type StartOptions struct {
	Port     int           // a free one if 0
	Memory   string        // the largest heap, "4g" by default
	JavaArgs []string      // override those of Gama.ini
	Timeout  time.Duration // for each of three tries at becoming ready, 3 minutes by default
	// Reuse prepares the server for one experiment after another. GAMA reports
	// errors through the first experiment that it loaded. Once that is gone it sends
	// no EventError, and stops at warnings. So an empty one is loaded first, and kept.
	Reuse bool
	// Clients, if set, prepares the server for so many connections that are busy at once,
	// each with commands queued. Java is then told of more processors than there are, so
	// JavaArgs should fix the numbers of its compiler and collector threads.
	Clients int
	// Shield gives the server a network of its own, which only [Server.Dial] reaches and
	// from which the model reaches nothing. See [CanShield].
	Shield bool
	// Scratch is where the server's folder is made, by [TempDir].
	Scratch string
	// MachineArithmetic leaves Java the processor's own sin, exp and the like, and the
	// machine's time zone and language. Results may then differ from machine to machine.
	MachineArithmetic bool
	// Accelerate adds gamapar's own Java, if it can, with which LPs run split models faster and to the
	// same result. The first start compiles it into the user's cache folder. See [LPOptions.Slower].
	Accelerate bool
}

// A way leads into the network of a shielded server.
type way interface {
	DialContext(ctx context.Context, network, address string) (net.Conn, error)
	Close() error
}

// workers returns the number of threads that run commands. GAMA has one for each processor.
// They share about twice as many read buffers, and while those are all taken by queued
// commands, nothing is read or sent on any connection.
func (o StartOptions) workers() int { return 16 * o.Clients }

// A Server is a headless GAMA started by this process. It cannot outlive this
// process, even one that is killed.
//
// Unless it is shielded, GAMA listens on every interface, and it has no authentication.
type Server struct {
	Address string
	PID     int

	kill   func()
	way    way // nil if it is not shielded
	dir    string
	reused bool // it has its first experiment for good
	output tail
	exited chan struct{}
	status error // set before exited is closed
	once   sync.Once
	// hindrance says why it does not have the Java that was asked for.
	hindrance string
	// loading lets one LP compile at a time. The later ones find Java warm.
	loading sync.Mutex
}

// The failures of a start that another try may not meet.
var (
	errStalled = errors.New("GAMA did not start")
	errTaken   = errors.New("is busy, so GAMA could not listen on it")
)

// Start starts a server with a workspace and a configuration folder of its own, and waits until it
// answers. It writes nothing in the installation. A GAMA that stalls is ended and started again.
func (i Installation) Start(ctx context.Context, o StartOptions) (s *Server, err error) {
	const tries = 3
	o.Memory, o.Timeout = cmp.Or(o.Memory, "4g"), cmp.Or(o.Timeout, 3*time.Minute)
	for range tries {
		s, err = i.start(ctx, o)
		if again := errors.Is(err, errStalled) || errors.Is(err, errTaken) && o.Port == 0; !again || ctx.Err() != nil {
			break
		}
	}
	return s, err
}

func (i Installation) start(ctx context.Context, o StartOptions) (*Server, error) {
	port, err := freePort(o.Port)
	if err != nil {
		return nil, err
	}
	dir, err := TempDir(o.Scratch, "gamapar-gama-")
	if err != nil {
		return nil, err
	}
	s := &Server{Address: "ws://127.0.0.1:" + port, dir: dir, reused: o.Reuse, exited: make(chan struct{})}
	if err := s.launch(i, o, port); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot start GAMA: %w", err), s.clear())
	}
	ctx, cancel := context.WithTimeoutCause(ctx, o.Timeout, fmt.Errorf("%w within %v", errStalled, o.Timeout))
	defer cancel()
	err = s.awaitReady(ctx, port)
	if err == nil && o.Accelerate && s.hindrance == "" {
		s.hindrance, err = s.awaitJava(ctx)
	}
	for i := 0; i < 2*o.workers() && err == nil; i++ {
		err = s.knock(ctx) // each connection adds a buffer, for good
	}
	if err == nil && o.Reuse {
		err = s.anchor(ctx)
	}
	if err != nil {
		return nil, errors.Join(s.lost(cmp.Or(context.Cause(ctx), err)), s.Close())
	}
	return s, nil
}

func (s *Server) launch(i Installation, o StartOptions, port string) error {
	// Without -no-delay, a reply that follows a write takes 40 ms longer.
	cmd, hindrance, err := i.command(s.dir, o, "-socket", port, "-no-delay", "-ping_interval", "1000")
	s.hindrance = hindrance
	if err == nil && o.Shield {
		s.way, err = shield(cmd)
	}
	if err != nil {
		return err
	}
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = s.dir, &s.output, &s.output, time.Second
	if s.kill, err = startTethered(cmd, s.dir); err != nil {
		return err
	}
	s.PID = cmd.Process.Pid
	go func() {
		s.status = cmd.Wait()
		close(s.exited)
	}()
	return nil
}

// Dial connects to the server, shielded or not.
func (s *Server) Dial(ctx context.Context, o Options) (*Client, error) {
	o.way, o.reused = s.way, s.reused
	return Dial(ctx, s.Address, o)
}

// lost turns a *ConnectionError into an *lp.LostError, which says how the process ended
// if that is the cause. s may be nil.
func (s *Server) lost(err error) error {
	if _, ok := errors.AsType[*ConnectionError](err); !ok {
		return err
	}
	if s != nil && !errors.Is(err, ErrSilent) {
		select {
		case <-s.exited:
			err = s.Err()
		case <-time.After(2 * time.Second):
		}
	}
	return &lp.LostError{Err: err}
}

func freePort(wanted int) (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(wanted))
	if err != nil {
		return "", fmt.Errorf("port %d is busy or not allowed: %w", wanted, err)
	}
	_, port, err := net.SplitHostPort(listener.Addr().String())
	return port, errors.Join(err, listener.Close())
}

func (s *Server) awaitReady(ctx context.Context, port string) error {
	for {
		// GAMA stays up when it cannot listen.
		if strings.Contains(s.output.String(), "java.net.BindException") {
			return fmt.Errorf("port %s %w", port, errTaken)
		}
		if s.knock(ctx) == nil {
			return nil
		}
		if err := s.pause(ctx, 50*time.Millisecond); err != nil {
			return err
		}
	}
}

// pause waits for a while, unless the server ends before it has started.
func (s *Server) pause(ctx context.Context, d time.Duration) error {
	select {
	case <-s.exited:
		return &lp.LostError{Err: fmt.Errorf("while starting, %w", s.Err())}
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}

func (s *Server) knock(ctx context.Context) error {
	client, err := s.Dial(ctx, Options{Silence: 5 * time.Second})
	if err != nil {
		return err
	}
	return client.Close()
}

// anchor loads an empty experiment, on a connection that ends with the process.
func (s *Server) anchor(ctx context.Context) error {
	path := filepath.Join(s.dir, "anchor.gaml")
	if err := os.WriteFile(path, []byte("model anchor\nexperiment idle;\n"), 0o600); err != nil {
		return err
	}
	client, err := s.Dial(ctx, Options{Silence: time.Hour})
	if err == nil {
		_, err = client.Load(ctx, path, "idle", Setup{})
	}
	return err
}

// Done is closed when the process has ended.
func (s *Server) Done() <-chan struct{} { return s.exited }

// Err says how the process ended and what it printed last, or is nil if it runs.
func (s *Server) Err() error {
	select {
	case <-s.exited:
	default:
		return nil
	}
	text := fmt.Sprintf("GAMA (process %d) ended: %v", s.PID, cmp.Or(s.status, errors.New("exit status 0")))
	if last := s.output.lastLines(6); last != "" {
		text += "; its last output was:" + last
	}
	return errors.New(text)
}

// Close ends the process and removes its workspace.
func (s *Server) Close() (err error) {
	s.once.Do(func() {
		s.kill()
		<-s.exited
		err = s.clear()
	})
	return err
}

func (s *Server) clear() (err error) {
	if s.way != nil {
		err = s.way.Close()
	}
	return errors.Join(err, os.RemoveAll(s.dir))
}

// A tail keeps the end of a process's output.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const keep = 32 << 10
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-keep):]
	return len(p), nil
}

func (t *tail) String() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return string(t.text)
}

// lastLines leaves out Java's stack frames and GAMA's start-up banners.
func (t *tail) lastLines(n int) string {
	var lines []string
	for line := range strings.Lines(t.String()) {
		line = strings.TrimSpace(line)
		first, _, _ := strings.Cut(line, " ")
		if first != "" && first != "at" && first != ">" && first != "WARNING:" && !strings.HasSuffix(line, "...") {
			lines = append(lines, "\n  "+line)
		}
	}
	return strings.Join(lines[max(0, len(lines)-n):], "")
}
