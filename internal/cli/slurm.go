package cli

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/slurm"
)

// spread gives a run the nodes of the Slurm allocation that it is in, unless its flags say where it is to run.
func (l *launch) spread(ctx context.Context, fleet *job.Fleet, j *job.Job) {
	if !l.slurm || slices.ContainsFunc([]string{"hosts", "worker"}, l.flags.Changed) {
		return
	}
	asked := l.flags.Changed("slurm")
	hostname, _ := os.Hostname() // Slurm mostly names the node itself
	a, err := slurm.Find(os.Getenv, hostname)
	switch {
	case err != nil:
		l.log.Warn("Slurm's nodes are not used: " + err.Error())
		return
	case a == nil && asked:
		l.log.Warn("--slurm has no nodes to use outside sbatch and salloc")
		return
	case a == nil:
		return
	case a.Task && !asked:
		if len(a.Nodes) > 1 {
			l.log.Info("Slurm's other nodes are not used, since this is one task of an srun; --slurm uses them")
		}
		return
	case a.Here != nil:
		if host.Keep(*a.Here); len(a.Nodes) == 1 || l.lps == 1 || l.lps == 0 && j.LPs == 1 {
			return
		}
	}
	silence := networkSilence
	if l.flags.Changed("silence") {
		silence = l.settings.Silence
	}
	if l.profile {
		l.log.Warn("Slurm's nodes are not used: --profile samples only this machine")
	} else if err := fleet.Spread(ctx, j, a.Nodes, silence); err != nil {
		l.log.Warn("Slurm's nodes are not used: " + err.Error())
	} else {
		l.log.Info(fmt.Sprintf("Slurm's job %s has %s; --slurm=false keeps the run on this machine", a.Job, plural(len(a.Nodes), "node")))
	}
	if fleet.OnNodes() && !l.flags.Changed("patience") {
		l.recovery.Patience = 0 // an allocation that has ended does not come back
	}
}
