package host

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/hashicorp/yamux"
)

// sshFailed is the status of ssh itself, as against that of the command.
const sshFailed = 255

// An sshClient runs the system's OpenSSH, so all that works for the user's own logins works here.
type sshClient struct {
	Host
	silence time.Duration
}

func (c sshClient) command(ctx context.Context, args ...string) *exec.Cmd {
	seconds := int(c.silence.Seconds())
	options := []string{
		"-T", "-o", "BatchMode=yes", "-o", "ClearAllForwardings=yes", "-o", "RemoteCommand=none", "-o", fmt.Sprint("ConnectTimeout=", seconds),
		"-o", fmt.Sprint("ServerAliveInterval=", seconds), "-o", "ServerAliveCountMax=2",
	}
	if c.SSHConfig != "" {
		options = append(options, "-F", c.SSHConfig)
	}
	return apart(exec.CommandContext(ctx, "ssh", append(options, args...)...))
}

// srunEnded matches what srun adds after the last words of a program.
var srunEnded = regexp.MustCompile(`(?m)^srun: (error: \S+: task \d+: Exited|.*Terminating (StepId|job step)).*$`)

// explain gives what a process printed as the reason why it failed.
func explain(err error, stderr string) error {
	if missing, ok := errors.AsType[*exec.Error](err); ok && missing.Name == "ssh" && errors.Is(err, exec.ErrNotFound) {
		return &RefusedError{"the command ssh was not found; install OpenSSH's client"}
	}
	lines := strings.Split(strings.TrimSpace(srunEnded.ReplaceAllString(strings.ReplaceAll(stderr, "\r", ""), "")), "\n")
	switch last := lines[len(lines)-1]; {
	case strings.Contains(last, "Host key verification failed"):
		return &RefusedError{"its key is not the one in known_hosts; log in once with ssh, and check the key"}
	case strings.Contains(last, "Permission denied (") || strings.Contains(last, "authentication failures"):
		return &RefusedError{last + " gamapar cannot ask for a password: put your key on the host, and load it with ssh-add"}
	case last != "":
		return errors.New(last)
	}
	return err
}

// pipes are the streams to a worker that was started for this process.
type pipes struct {
	*yamux.Session
	stop func()
	// called says that the streams are in a connection that the worker made.
	called bool
}

// startWorker starts a worker on a host, or on this machine.
func startWorker(ctx context.Context, h Host, silence time.Duration) (*pipes, error) {
	if h.Node != nil {
		return h.Node.start(ctx, silence)
	} else if h.SSH == "" {
		self, err := os.Executable()
		if err != nil {
			return nil, err
		}
		return connect(ctx, apart(exec.Command(self, "worker", "--stdio")), greeted)
	}
	c := sshClient{h, silence}
	program, err := c.provide(ctx)
	if err != nil {
		return nil, err
	}
	return connect(ctx, c.command(context.WithoutCancel(ctx), "--", h.SSH, program+" worker --stdio"), greeted)
}

// connect starts a worker. await reads what it prints until it is ready, and returns its call if it makes one.
func connect(ctx context.Context, cmd *exec.Cmd, await func(context.Context, *bufio.Reader) (call net.Conn, ready bool)) (*pipes, error) {
	var stderr bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &stderr, time.Second
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	} else if err := cmd.Start(); err != nil {
		return nil, explain(err, "")
	}
	kill := func() { _ = cmd.Process.Kill() }
	wait := func() error {
		_ = in.Close() // which tells the worker to clean up
		defer time.AfterFunc(5*time.Second, kill).Stop()
		return cmd.Wait()
	}
	defer context.AfterFunc(ctx, kill)()
	reader := bufio.NewReader(out)
	call, ready := await(ctx, reader)
	if call != nil {
		defer context.AfterFunc(ctx, func() { _ = call.Close() })()
		reader, in = bufio.NewReader(call), call
		_, ready = greeted(ctx, reader)
	}
	if !ready {
		err := wait()
		return nil, fmt.Errorf("gamapar did not start: %w", explain(errors.Join(err, io.EOF), stderr.String()))
	}
	session, err := yamux.Client(duplex{reader, in}, streams())
	return &pipes{session, func() { _, _ = wait(), session.Close() }, call != nil}, err
}

func greeted(_ context.Context, r *bufio.Reader) (net.Conn, bool) {
	for {
		if line, err := r.ReadString('\n'); err != nil || strings.HasSuffix(line, greeting) {
			return nil, err == nil
		}
	}
}
