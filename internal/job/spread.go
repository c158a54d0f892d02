package job

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/filehash"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/slurm"
	"github.com/gamapar/gamapar/lp"
)

// Nobody asked for the nodes of an allocation by name. So the engine is settled as for this machine, only
// work that gives the same files there goes to the nodes, and what they cannot do comes back.

// A home is what a fleet had before it spread.
type home struct {
	pool      *pool
	silence   time.Duration
	tentative bool
}

// Spread moves a fleet that has no hosts to the nodes of an allocation, or else says what keeps it on this machine.
func (f *Fleet) Spread(ctx context.Context, j *Job, nodes []slurm.Node, silence time.Duration) error {
	if why := f.homebound(j); why != "" {
		return errors.New(why)
	}
	files, err := j.Files()
	if err != nil {
		return err
	} else if files.Saves {
		return errors.New("the model saves files, and on hosts it would not")
	}
	hash, gama := "", ""
	if files.Model != "" {
		if hash, err = filehash.OfBytes(filepath.Join(files.Root, files.Model)); err != nil {
			return err
		}
	}
	if f.pool != nil {
		gama = full(f.pool.sites[0].installation.Dir)
	}
	for _, node := range nodes {
		f.Hosts = append(f.Hosts, host.Host{Node: &host.Node{Node: node, Root: files.Root, Model: files.Model, Hash: hash}, GAMA: gama})
	}
	f.home, f.files = &home{f.pool, f.Silence, f.tentative}, &Files{Root: files.Root, Model: files.Model}
	f.pool, f.Silence, f.tentative = nil, silence, false
	if err = f.Connect(ctx, j); err != nil {
		f.comeHome()
	} else if i := slices.IndexFunc(f.sessions, (*host.Session).Relayed); i >= 0 {
		f.Log.Warn(fmt.Sprintf("%s cannot connect to this machine, so its traffic goes through srun, which is much slower; sbatch runs gamapar on a node", f.sessions[i].Host))
	}
	return err
}

// homebound says why a job cannot use other machines, if it cannot.
func (f *Fleet) homebound(j *Job) string {
	switch {
	case f.Engine == Plain:
		return "one GAMA runs this model whole"
	case j.IsSerial():
		return "the model is serial"
	case f.takesOver:
		return "GAMA hands the world over to native LPs on one machine only"
	case f.Sync.Optimistic():
		return fmt.Sprintf("--sync %s runs its LPs in one process", f.Sync)
	case f.Port != 0 || len(f.GAMA) > 1 || f.pool.attached() > 0:
		return "--gama or --port says where GAMA runs"
	case j.MachineArithmetic:
		return "the run began with this machine's own arithmetic"
	}
	return ""
}

// OnNodes reports whether the fleet has spread.
func (f *Fleet) OnNodes() bool { return f.home != nil }

func (f *Fleet) comeHome() {
	f.disconnect()
	f.pool, f.Silence, f.tentative = f.home.pool, f.home.silence, f.home.tentative
	f.home, f.Hosts, f.files, f.reference, f.capacity = nil, nil, nil, nil, 0
}

// onNodes runs a job on a fleet that has spread. It brings the fleet home if the run fails in a way that it may
// not here: before the first cycle, or for want of GAMA. Of a node's error only the text is known.
func (f *Fleet) onNodes(ctx context.Context, j *Job, r Run) (*coordinator.Result, error) {
	var began atomic.Bool
	progress := r.Progress
	r.Progress = func(p coordinator.Progress) {
		if began.Store(true); progress != nil {
			progress(p)
		}
	}
	result, err := f.onEngine(ctx, j, r)
	if _, lost := errors.AsType[*lp.LostError](err); err == nil || lost || ctx.Err() != nil {
		return result, err
	}
	if text := err.Error(); !began.Load() || f.home.tentative && (strings.Contains(text, "use --engine gama") || strings.Contains(text, errors.ErrUnsupported.Error())) {
		f.Log.Warn("starting again on this machine alone, after this on the nodes: " + text)
		f.comeHome()
	}
	return nil, err
}
