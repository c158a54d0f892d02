package job

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
)

// A site is a running server, or else an installation.
type site struct {
	address      string
	installation bridge.Installation
}

// A pool has the GAMAs that this machine's LPs run on. It starts each when it is first needed.
type pool struct {
	Settings
	sites []site

	mutex   sync.Mutex
	servers map[int]func() (*bridge.Server, error) // by the number of the first LP on each
	warned  bool
	doubted sync.Map // the addresses whose arithmetic has had its warning
	slower  sync.Once
}

func newPool(s Settings) (*pool, error) {
	p, places := &pool{Settings: s, servers: map[int]func() (*bridge.Server, error){}}, s.GAMA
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
			return nil, err
		}
		p.sites = append(p.sites, s)
	}
	return p, nil
}

// attached returns the number of servers that others started.
func (p *pool) attached() (n int) {
	for i := 0; p != nil && i < len(p.sites); i++ {
		if p.sites[i].address != "" {
			n++
		}
	}
	return n
}

// perGAMA returns how many LPs share a process. Sharing saves starting Java and compiling
// GAMA again for each. On GAMA 2026, two inits at once have been seen to fail.
func (p *pool) perGAMA(s site) int {
	if p.PerGAMA == 0 && strings.HasPrefix(s.installation.Version, "2025.") {
		return 4
	}
	return max(1, p.PerGAMA)
}

// first returns the number of the first LP that shares a process with the given one.
func (p *pool) first(number int) int {
	sites := len(p.sites)
	return number - number/sites%p.perGAMA(p.sites[number%sites])*sites
}

// place returns where one of so many GAMA LPs runs, for a model that GAMA's own interpreter steps.
func (p *pool) place(ctx context.Context, number, of int) (bridge.LPOptions, error) {
	return p.placeFor(ctx, nil, number, of)
}

// placeFor does the same for a job that may be split, and tunes a GAMA that it starts to that.
func (p *pool) placeFor(ctx context.Context, j *Job, number, of int) (o bridge.LPOptions, err error) {
	o = bridge.LPOptions{Address: p.sites[number%len(p.sites)].address, Silence: p.Silence, Interpreted: p.interpreted(), Slower: p.saySlower}
	if o.Address != "" {
		return o, nil
	}
	p.mutex.Lock()
	first := p.first(number)
	if p.servers[first] == nil {
		options := p.startOptions(first, of)
		if j != nil && !j.IsSerial() && p.accelerates(p.sites[first%len(p.sites)]) {
			options.JavaArgs = append(options.JavaArgs, acceleratedArgs(options.Memory, options.Clients)...)
		}
		p.servers[first] = sync.OnceValues(func() (*bridge.Server, error) {
			p.Log.Info("starting GAMA")
			server, err := p.sites[first%len(p.sites)].installation.Start(ctx, options)
			if err == nil {
				p.Log.Debug("GAMA is ready", zap.Int("pid", server.PID), zap.String("address", server.Address))
			}
			return server, err
		})
	}
	started := p.servers[first]
	p.mutex.Unlock()
	o.Server, err = started()
	return o, err
}

// interpreted reports whether gamapar's Java is turned off.
func (p *pool) interpreted() bool { return p.Interpreted || os.Getenv("GAMAPAR_NO_JAVA") != "" }

// accelerates reports whether a site's GAMA would step a split model with gamapar's Java.
func (p *pool) accelerates(s site) bool {
	return s.address == "" && !p.interpreted() && s.installation.CanAccelerate() == nil
}

// saySlower tells the user, once, why GAMA's own interpreter runs a split model.
func (p *pool) saySlower(reason string) {
	p.slower.Do(func() { p.Log.Info("GAMA takes the slower way, since " + reason) })
}

func (p *pool) startOptions(first, of int) bridge.StartOptions {
	var firsts []int
	for number := range of {
		if p.sites[number%len(p.sites)].address == "" && p.first(number) == number {
			firsts = append(firsts, number)
		}
	}
	o := bridge.StartOptions{
		Memory: cmp.Or(p.Memory, Heap(len(firsts)*max(1, p.Sharers))), Reuse: p.Reuse, Scratch: p.Scratch, MachineArithmetic: p.machineArithmetic,
		Clients: p.perGAMA(p.sites[first%len(p.sites)]), Shield: !p.Unshielded && bridge.CanShield() == nil,
		Accelerate: !p.interpreted(),
	}
	if !p.Reuse || p.Sharers > 0 {
		o.Clients = min(o.Clients, of)
	}
	if o.JavaArgs = javaArgs(o.Memory, o.Clients); p.Port != 0 {
		o.Port = p.Port + slices.Index(firsts, first)
	}
	if !o.Shield && !p.Unshielded && !p.warned {
		p.warned = true
		p.Log.Warn(OpenPort("this machine", bridge.CanShield().Error()))
	}
	return o
}

// OpenPort is the warning for a machine on which GAMA cannot be shielded.
func OpenPort(machine, reason string) string {
	return "GAMA's port on " + machine + " has no password and is open to the network, since " + reason + "; docs/lab.md has the firewall rule"
}

// dropDead forgets the servers of others that no longer answer, unless that is all of the sites.
func (p *pool) dropDead(ctx context.Context) {
	alive := slices.DeleteFunc(slices.Clone(p.sites), func(s site) bool {
		if s.address == "" {
			return false
		}
		client, err := bridge.Dial(ctx, s.address, bridge.Options{Silence: p.Silence})
		return err != nil || client.Close() != nil
	})
	if len(alive) > 0 {
		p.sites = alive
	}
}

// close stops the servers that the pool started. It can start others afterwards.
func (p *pool) close() (err error) {
	if p == nil {
		return nil
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, started := range p.servers {
		if server, failed := started(); failed == nil {
			err = errors.Join(err, server.Close())
		}
	}
	clear(p.servers)
	return err
}
