package job

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
)

// A PlainRun is the outcome of a model that GAMA ran in its own way.
type PlainRun struct {
	gamlext.PlainEnd
	Stepping time.Duration
}

// PlainOptions give a GAMA the whole machine and the processor's own arithmetic, which is the faster.
// It keeps the Java options that it ships with, unless tuned asks for those of LPs.
func PlainOptions(tuned bool) bridge.StartOptions {
	o := bridge.StartOptions{Memory: Heap(1), JavaArgs: []string{"-Xms2g"}, MachineArithmetic: true}
	if tuned {
		o.JavaArgs = javaArgs(o.Memory, runtime.NumCPU())
	}
	return o
}

// RunPlain plays a job's model on a server, with nothing of gamapar's in the way.
func RunPlain(ctx context.Context, server *bridge.Server, j *Job, parallel bool) (PlainRun, error) {
	text, err := gamlext.Plain(j.Source(), j.Cycles, parallel)
	if err != nil {
		return PlainRun{}, BadInput(j.Locate(err))
	}
	var end gamlext.PlainEnd
	took, err := server.Play(ctx, text, gamlext.Experiment, func(line string) (isEnd bool) {
		end, isEnd = gamlext.ReadPlainEnd(line)
		return isEnd
	})
	if compile, ok := errors.AsType[*bridge.CompileError](err); ok {
		for i := range compile.Problems {
			compile.Problems[i].File, compile.Problems[i].Line = j.modelPath(), 0 // they are of a joined copy
		}
	}
	if err != nil {
		return PlainRun{}, err
	}
	return PlainRun{end, took}, nil
}
