package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"runtime"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/room"
	"github.com/gamapar/gamapar/lp"
)

// Settings say where LPs run.
type Settings struct {
	Engine string
	// These three bear on what Auto takes. MustSplit rules out Plain. Begun has the engines, as LPs
	// name them, of the work that this goes on with. Variants are other jobs that the engine must serve.
	MustSplit bool
	Begun     []string
	Variants  []*Job
	// TakeOver lets GAMA run the init of a model whose steps are all that compiles, for native LPs.
	TakeOver bool
	// Interpreted leaves gamapar's Java out of the GAMAs on this machine.
	Interpreted bool
	// Thrifty says that the runs to come may choose their number of GAMA LPs: see Run.Thrifty.
	Thrifty bool
	// Sync is the rule of the runs to come. One that rolls back limits the engines.
	Sync coordinator.Sync
	GAMA []string // folders and ws:// addresses
	// Hosts, if there are any, run all the LPs.
	Hosts []host.Host
	Tuning
	Port    int    // of the first GAMA started; free ones if 0
	Sharers int    // the fleets of a batch that share this machine; 0 outside a batch
	Scratch string // as in bridge.StartOptions

	Log   *zap.Logger
	Print func(line string) // for what the model writes

	machineArithmetic bool // the job's
}

// Tuning says how LPs and GAMAs are started, on any machine.
type Tuning struct {
	// Threads is for each LP of a compiled model. With 0, those on a machine share its cores.
	Threads int
	Memory  string // for each GAMA
	// PerGAMA is the most LPs that share one; 0 for the default.
	PerGAMA int
	Silence time.Duration
	// Reuse says that each will do more than one run.
	Reuse bool
	// Unshielded leaves each on the machine's own network.
	Unshielded bool
}

var heapSize = regexp.MustCompile(`^[1-9][0-9]{0,6}[mMgG]$`)

// Check names the flag of a value that cannot be used.
func (t Tuning) Check() error {
	const maxPerGAMA = 16
	switch {
	case t.Threads < 0 || t.Threads > maxAtOnce:
		return fmt.Errorf("--threads must be from 1 to %d", maxAtOnce)
	case t.PerGAMA < 0 || t.PerGAMA > maxPerGAMA:
		return fmt.Errorf("--lps-per-gama must be from 1 to %d", maxPerGAMA)
	case t.Memory != "" && !heapSize.MatchString(t.Memory):
		return errors.New("--memory must be like 4g or 1500m")
	case t.Silence < 2*time.Second:
		return errors.New("--silence must be at least 2s")
	}
	return nil
}

// A Fleet makes LPs, and owns the GAMAs and the sessions with hosts that it starts for them.
type Fleet struct {
	Settings
	// Reason says what kept the job from the engine above the one that it has.
	Reason string
	// Choice is that of the latest run, if it found its own number of LPs.
	Choice Choice

	pool      *pool // nil if no GAMA LP runs here
	threaded  bool  // its native LPs have threads
	unsettled bool  // the hosts' GAMA may yet take the place of native LPs
	tentative bool  // the next engine may yet take the place of this one
	takesOver bool  // its native LPs step what GAMA's init has made
	opening   opening

	home      *home // nil unless the hosts are an allocation's
	files     *Files
	sessions  []*host.Session
	reference *host.Session // the first, whose GAMA all must have
	capacity  int           // the most LPs that the hosts have had room for
}

func checkAddress(address string) error {
	if u, err := url.Parse(address); err != nil || u.Scheme != "ws" && u.Scheme != "wss" || u.Hostname() == "" {
		return BadInput(fmt.Errorf("%q is not an address like ws://HOST:PORT", address))
	}
	return nil
}

// gamaMemory is what a GAMA needs to be useful, in bytes.
const gamaMemory = 2 << 30

// fit returns the number of LPs that suits a machine.
func (f *Fleet) fit(cores int, memory uint64) int {
	if f.Engine != Native && memory > 0 {
		need := uint64(gamaMemory)
		if f.Memory != "" {
			need = uint64(Mebibytes(f.Memory)) << 20 * 4 / 3 // as Heap leaves a quarter
		}
		cores = min(cores, int(memory/max(1, need)))
	}
	return max(1, cores)
}

// DefaultLPs is one for each machine if they have threads. Otherwise it is one for each server
// named, or else as many as the machines fit.
func (f *Fleet) DefaultLPs() int {
	if f.Engine == Plain || f.Threaded() {
		return max(1, len(f.sessions))
	}
	n, _ := f.mostHere()
	if n = cmp.Or(f.capacity, n); f.Engine == Mixed {
		n = max(2, n) // one of each kind
	}
	return min(maxAtOnce, n)
}

// mostHere returns the most LPs that can pay without hosts, and the reason.
func (f *Fleet) mostHere() (lps int, why string) {
	cores := min(maxAtOnce, runtime.GOMAXPROCS(0))
	switch fit := f.fit(cores, room.Whole()); {
	case f.pool.attached() > 0:
		return max(2, f.pool.attached()), "the server's cores are not known, and --lps can ask for more"
	case fit < cores:
		return fit, "the memory has room for no more"
	}
	return cores, "one for each core"
}

