package host

import (
	"os/exec"
	"syscall"
)

// apart keeps Ctrl-C from a process, which is still needed for the checkpoint.
func apart(cmd *exec.Cmd) *exec.Cmd {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	return cmd
}
