//go:build unix

package bridge

import (
	"os/exec"
	"syscall"
)

// guardScript waits for its input to end, which happens when this process ends
// in any way. It then clears up and kills its whole process group.
const guardScript = `trap '' TERM HUP; read -r _; kill -s TERM 0; sleep 1; rm -rf -- "$0"; kill -s KILL 0`

// startTethered starts cmd so that it and its children end with this process.
// The guard starts first, so there is no moment at which cmd could be orphaned.
func startTethered(cmd *exec.Cmd, dir string) (kill func(), err error) {
	guard := exec.Command("/bin/sh", "-c", guardScript, dir)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := guard.StdinPipe(); err != nil {
		return nil, err
	}
	if err := guard.Start(); err != nil {
		return nil, err
	}
	kill = func() {
		// The guard is not yet reaped, so its group's number cannot have been reused.
		_ = syscall.Kill(-guard.Process.Pid, syscall.SIGKILL)
		_ = guard.Wait()
	}
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Setpgid, cmd.SysProcAttr.Pgid = true, guard.Process.Pid
	if err := cmd.Start(); err != nil {
		kill()
		return nil, err
	}
	return kill, nil
}
