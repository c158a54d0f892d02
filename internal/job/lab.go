package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/lp"
)

// Connect reaches the fleet's hosts, if it has any, and copies the job's files to them. It
// leaves out those that do not answer, and settles the engine by what the others have.
func (f *Fleet) Connect(ctx context.Context, j *Job) (err error) {
	if len(f.Hosts) == 0 || f.sessions != nil {
		return nil
	}
	if f.files == nil {
		if f.files, err = j.Files(); err != nil {
			return err
		} else if f.files.Saves {
			f.Log.Warn("the model's save statements are left out, since their files would stay on the hosts")
		}
	}
	sessions, errs := make([]*host.Session, len(f.Hosts)), make([]error, len(f.Hosts))
	var group sync.WaitGroup
	for i, h := range f.Hosts {
		group.Go(func() { sessions[i], errs[i] = f.reach(ctx, h) })
	}
	group.Wait()
	f.sessions = slices.DeleteFunc(sessions, func(s *host.Session) bool { return s == nil })
	if err = f.judge(j, errs); err != nil {
		f.disconnect()
	}
	return cmp.Or(context.Cause(ctx), err)
}

// reach tries twice, unless the host has refused or has let the time run out.
func (f *Fleet) reach(ctx context.Context, h host.Host) (*host.Session, error) {
	start := time.Now()
	s, err := f.open(ctx, h)
	if err != nil && !isRefusal(err) && ctx.Err() == nil && time.Since(start) < f.Silence {
		return f.open(ctx, h)
	}
	return s, err
}

func (f *Fleet) open(ctx context.Context, h host.Host) (*host.Session, error) {
	s, err := host.Dial(ctx, h, f.Silence)
	if err != nil {
		return nil, err
	}
	if err := s.Send(ctx, f.files.Root, f.files.Names); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// judge decides whether the run can go on with the hosts that were reached. Once it has
// begun, no single host can stop it.
func (f *Fleet) judge(j *Job, errs []error) error {
	first := f.capacity == 0
	if refusal := slices.IndexFunc(errs, isRefusal); first && refusal >= 0 {
		return BadInput(errs[refusal])
	} else if len(f.sessions) == 0 {
		return &lp.LostError{Err: fmt.Errorf("no host can be reached: %w", errors.Join(errs...))}
	}
	for _, err := range errs {
		if err != nil {
			f.Log.Warn("going on without " + err.Error())
		}
	}
	// A scenario file ran on hosts only if all had one GAMA.
	if engine := "GAMA " + f.sessions[0].GAMA; f.unsettled && placesDifferently(engine) &&
		!slices.ContainsFunc(f.sessions, func(s *host.Session) bool { return SameGAMA(f.sessions[0], s) != nil }) {
		f.Engine, f.Reason = GAMA, keptOnGAMA(engine)
	}
	f.unsettled = false
	f.reference = cmp.Or(f.reference, f.sessions[0])
	for _, s := range slices.Clone(f.sessions) {
		if err := f.admit(s); err != nil && (first || len(f.sessions) == 1) {
			return BadInput(err)
		} else if err != nil {
			f.Log.Warn("going on without " + s.Host.String() + ": " + err.Error())
			f.sessions = slices.DeleteFunc(f.sessions, func(other *host.Session) bool { return other == s })
			s.Close()
		} else if first && f.Engine != Native && s.Unshielded != "" && !f.Unshielded {
			f.Log.Warn(OpenPort(s.Host.String(), s.Unshielded))
		}
	}
	for _, s := range f.sessions {
		if first && !s.Portable && j.HasGAML() && !j.BuiltIn && !j.MachineArithmetic {
			f.Log.Warn(s.Host.String() + " has an earlier gamapar, whose results can depend on its processor and time zone; install this one there")
		}
	}
	f.capacity = max(f.capacity, f.reachable())
	return nil
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*host.RefusedError](err)
	return refused
}

// admit refuses a host that could not give the same result as the others.
func (f *Fleet) admit(s *host.Session) error {
	if f.Engine == Native {
		return nil
	}
	return SameGAMA(f.reference, s)
}

// SameGAMA says why a host does not have the GAMA that the first one has.
func SameGAMA(first, s *host.Session) error {
	switch {
	case s.NoGAMA != "":
		return fmt.Errorf("%s: %s. Run `gamapar doctor --install` there, or name its folder", s.Host, s.NoGAMA)
	case s.GAMA != first.GAMA:
		return fmt.Errorf("%s has GAMA %s and %s has GAMA %s; versions give different results, so use one", first.Host, first.GAMA, s.Host, s.GAMA)
	}
	return nil
}

// FirstHost returns the first session that the fleet had, or nil.
func (f *Fleet) FirstHost() *host.Session { return f.reference }

// room returns the most LPs that a host should run at once.
func (f *Fleet) room(s *host.Session) int { return cmp.Or(s.Host.LPs, f.fit(s.Cores, s.Memory)) }

// cores returns those of a host that native LPs may use.
func cores(s *host.Session) int { return cmp.Or(s.Host.LPs, s.Cores) }

func (f *Fleet) reachable() (lps int) {
	for _, s := range f.sessions {
		lps += f.room(s)
	}
	return lps
}

// deal shares n LPs among the hosts by their room.
func (f *Fleet) deal(n int) []int {
	counts := make([]int, len(f.sessions))
	for range n {
		best := 0
		for i, s := range f.sessions {
			if counts[i]*f.room(f.sessions[best]) < counts[best]*f.room(s) {
				best = i
			}
		}
		counts[best]++
	}
	return counts
}

// remoteLPs returns n LPs on the hosts. Neighbours stay on one host.
func (f *Fleet) remoteLPs(o Order, n int, say func(string)) (lps []lp.LP, err error) {
	counts, tuning := f.deal(n), o.Tuning
	for i, s := range f.sessions {
		for o.Number = 0; o.Number < counts[i]; o.Number++ {
			o.Of, o.Threads = counts[i], tuning.share(cores(s), counts[i])
			data, err := o.forHost(f.files)
			if err != nil {
				return lps, err
			}
			lps, o.Describe = append(lps, s.LP(data, say)), false
		}
	}
	return lps, nil
}

// locals gives each host's LPs a local coordinator, unless a wrapper here must see their grants.
func (r Run) locals(lps []lp.LP) func(context.Context, []int) (coordinator.Line, error) {
	if r.Wrap != nil {
		return nil
	}
	return host.Locals(lps)
}

func (f *Fleet) disconnect() {
	var group sync.WaitGroup
	for _, s := range f.sessions {
		group.Go(s.Close)
	}
	group.Wait()
	f.sessions = nil
}
