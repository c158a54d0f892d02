package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/thrift"
	"github.com/gamapar/gamapar/lp"
)

// Where the number of GAMA LPs is left to gamapar, a run changes it by going on from a checkpoint
// that it keeps in memory, on the same GAMAs. So an LP that does not pay costs nothing afterwards.

// A Choice says how a run came to its number of LPs.
type Choice struct {
	Reason string
	// Cycle and Stepping are those of the run at its latest change, from which the LPs' own figures count.
	Cycle    int
	Stepping time.Duration
}

// errResize ends a part of a run, which is to go on with another number of LPs.
var errResize = errors.New("another number of LPs will do better")

// An adviser is a thrift.Rule.
type adviser interface {
	Start(lps, most, cycles int, setup time.Duration)
	Note(thrift.Times) (lps int, why string)
}

// choosesLPs reports whether a run of the fleet is to find its own number of LPs. Whoever names several machines wants them used.
func (f *Fleet) choosesLPs(j *Job, r Run) bool {
	return r.Thrifty && f.Engine == GAMA && len(f.Hosts) == 0 && f.pool.attached() <= 1 && !j.IsSerial()
}

// An allowance has the most LPs that a run may start with, the reason for that, and the most that it may come to.
type allowance struct {
	first, most int
	why         string
}

// allowance keeps a core free at first where gamapar's Java steps the model. Such a run is often over in
// seconds, during which Java's compiler and the coordinator make better use of that core than an LP.
func (f *Fleet) allowance() allowance {
	most, why := f.mostHere()
	if most > 1 && most == runtime.GOMAXPROCS(0) && f.pool.accelerates(f.pool.sites[0]) {
		return allowance{most - 1, most, "one core is left to Java's compiler, unless the run's times show that another LP would pay"}
	}
	return allowance{most, most, why}
}

// A steward takes one run through its parts. It is the coordinator.Saver of each.
type steward struct {
	*Fleet
	how  Run
	rule adviser
	most int
	// world is the fingerprint of the first init. Every later one must agree, as the LPs of one start must.
	world string

	why    string    // for the number that the next part has
	wanted int       // by the rule, or 0
	paused time.Time // when the part before was told to stop, if there was one
	saved  *coordinator.Checkpoint
	latest coordinator.Stats // of this part
	before coordinator.Stats // of the earlier ones
}

// thriftily runs a job on as many LPs as pay.
func (f *Fleet) thriftily(ctx context.Context, j *Job, r Run, trace bool, rule adviser, allowed allowance) (*coordinator.Result, error) {
	s := &steward{Fleet: f, how: r, rule: rule, most: allowed.most, why: allowed.why}
	f.Choice.Cycle, f.Choice.Stepping, r.LPs, r.through = 0, 0, allowed.first, s.coordinate
	if r.Resume != nil {
		lps, why := thrift.ForAgents(len(r.Resume.Snapshot.Agents), allowed.first)
		r.LPs, s.why = lps, cmp.Or(why, s.why)
	}
	for {
		result, err := f.part(ctx, j, r, trace)
		if errors.Is(err, errResize) {
			s.before, r.LPs, r.Resume, s.wanted = joined(s.before, s.latest), s.wanted, s.saved, 0
			continue
		} else if err == nil {
			result.Stats = joined(s.before, result.Stats)
			result.Stats.ResumedAt = cyclesOf(s.how.Resume)
		}
		return result, err
	}
}

// joined adds to the figures of a part those of earlier ones that no checkpoint carries.
func joined(before, s coordinator.Stats) coordinator.Stats {
	s.Stepping, s.Coordinating, s.Lead = s.Stepping+before.Stepping, s.Coordinating+before.Coordinating, max(s.Lead, before.Lead)
	s.Grants, s.Changes = s.Grants+before.Grants, s.Changes+before.Changes
	s.Handovers, s.TilesMoved = s.Handovers+before.Handovers, s.TilesMoved+before.TilesMoved
	return s
}

