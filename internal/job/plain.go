package job

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
)

// A PlainRun is the outcome of a model that GAMA ran in its own way.
type PlainRun struct {
	gamlext.PlainEnd
	Stepping time.Duration
}

// RunPlain plays a job's model on a server, with nothing of gamapar's in the way.
func RunPlain(ctx context.Context, server *bridge.Server, j *Job, parallel bool) (run PlainRun, err error) {
	text, err := gamlext.Plain(j.Source(), j.Cycles, parallel)
	if err != nil {
		return run, BadInput(j.Locate(err))
	}
	dir, err := os.MkdirTemp("", "gamapar-plain-")
	if err != nil {
		return run, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "plain.gaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return run, err
	}

	ended, failed := make(chan gamlext.PlainEnd, 1), make(chan error, 1)
	over := false // GAMA plays on until the connection closes
	client, err := bridge.Dial(ctx, server.Address, bridge.Options{OnEvent: func(e bridge.Event) {
		switch end, isEnd := gamlext.ReadPlainEnd(e.Text); {
		case over:
		case isEnd:
			ended <- end
			over = true
		case e.Type == bridge.EventError || e.Type == "RuntimeError":
			failed <- &bridge.SimulationError{Message: e.Text}
			over = true
		}
	}})
	if err != nil {
		return run, err
	}
	defer client.Close()
	experiment, err := client.Load(ctx, path, gamlext.Experiment, bridge.Setup{})
	if err != nil {
		return run, err
	}
	start := time.Now()
	if err := experiment.Play(ctx); err != nil {
		return run, err
	}
	select {
	case end := <-ended:
		return PlainRun{end, time.Since(start)}, nil
	case err := <-failed:
		return run, err
	case <-client.Done():
		return run, client.Err()
	case <-ctx.Done():
		return run, context.Cause(ctx)
	}
}
