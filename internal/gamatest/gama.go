// Package gamatest gives tests a real GAMA, a recording of one, or a mock.
package gamatest

import (
	"context"
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
)

// Installation returns the GAMA in GAMA_HOME, or skips the test.
func Installation(t testing.TB) bridge.Installation {
	t.Helper()
	home := os.Getenv("GAMA_HOME")
	if home == "" {
		t.Skip("needs a real GAMA: set GAMA_HOME")
	}
	installation, err := bridge.Find(home)
	require.NoError(t, err)
	return installation
}

// HasServer reports whether Server would give one.
func HasServer() bool { return os.Getenv("GAMA_HOME") != "" || os.Getenv("GAMAPAR_TEST_SERVER") != "" }

var shared struct {
	once   sync.Once
	server *bridge.Server
	err    error
}

// Server returns a real server that the tests of a package share, or skips the
// test. The server ends with the test process. If GAMAPAR_TEST_SERVER has the address
// of one that is running on this machine, started with Reuse, that is used instead.
func Server(t testing.TB) *bridge.Server {
	t.Helper()
	if address := os.Getenv("GAMAPAR_TEST_SERVER"); address != "" {
		return &bridge.Server{Address: address}
	}
	installation := Installation(t)
	shared.once.Do(func() {
		shared.server, shared.err = installation.Start(context.Background(), bridge.StartOptions{
			Reuse: true, Clients: 4, JavaArgs: []string{"-XX:CICompilerCount=2", "-XX:ParallelGCThreads=2"},
			Accelerate: IsAccelerated(t),
		})
	})
	require.NoError(t, shared.err)
	return shared.server
}

// IsAccelerated reports whether Server starts a GAMA that must have gamapar's Java. What is recorded is GAMA's own.
func IsAccelerated(t testing.TB) bool {
	return os.Getenv("GAMAPAR_TEST_SERVER") == "" && os.Getenv("GAMAPAR_NO_JAVA") == "" && !Recording() && Installation(t).Version == "2025.6.4"
}
