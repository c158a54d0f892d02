//go:build unix

package host

import (
	"os/exec"
	"syscall"
)

// apart keeps Ctrl-C from a process, which is still needed for the checkpoint.
func apart(cmd *exec.Cmd) *exec.Cmd {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}
