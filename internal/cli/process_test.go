//go:build unix

package cli

import (
	"bufio"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/internal/gamatest"
)

// A process is the command, started for real.
type process struct {
	*exec.Cmd
	lines *bufio.Scanner // of its standard output and error
	seen  *strings.Builder
	temp  string
}

func self(t *testing.T) string {
	path, err := os.Executable()
	require.NoError(t, err)
	return path
}

func start(t *testing.T, args ...string) process { return startProgram(t, self(t), args...) }

func startProgram(t *testing.T, program string, args ...string) process {
	p := process{Cmd: exec.CommandContext(t.Context(), program, args...), temp: t.TempDir(), seen: new(strings.Builder)}
	// The race detector would otherwise sleep for a second at each exit, and let a worker go on with a race that nobody reads of.
	p.Dir, p.Env = t.TempDir(), append(os.Environ(), "TMPDIR="+p.temp, "HOME="+p.temp, "GORACE=atexit_sleep_ms=0 halt_on_error=1")
	output, err := p.StderrPipe()
	require.NoError(t, err)
	p.Stdout, p.lines = p.Stderr, bufio.NewScanner(output)
	require.NoError(t, p.Start())
	return p
}

// await reads up to the next line that matches, and returns its last group.
func (p process) await(t *testing.T, pattern string) string {
	for p.lines.Scan() {
		p.seen.WriteString(p.lines.Text() + "\n")
		if match := regexp.MustCompile(pattern).FindStringSubmatch(p.lines.Text()); match != nil {
			return match[len(match)-1]
		}
	}
	require.FailNow(t, "the command ended without printing "+pattern, p.seen.String())
	return ""
}

// finish waits for the end, and returns the exit status and all that was printed.
func (p process) finish() (status int, printed string) {
	for p.lines.Scan() {
		p.seen.WriteString(p.lines.Text() + "\n")
	}
	_ = p.Wait() // the status says it all
	return p.ProcessState.ExitCode(), p.seen.String()
}

func (p process) requireSuccess(t *testing.T) (printed string) {
	t.Helper()
	status, printed := p.finish()
	require.Zero(t, status, printed)
	return printed
}

// requireFailure waits for the process to end with one message and no output folder.
func (p process) requireFailure(t *testing.T, pattern string) {
	require.Regexp(t, pattern, p.await(t, "^gamapar: (.*)"))
	for p.lines.Scan() {
		require.NotContains(t, p.lines.Text(), "gamapar: ")
	}
	require.Error(t, p.Wait())
	require.Equal(t, statusFailed, p.ProcessState.ExitCode())
	require.NoDirExists(t, filepath.Join(p.Dir, "results"))
}

// gone also holds for an orphan that has ended and that nobody has reaped.
func gone(pid int) bool {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
}

func TestFaultsOfTheProcesses(t *testing.T) {
	for name, fault := range map[string]struct {
		ofGAMA  bool
		signal  syscall.Signal
		message string
	}{
		"dead GAMA":          {true, syscall.SIGKILL, `GAMA \(process \d+\) ended: signal: killed|cannot connect`},
		"silent GAMA":        {true, syscall.SIGSTOP, "the server has gone silent|cannot connect.*timeout"},
		"Ctrl-C":             {false, syscall.SIGINT, "interrupted"},
		"killed coordinator": {false, syscall.SIGKILL, ""},
	} {
		check := func(t *testing.T, gama, underWay string) {
			p := start(t, "run", "--verbose", "--lps", "2", "--lps-per-gama", "1", "--silence", "5s", "--restarts", "0", "--gama", gama)
			var pids [2]int
			for i := range pids {
				pids[i], _ = strconv.Atoi(p.await(t, `"pid": (\d+)`))
			}
			if underWay != "" {
				p.await(t, underWay)
			}
			victim := p.Process.Pid
			if fault.ofGAMA {
				victim = pids[1]
			}
			require.NoError(t, syscall.Kill(victim, fault.signal))
			if fault.signal == syscall.SIGINT && underWay != "" {
				p.await(t, "gamapar resume")
				require.Error(t, p.Wait())
			} else if fault.message != "" {
				p.requireFailure(t, fault.message)
			} else {
				require.Error(t, p.Wait())
			}
			require.Eventually(t, func() bool {
				left, _ := filepath.Glob(filepath.Join(p.temp, "gamapar-*"))
				return gone(pids[0]) && gone(pids[1]) && len(left) == 0
			}, time.Minute, 20*time.Millisecond, "a GAMA or its workspace was left behind")
		}
		t.Run(name+", on a mock", func(t *testing.T) { check(t, gamatest.MockInstallation(t), "") })
		t.Run(name+", on real GAMA", func(t *testing.T) { check(t, gamatest.Installation(t).Dir, "running blueberry") })
	}
}

func TestABusyPort(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	check := func(t *testing.T, gama string) {
		start(t, "run", "--lps", "1", "--port", port, "--gama", gama).requireFailure(t, "port "+port+" is busy")
	}
	t.Run("on a mock", func(t *testing.T) { check(t, gamatest.MockInstallation(t)) })
	t.Run("on real GAMA", func(t *testing.T) { check(t, gamatest.Installation(t).Dir) })
	t.Run("for a worker", func(t *testing.T) { start(t, "worker", "--listen", taken.Addr().String()).requireFailure(t, "is busy") })
}

func TestAWorkerProcess(t *testing.T) {
	worker := start(t, "worker", "--listen", "127.0.0.1:0")
	address := worker.await(t, "listening on (.*)")
	status, stdout, stderr := gamapar(append([]string{"verify", "--lps", "3", "--worker", address}, smallField...)...)
	require.Zero(t, status, stderr)
	require.Contains(t, stdout, "1 LP and 3 LPs (native) give the same result")

	for _, fault := range []struct {
		signal  syscall.Signal
		message string
	}{{syscall.SIGSTOP, "has been silent for 2s"}, {syscall.SIGKILL, "lost " + address}} {
		p := start(t, "run", "--worker", address, "--silence", "2s", "--restarts", "0", "--set", "steps_per_day=100000")
		p.await(t, "running blueberry")
		require.NoError(t, worker.Process.Signal(fault.signal))
		p.requireFailure(t, fault.message)
		_ = worker.Process.Signal(syscall.SIGCONT) // it fails once the worker is dead
	}
	require.Error(t, worker.Wait())
}

func TestDoctorInstallsAGAMAThatRunsThenFind(t *testing.T) {
	home := gamatest.Installation(t).Dir
	if _, err := exec.LookPath("zip"); err != nil || runtime.GOOS != "linux" {
		t.Skip("needs zip, and the layout of Linux")
	}
	archive := filepath.Join(t.TempDir(), "gama.zip")
	zip := exec.Command("zip", "-0qry", archive, ".")
	zip.Dir = home
	require.NoError(t, zip.Run())
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, archive) }))
	defer server.Close()
	t.Setenv("GAMA_HOME", "")
	t.Setenv("HOME", filepath.Join(t.TempDir(), "my 用户"))
	for _, args := range [][]string{{"doctor", "--install", "--from", server.URL}, {"doctor"}} {
		status, stdout, stderr := gamapar(args...)
		require.Zero(t, status, stderr)
		require.Contains(t, stdout, bridge.UserFolder()+" gave the native result")
	}
}
