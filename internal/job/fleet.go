package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/pbnjay/memory"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/remote"
	"github.com/gamapar/gamapar/scenarios"
)

// The engines.
const (
	Auto   = "auto"
	GAMA   = "gama"
	Native = "native"
	Mixed  = "mixed"
)

// HowToGetGAMA ends every message about a missing GAMA.
const HowToGetGAMA = "Install GAMA 2025.06 or 2026.06 from https://gama-platform.org/download, then set GAMA_HOME to its folder or pass --gama FOLDER."

// Settings say where LPs run.
type Settings struct {
	Engine string
	// Sync is the rule of the runs to come. One that rolls back limits the engines.
	Sync    coordinator.Sync
	GAMA    []string // folders and ws:// addresses
	Workers []string // ws:// addresses
	Port    int      // of the first GAMA started; free ones if 0
	Memory  string   // for each GAMA started
	// PerGAMA is the most LPs that share a GAMA that the fleet starts; 0 for the default.
	PerGAMA int
	Silence time.Duration
	// Reuse says that the fleet will do more than one run.
	Reuse bool

	Log   *zap.Logger
	Print func(line string) // for what the model writes
}

// A Fleet makes LPs, and owns the GAMA servers that it starts for them.
type Fleet struct {
	Settings
	sites   []site
	servers map[int]*bridge.Server // by the number of the first GAMA LP on each
	// describe has the next run check the model's types with GAMA.
	describe bool
}

// A site is a running server, or else an installation.
type site struct {
	address      string
	installation bridge.Installation
}

// NewFleet settles which engine a job runs on. It starts nothing yet.
func NewFleet(j *Job, s Settings) (*Fleet, error) {
	f := &Fleet{Settings: s, servers: map[int]*bridge.Server{}}
	if engines := []string{Auto, GAMA, Native, Mixed}; !slices.Contains(engines, s.Engine) {
		return nil, BadInput(&lp.UnknownNameError{Kind: "engine", Name: s.Engine, Known: engines})
	}
	for _, address := range s.Workers {
		if err := checkAddress(address); err != nil {
			return nil, err
		}
	}
	if f.Engine == Auto && len(s.Workers) > 0 {
		f.Engine = map[bool]string{false: Native, true: Mixed}[len(s.GAMA) > 0]
	}
	if err := f.narrow(j); err != nil {
		return nil, BadInput(err)
	}
	switch {
	case !j.BuiltIn && (f.Engine == Native || f.Engine == Mixed):
		return nil, BadInput(fmt.Errorf("%s runs only on GAMA; native LPs run the built-in scenarios", j.Model))
	case f.Engine == GAMA && len(s.Workers) > 0 || f.Engine == Native && len(s.GAMA) > 0:
		return nil, BadInput(errors.New("--worker is for native LPs and --gama for GAMA LPs; use --engine mixed for both"))
	case f.Engine == Native:
		return f, nil
	}

	err := f.findSites()
	switch missing := errors.Is(err, bridge.ErrNotFound); {
	case missing && f.Engine == Auto && j.BuiltIn:
		f.Engine = Native
		s.Log.Warn("GAMA was not found, so " + j.Name + " runs natively, with the same result. Set GAMA_HOME to use GAMA.")
	case missing:
		return nil, BadInput(fmt.Errorf("%s needs GAMA, and none was found. %s", j.Name, HowToGetGAMA))
	case err != nil:
		return nil, BadInput(err)
	case f.Engine == Auto:
		f.Engine = GAMA
	}
	return f, nil
}

// narrow settles on native LPs where nothing else will do.
func (f *Fleet) narrow(j *Job) error {
	free := f.Engine == Auto && len(f.GAMA) == 0
	switch {
	case f.Sync.Optimistic() && (!j.BuiltIn || !free && f.Engine != Native):
		return fmt.Errorf("--sync %s rolls steps back, and GAMA cannot undo what part of its agents did; "+
			"use --sync aoi, or a built-in scenario with --engine native", f.Sync)
	case f.Sync.Optimistic() && len(f.Workers) > 0:
		return fmt.Errorf("--sync %s runs its LPs in this process; leave out --worker, or use --sync aoi", f.Sync)
	case !j.HasGAML() && !free && f.Engine != Native:
		_, err := j.Stage(false)
		return err
	case free && (f.Sync.Optimistic() || !j.HasGAML()):
		f.Engine = Native
	case free && j.BuiltIn && j.Model == "pabs":
		f.Engine = Native
		f.Log.Info("pabs runs natively, since its multiplications would take GAMA hours; --engine gama runs its GAML version")
	}
	return nil
}

