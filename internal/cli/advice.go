package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
)

// A budget says where the time of a run went, as a mean over its LPs.
type budget struct {
	stepping, exchange, waiting time.Duration

	lps, tiles, cycles int
	onGAMA, serial     bool
	cores              int // that the LPs share, or 0 if some run elsewhere
	threads            int // of each LP, or 0 if they have none
}

func budgetOf(f *job.Fleet, r *coordinator.Result) budget {
	last := *r // the LPs' own times start where their number last changed
	last.Stats.Stepping, last.Series = r.Stats.Stepping-f.Choice.Stepping, r.Series[f.Choice.Cycle:]
	b := newBudget(&last, f.Cores())
	if f.Threaded() {
		b.threads = f.ThreadsOf(b.lps)
	}
	return b
}

func newBudget(r *coordinator.Result, cores int) budget {
	b := budget{lps: len(r.Engines), tiles: r.Tiling.Tiles(), cycles: len(r.Series), cores: cores, serial: r.Model.Serial}
	for i, l := range r.Stats.LPs {
		b.stepping += l.Stepping / time.Duration(b.lps)
		b.exchange += max(0, l.Busy-l.Stepping) / time.Duration(b.lps)
		b.onGAMA = b.onGAMA || strings.HasPrefix(r.Engines[i], "GAMA")
	}
	b.waiting = max(0, r.Stats.Stepping-b.stepping-b.exchange)
	return b
}

func (b budget) share(part time.Duration) float64 {
	return float64(part) / float64(max(1, b.stepping+b.exchange+b.waiting))
}

func (b budget) String() string {
	return fmt.Sprintf("%.0f%% stepping, %.0f%% waiting, %.0f%% exchange", 100*b.share(b.stepping), 100*b.share(b.waiting), 100*b.share(b.exchange))
}

// light reports whether a cycle's work is too little to pay for handing the band back and
// forth, which takes each LP about six grants.
func (b budget) light() bool {
	enough := time.Millisecond
	if b.onGAMA {
		enough = 20 * time.Millisecond
	}
	return b.stepping*time.Duration(b.lps) < enough*time.Duration(b.cycles)
}

// advice says whether more LPs would help. Twice as many halve the stepping and leave the
// rest about as it is.
func (b budget) advice() string {
	switch stepping := b.share(b.stepping); {
	case b.serial:
		return "more LPs would not help a serial model; `gamapar check` says which turns can use more cores"
	case b.threads > 0:
		return b.adviceOnThreads()
	case b.light() && b.onGAMA:
		return "this model is too light to gain from more than 1 LP; plain GAMA would be about as fast"
	case b.light():
		return "this model is too light to gain from more than 1 LP"
	case b.cores > 0 && b.lps > b.cores:
		return fmt.Sprintf("more LPs would not help: these already share %s; try --lps %d", plural(b.cores, "core"), b.cores)
	case b.tiles < 8*b.lps && b.tiles != b.lps || b.tiles == 1:
		return fmt.Sprintf("more LPs would not help: the agents' reach leaves the world only %s", plural(b.tiles, "tile"))
	case stepping < 0.6 && b.waiting > b.exchange:
		return "more LPs would not help: they wait for each other, as when the agents crowd in one place or the world counts them in every cycle"
	case stepping < 0.6:
		return "more LPs would not help: too many agents are near a boundary; a smaller speed or aoi, or a larger world, would change that"
	case b.lps == b.cores:
		return fmt.Sprintf("more LPs would help on a machine with more than %s", plural(b.cores, "core"))
	}
	return fmt.Sprintf("more LPs would probably help, given a core each; try --lps %d", 2*b.lps)
}

// adviceOnThreads is for a compiled model. Its threads step the tiles of one colour, which are a
// quarter of all, and on one machine they cost less than LPs do.
func (b budget) adviceOnThreads() string {
	used := b.lps * b.threads
	switch stepping := b.share(b.stepping); {
	case b.light():
		return "this model is too light to gain from more threads or LPs"
	case b.cores > 0 && b.lps > 1:
		return "on one machine, 1 LP with a thread for each core is usually faster; leave out --lps and --threads"
	case b.cores > 0 && used > b.cores:
		return fmt.Sprintf("more threads or LPs would not help: these already share %s; try --threads %d", plural(b.cores, "core"), b.cores)
	case b.tiles < 8*used:
		return fmt.Sprintf("more threads or LPs would not help: the agents' reach leaves the world only %s", plural(b.tiles, "tile"))
	case stepping < 0.6 && b.lps == 1:
		return "more threads or LPs would help little: much of the time goes on the world's own step, as when it counts the agents in every cycle"
	case stepping < 0.6:
		return "more LPs would not help: they wait for each other, or too many agents are near a boundary; try fewer PCs"
	case used < b.cores:
		return fmt.Sprintf("more threads in the LP would probably help; try --threads %d", b.cores)
	}
	return "more cores would probably help: as threads on a larger machine, or as LPs on more PCs"
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