// coordinate runs one part.
func (s *steward) coordinate(ctx context.Context, lps []lp.LP, o coordinator.Options) (*coordinator.Result, error) {
	began, first, progress := time.Now(), &planning{LP: lps[0], world: &s.world}, o.Progress
	lps[0], o.Saver, o.Progress = first, s, func(p coordinator.Progress) {
		if p.First {
			first.busy.Store(0) // it may have replayed the world's steps
			first.turns.Store(0)
			s.start(p, time.Since(began))
		}
		s.note(p, first)
		if progress != nil {
			progress(p)
		}
	}
	if s.saved != nil {
		return coordinate(ctx, lps, o)
	}
	m := newMuster(lps, o.Resume == nil)
	result, err := coordinate(ctx, m.recruits(), o)
	if kept := m.kept(); errors.Is(err, errFewer) {
		s.why, s.world = m.why, m.found
		return coordinate(ctx, kept, o)
	} else if err != nil {
		closeAll(kept)
	}
	return result, err
}

func (s *steward) start(p coordinator.Progress, setup time.Duration) {
	line := fmt.Sprintf("%d GAMA LPs", p.LPs)
	if p.LPs == 1 {
		line = "1 GAMA LP"
	}
	if s.saved != nil {
		s.before.Stepping += time.Since(s.paused) // the change is part of the run's time
		s.Choice.Cycle, s.Choice.Stepping = len(p.Series), s.before.Stepping
		line += fmt.Sprintf(" from cycle %d", len(p.Series))
	}
	if s.why != s.Choice.Reason { // a wider reach starts the run again
		s.Log.Info(line + ": " + s.why)
	}
	s.Choice.Reason = s.why
	s.rule.Start(p.LPs, min(s.most, thrift.Most(p.Partition.Tiling)), len(p.Series), setup)
}

func (s *steward) note(p coordinator.Progress, first *planning) {
	if s.latest, s.paused = p.Stats, time.Now(); s.wanted > 0 || s.how.Fixed {
		return
	}
	t := thrift.Times{
		Cycles: len(p.Series), Wall: p.Stats.Stepping, Coordinating: p.Stats.Coordinating, Grants: p.Stats.Grants,
		World: time.Duration(first.busy.Load()) * time.Duration(p.LPs), Turns: int(first.turns.Load()),
	}
	for _, l := range p.Stats.LPs {
		t.Busy, t.Stepping, t.Stepped = t.Busy+l.Busy, t.Stepping+l.Stepping, t.Stepped+l.Stepped
	}
	lps, why := s.rule.Note(t)
	if lps > 0 && s.how.Unchanged != nil && s.how.Unchanged() != nil {
		s.how.Fixed = true // new LPs would read the files anew
	} else if lps > 0 {
		s.wanted, s.why = lps, why
	}
}

// Due implements coordinator.Saver.
func (s *steward) Due(cycles int) bool {
	return s.how.Saver != nil && s.how.Saver.Due(cycles) || s.wanted > 0
}

// Save implements coordinator.Saver.
func (s *steward) Save(cp *coordinator.Checkpoint) error {
	if own := s.how.Saver; own != nil && (s.wanted == 0 || own.Due(cp.Cycles)) {
		if err := own.Save(cp); err != nil || s.wanted == 0 {
			return err
		}
	}
	saved := *cp
	saved.Snapshot.Agents = slices.Clone(cp.Snapshot.Agents)
	for i, a := range saved.Snapshot.Agents { // they must outlive their LPs
		saved.Snapshot.Agents[i].Attrs, saved.Snapshot.Agents[i].Load = a.Values(nil), nil
	}
	s.saved = &saved
	return errResize
}

// A planning LP is the first of a part. It checks the world that init makes, times the world's step, and counts
// the turns whose agents act on others.
type planning struct {
	lp.LP
	world       *string
	busy, turns atomic.Int64
}

var errInitVaries = errors.New("the model's init gave another world each time, so it depends on more than the model and the seed; " +
	"look for an operator whose result changes from run to run in GAMA itself, as those that cluster a graph do")

func (p *planning) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	a.Compare = true
	start, err := p.LP.Assign(ctx, a)
	if *p.world = cmp.Or(*p.world, start.Fingerprint); err == nil && start.Fingerprint != *p.world {
		err = errInitVaries
	}
	return start, err
}

func (p *planning) Report(ctx context.Context) (lp.Report, error) {
	r, err := p.LP.Report(ctx)
	if r.Plan != nil {
		p.busy.Add(int64(r.Busy))
		for _, turn := range r.Plan.Turns {
			if turn.Reach > 0 {
				p.turns.Add(1)
			}
		}
	}
	return r, err
}