func (f *Fleet) findSites() error {
	places := f.GAMA
	if len(places) == 0 {
		places = []string{""}
	}
	for _, place := range places {
		var s site
		var err error
		if strings.Contains(place, "://") {
			s.address, err = place, checkAddress(place)
		} else if s.installation, err = bridge.Find(place); err == nil {
			err = gamlext.CheckVersion(s.installation.Version)
		}
		if err != nil {
			return err
		}
		f.sites = append(f.sites, s)
	}
	return nil
}

func checkAddress(address string) error {
	if u, err := url.Parse(address); err != nil || u.Scheme != "ws" && u.Scheme != "wss" || u.Hostname() == "" {
		return BadInput(fmt.Errorf("%q is not an address like ws://HOST:PORT", address))
	}
	return nil
}

// gamaMemory is what a GAMA needs to be useful, in bytes.
const gamaMemory = 2 << 30

// DefaultLPs is one for each server named, or else as many as the machine fits.
func (f *Fleet) DefaultLPs() int {
	named := len(f.Workers)
	for _, s := range f.sites {
		if s.address != "" {
			named++
		}
	}
	n := runtime.GOMAXPROCS(0)
	if total := memory.TotalMemory(); f.Engine != Native && total > 0 {
		n = min(n, int(total/gamaMemory))
	}
	return max(2, cmp.Or(named, n))
}

// Cores returns the number of cores that the LPs share, or 0 if some are reached by address.
func (f *Fleet) Cores() int {
	if len(f.Workers) > 0 || slices.ContainsFunc(f.sites, func(s site) bool { return s.address != "" }) {
		return 0
	}
	return runtime.GOMAXPROCS(0)
}

// onGAMA returns the number of LP i among the GAMA LPs, or among the native ones.
func (f *Fleet) onGAMA(i int) (number int, isGAMA bool) {
	if f.Engine == Mixed {
		return i / 2, i%2 == 0
	}
	return i, f.Engine == GAMA
}

// LPs returns n LPs for one run. The caller closes them, even with an error.
func (f *Fleet) LPs(ctx context.Context, j *Job, n int, trace bool) (lps []lp.LP, err error) {
	var staged *gamlext.Staged
	if f.Engine != Native {
		if staged, err = j.Stage(trace); err != nil {
			return nil, err
		}
	}
	if j.BuiltIn {
		// This checks the parameters before anything slow starts.
		if _, err := scenarios.NewLP(j.Job()); err != nil {
			return nil, BadInput(j.Locate(err))
		}
	}
	if err := f.start(ctx, n); err != nil {
		return nil, err
	}
	for i := range n {
		var l lp.LP
		switch number, isGAMA := f.onGAMA(i); {
		case isGAMA:
			l = bridge.NewLP(staged, f.lpOptions(number))
		case len(f.Workers) > 0:
			l = remote.New(f.Workers[number%len(f.Workers)], j.Job(), f.Silence)
		default:
			if l, err = scenarios.NewLP(j.Job()); err != nil {
				return lps, err
			}
		}
		lps = append(lps, l)
	}
	return lps, nil
}

func (f *Fleet) lpOptions(number int) bridge.LPOptions {
	return bridge.LPOptions{Address: f.sites[number%len(f.sites)].address, Server: f.servers[f.host(number)], Silence: f.Silence, Print: f.Print, Describe: f.describe && number == 0}
}

// Close stops the servers that the fleet started.
func (f *Fleet) Close() (err error) {
	for _, server := range f.servers {
		err = errors.Join(err, server.Close())
	}
	clear(f.servers)
	return err
}
