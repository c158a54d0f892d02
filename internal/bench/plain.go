package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/job"
)

// A PlainRun is the outcome of a model that GAMA ran in its own way.
type PlainRun struct {
	Stepping time.Duration
	Cycles   int
	Monitors map[string]any // as GAMA's JSON gives them
}

// RunPlain plays a job's model on a server, with nothing of gamapar's in the way.
func RunPlain(ctx context.Context, server *bridge.Server, j *job.Job, parallel bool) (run PlainRun, err error) {
	text, err := gamlext.Plain(j.Source(), parallel)
	if err != nil {
		return run, job.BadInput(j.Locate(err))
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

	playing, end := context.WithCancelCause(ctx)
	defer end(nil)
	errEnded := errors.New("ended")
	client, err := bridge.Dial(ctx, server.Address, bridge.Options{OnEvent: func(e bridge.Event) {
		switch e.Type {
		case bridge.EventEnded:
			end(errEnded)
		case bridge.EventError, "RuntimeError":
			end(&bridge.SimulationError{Message: "in plain GAMA: " + e.Text})
		}
	}})
	if err != nil {
		return run, err
	}
	defer client.Close()
	experiment, err := client.Load(ctx, path, gamlext.Experiment, bridge.Setup{Until: fmt.Sprintf("gp_stopped or cycle >= %d", j.Cycles)})
	if err != nil {
		return run, err
	}
	start := time.Now()
	if err := experiment.Play(ctx); err != nil {
		return run, err
	}
	select {
	case <-playing.Done():
	case <-client.Done():
		return run, client.Err()
	}
	if run.Stepping = time.Since(start); !errors.Is(context.Cause(playing), errEnded) {
		return run, context.Cause(playing)
	}
	// A finished experiment takes commands only once it is paused.
	if err := experiment.Pause(ctx); err != nil {
		return run, err
	}
	return run, errors.Join(
		experiment.Evaluate(ctx, "simulation.cycle", &run.Cycles),
		experiment.Evaluate(ctx, "simulation.gp_monitors()", &run.Monitors),
	)
}