// Threaded reports whether all the fleet's LPs can use several cores.
func (f *Fleet) Threaded() bool { return f.Engine == Native && f.threaded }

// share returns the threads for each of so many LPs on a machine.
func (t Tuning) share(cores, lps int) int {
	return cmp.Or(t.Threads, min(maxAtOnce, max(1, cores/lps)))
}

// ThreadsOf returns the most threads that one of so many LPs has.
func (f *Fleet) ThreadsOf(lps int) int {
	if !f.threaded || f.Engine != Native && f.Engine != Mixed {
		return 1
	} else if len(f.sessions) == 0 {
		return f.share(runtime.GOMAXPROCS(0), lps)
	}
	most := 1
	for i, count := range f.deal(lps) {
		if count > 0 {
			most = max(most, f.share(cores(f.sessions[i]), count))
		}
	}
	return most
}

// seats returns the host of each of n LPs, and the cores that it can keep busy there.
func (f *Fleet) seats(n int) (seats []coordinator.Seat) {
	for i, count := range f.deal(n) {
		for range count {
			threads, all := 1, cores(f.sessions[i])
			if f.Threaded() {
				threads = f.share(all, count)
			}
			seats = append(seats, coordinator.Seat{PC: i, Speed: min(float64(threads), float64(all)/float64(count))})
		}
	}
	return seats
}

// Cores returns the number of cores that the LPs share, or 0 if some are reached by address.
func (f *Fleet) Cores() int {
	if len(f.Hosts)+f.pool.attached() > 0 {
		return 0
	}
	return runtime.GOMAXPROCS(0)
}

// Order returns one for a job on the fleet's engine.
func (f *Fleet) Order(j *Job) Order { return Order{Job: j, Engine: f.Engine, Tuning: f.Tuning} }

// onGAMA returns the order's place among the machine's GAMA LPs, if it is for one.
func (o Order) onGAMA() (number, of int, isGAMA bool) {
	if o.Engine == Mixed {
		return o.Number / 2, (o.Of + 1) / 2, o.Number%2 == 0
	}
	return o.Number, o.Of, o.Engine == GAMA
}

// makeLP makes the order's LP on this machine.
func (o Order) makeLP(ctx context.Context, p *pool, say func(string)) (lp.LP, error) {
	number, of, isGAMA := o.onGAMA()
	if !isGAMA {
		return o.Job.newNative(gamlext.NativeOptions{Threads: o.Threads, Print: say})
	}
	staged, err := o.Job.Stage(o.Trace)
	if err != nil {
		return nil, err
	}
	options, err := p.placeFor(ctx, o.Job, number, of)
	if err != nil {
		return nil, err
	}
	options.Print, options.Describe = say, o.Describe && number == 0
	options.Arithmetic = p.checkArithmetic(o, options.Address)
	return bridge.NewLP(staged, options), nil
}

// vet says what would stop a job from starting, and starts nothing slow.
func (f *Fleet) vet(j *Job) (err error) {
	if f.Engine != Native {
		_, err = j.Stage(false)
	}
	if err == nil && (f.Engine != GAMA && !f.takesOver || j.BuiltIn) {
		err = j.CheckNative()
	}
	if _, declined := errors.AsType[*gamlext.NotCompiledError](err); declined {
		return BadInput(fmt.Errorf("%w; use --engine gama", err))
	}
	return err
}

// lps returns those of one run. The caller closes those that are not nil, even with an error.
func (f *Fleet) lps(ctx context.Context, j *Job, r Run, trace bool) ([]lp.LP, error) {
	if err := f.Connect(ctx, j); err != nil {
		return nil, err
	} else if err := f.vet(j); err != nil {
		return nil, err
	}
	order, n := f.Order(j), r.LPs
	if j.IsSerial() {
		n = 1
	}
	if order.Trace, order.Describe, order.Measure = trace, r.describe, j.measure; j.measure {
		order.Threads = 1
	}
	if len(f.Hosts) > 0 {
		return f.remoteLPs(order, n, r.print)
	}
	order.Threads = order.share(runtime.GOMAXPROCS(0), n)
	lps := make([]lp.LP, n)
	if f.takesOver {
		compiled, err := f.takeOver(ctx, j, r)
		for i := 0; i < n && err == nil; i++ {
			lps[i] = compiled.NewLP(gamlext.NativeOptions{Threads: order.Threads, Print: r.print})
		}
		return lps, err
	}
	group, ctx := errgroup.WithContext(ctx)
	for i := range n {
		o := order
		o.Number, o.Of = i, n
		group.Go(func() (err error) {
			lps[i], err = o.makeLP(ctx, f.pool, r.print)
			return err
		})
	}
	return lps, group.Wait()
}

// warm starts the GAMAs that n LPs on this machine need.
func (f *Fleet) warm(ctx context.Context, n int) (err error) {
	for i := 0; i < n && err == nil; i++ {
		if number, of, isGAMA := (Order{Engine: f.Engine, Number: i, Of: n}).onGAMA(); isGAMA {
			_, err = f.pool.place(ctx, number, of)
		}
	}
	return err
}

// Close stops what the fleet has started. A later run starts it anew.
func (f *Fleet) Close() error {
	f.disconnect()
	return f.pool.close()
}
