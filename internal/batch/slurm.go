package batch

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/internal/job"
)

// The entries of a batch's folder for Slurm. The tasks' logs are beside them.
const (
	slurmFolder = "slurm"
	workName    = "work.json"
)

// TaskCommand is the hidden command that calls [Task].
const TaskCommand = "batch-task"

// Slurm says how a batch goes through a cluster's queue. Its nodes must see the batch's folder and the model.
type Slurm struct {
	// Order has what all the runs have in common, and GAMA is its folder if one was named.
	Order job.Order
	GAMA  []string
	// Tasks is the most that an array has. Each does its runs one after another, on one GAMA.
	Tasks int
	// Options are for sbatch.
	Options []string
	// Patience is how long the queue may fail to answer.
	Patience time.Duration
	Log      *zap.Logger
}

// work is what the tasks of an array read. Each takes every Tasks-th run of the plan.
type work struct {
	Plan   *Plan
	Inputs *job.Job
	Files  job.Fingerprint
	Order  job.Order
	GAMA   []string
	Tasks  int
}

// Submit does the missing runs as job arrays, for as long as these get something done. It
// first follows an array that an earlier call has left in the queue.
func (b *Batch) Submit(ctx context.Context, s Slurm) error {
	dir, err := filepath.Abs(filepath.Join(b.dir, slurmFolder))
	if err != nil {
		return err
	}
	q := queue{dir, fmt.Sprintf("gamapar-%.6x", sha256.Sum256([]byte(dir))), s.Options}
	if _, err := q.waiting(ctx); err != nil {
		return err
	}
	for before := -1; ; {
		if err := b.follow(ctx, s, q); err != nil {
			return err
		} else if err := q.forget(); err != nil {
			return err
		}
		missing := b.missing()
		if len(missing) == 0 {
			removeCopies(dir) // only the logs are of any use
			_ = os.Remove(filepath.Join(dir, workName))
			return nil
		} else if len(missing) == before {
			return fmt.Errorf("Slurm's tasks ended with no run done; the newest log in %s ends:\n%s", dir, lastLog(dir)) //nolint:staticcheck // a name
		}
		before = len(missing)
		if err := b.submit(ctx, s, q, missing); err != nil {
			return err
		}
	}
}

func (b *Batch) submit(ctx context.Context, s Slurm, q queue, runs []int) error {
	plan, dir := *b.Plan, q.dir
	plan.Runs = nil
	for _, run := range runs {
		plan.Runs = append(plan.Runs, b.Runs[run])
	}
	s.Order.Threads = max(1, s.Order.Threads) // a task has only the cores that it asks for
	w := work{&plan, b.Inputs(), b.watch.Fingerprint, s.Order, s.GAMA, min(s.Tasks, len(runs))}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	program, err := copySelf(dir)
	if err := errors.Join(err, atomicfile.WriteJSON(filepath.Join(dir, workName), w)); err != nil {
		return err
	}
	// Directives yield to the user's options. No text of the user's is in the script.
	script := fmt.Sprintf("#!/bin/sh\n#SBATCH --cpus-per-task=%d\n", b.LPs*s.Order.Threads)
	if s.Order.Engine != job.Native {
		const besideHeap = 768 // MiB that Java needs
		script += fmt.Sprintf("#SBATCH --mem-per-cpu=%dM\n", job.Mebibytes(s.Order.Memory)+besideHeap)
	}
	script += fmt.Sprintf("exec ./%s %s \"$SLURM_ARRAY_TASK_ID\"\n", program, TaskCommand)
	id, err := q.submit(ctx, script, w.Tasks)
	if err == nil {
		s.Log.Info(fmt.Sprintf("submitted %d runs as job %s, with %d tasks; `scancel %s` stops it", len(runs), id, w.Tasks, strings.Join(q.selection(), " ")))
	}
	return err
}

// follow collects outcomes until the queue has no job of the batch.
func (b *Batch) follow(ctx context.Context, s Slurm, q queue) error {
	for pause, answered := time.Second/2, time.Now(); ; pause = min(pause*5/4, 30*time.Second) {
		waiting, err := q.waiting(ctx)
		if err == nil {
			answered = time.Now()
		} else if ctx.Err() != nil || time.Since(answered) >= s.Patience {
			return err
		} else {
			s.Log.Warn(err.Error())
		}
		if failed := b.reload(); failed != nil || err == nil && !waiting {
			return failed
		}
		if err := job.Sleep(ctx, pause); err != nil {
			return err
		}
	}
}

func lastLog(dir string) string {
	text, newest := []byte("there is none, so the job was cancelled or the nodes cannot see this folder"), time.Time{}
	names, _ := fs.Glob(os.DirFS(dir), "*.log")
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && info.ModTime().After(newest) {
			newest = info.ModTime()
			text, _ = os.ReadFile(filepath.Join(dir, name))
		}
	}
	return strings.TrimSpace(string(text[max(0, len(text)-1000):]))
}

// Task does one task's share of the work in the current folder, which Submit has written.
func Task(ctx context.Context, task int, log *zap.Logger) error {
	var w work
	data, err := os.ReadFile(workName)
	if err == nil {
		err = json.Unmarshal(data, &w)
	}
	if err != nil {
		return err
	}
	watch, err := w.Inputs.Watch(w.Files)
	if err != nil {
		return err
	}
	var share []Run
	for run := task; run < len(w.Plan.Runs); run += w.Tasks {
		share = append(share, w.Plan.Runs[run])
	}
	w.Plan.Runs = share
	b := newBatch(w.Plan, "..", watch)
	if err := b.reload(); err != nil { // Slurm starts a task again if its node fails
		return err
	}
	return b.Share(ctx, Lab{Order: w.Order, Patience: time.Minute, Log: log, Places: []func(context.Context) (job.Place, error){
		job.Here(job.Settings{GAMA: w.GAMA, Log: log}, 1),
	}})
}
