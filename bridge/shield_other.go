//go:build !linux

package bridge

import (
	"errors"
	"os/exec"
)

// CanShield says why [StartOptions.Shield] would fail here, or returns nil.
func CanShield() error { return errors.New("only Linux has network namespaces") }

func shield(*exec.Cmd) (way, error) { return nil, CanShield() }
