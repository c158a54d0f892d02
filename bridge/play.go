package bridge

import (
	"context"
	"os"
	"path/filepath"
	"time"
)

// Play loads a model from its text, and plays an experiment until done, which is given
// each line that the model writes, returns true. It returns the time since play began.
func (s *Server) Play(ctx context.Context, text, experiment string, done func(line string) bool) (time.Duration, error) {
	dir, err := os.MkdirTemp(s.dir, "model-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "model.gaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return 0, err
	}
	ended := make(chan error, 1)
	over := false // GAMA plays on until the connection closes
	client, err := s.Dial(ctx, Options{OnEvent: func(e Event) {
		switch {
		case over:
		case e.Type == EventOutput && done(e.Text):
			over = true
			ended <- nil
		case e.Type == EventError || e.Type == "RuntimeError":
			over = true
			ended <- &SimulationError{Message: e.Text}
		}
	}})
	if err != nil {
		return 0, s.lost(err)
	}
	defer client.Close()
	loaded, err := client.Load(ctx, path, experiment, Setup{AllErrors: true})
	start := time.Now()
	if err == nil {
		err = loaded.Play(ctx)
	}
	if err != nil {
		return 0, s.lost(err)
	}
	select {
	case err := <-ended:
		return time.Since(start), err
	case <-client.Done():
		return 0, s.lost(client.Err())
	case <-ctx.Done():
		return 0, context.Cause(ctx)
	}
}
