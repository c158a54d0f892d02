package job

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"github.com/gamapar/gamapar/bridge"
)

// perGAMA returns how many LPs share a process. Sharing saves starting Java and compiling
// GAMA again for each. On GAMA 2026, two inits at once have been seen to fail.
func (f *Fleet) perGAMA(s site) int {
	if f.PerGAMA == 0 && strings.HasPrefix(s.installation.Version, "2025.") {
		return 4
	}
	return max(1, f.PerGAMA)
}

// host returns the number of the first GAMA LP that shares a process with the given one.
func (f *Fleet) host(number int) int {
	sites := len(f.sites)
	return number - number/sites%f.perGAMA(f.sites[number%sites])*sites
}

// start starts, all at once, the servers that n LPs need and that are not yet running.
func (f *Fleet) start(ctx context.Context, n int) error {
	var wanted []int
	for i := range n {
		if number, isGAMA := f.onGAMA(i); isGAMA && f.sites[number%len(f.sites)].address == "" && f.host(number) == number && f.servers[number] == nil {
			wanted = append(wanted, number)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	f.Log.Info("starting GAMA", zap.Int("instances", len(wanted)))
	started := make([]*bridge.Server, len(wanted))
	group, ctx := errgroup.WithContext(ctx)
	for i, number := range wanted {
		s := f.sites[number%len(f.sites)]
		options := bridge.StartOptions{Memory: cmp.Or(f.Memory, Heap(len(wanted)+len(f.servers))), Reuse: f.Reuse, Clients: f.perGAMA(s)}
		if !f.Reuse {
			options.Clients = min(options.Clients, n)
		}
		options.JavaArgs = javaArgs(options.Memory, options.Clients)
		if f.Port != 0 {
			options.Port = f.Port + len(f.servers) + i
		}
		group.Go(func() (err error) {
			started[i], err = s.installation.Start(ctx, options)
			return err
		})
	}
	err := group.Wait()
	for i, server := range started {
		if server != nil {
			f.servers[wanted[i]] = server
			f.Log.Debug("GAMA is ready", zap.Int("pid", server.PID), zap.String("address", server.Address))
		}
	}
	return err
}

// loadingCode has the classes that are busy only until a model is loaded.
var loadingCode = []string{
	"org.eclipse.*", "gaml.compiler.*", "org.antlr.*", "com.google.inject.*", "gama.gaml.descriptions.*",
	"java.util.zip.*", "jdk.internal.classfile.*", "java.lang.classfile.*", "java.lang.ClassLoader",
}

// javaArgs suit a JVM that has a core for each of its LPs and no more. GAMA's own settings
// are for one with cores to spare, on which collecting and compiling cost nothing.
func javaArgs(heap string, lps int) []string {
	cores := min(lps, runtime.NumCPU())
	args := []string{
		// GAMA mostly waits for memory, so smaller objects and larger pages help where Java has them.
		"-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseCompactObjectHeaders", "-XX:+UseTransparentHugePages",
		// Even on one thread, this collector leaves an agent's parts closer together than the serial one.
		"-XX:-UseG1GC", "-XX:+UseParallelGC", fmt.Sprint("-XX:ParallelGCThreads=", cores), "-XX:-AlwaysPreTouch", "-XX:-UseStringDeduplication",
		"-XX:-UseAdaptiveSizePolicy", "-XX:NewSize=" + youngSize(heap, lps), "-Dosgi.bundlefile.limit=0",
		fmt.Sprint("-XX:CICompilerCount=", max(2, cores)), "-XX:CompileCommand=quiet",
		// On Java 25, the optimising compiler can spend over 10 s on GAML's min or max, and on
		// whatever inlines them, while all other code waits.
		"-XX:CompileCommand=dontinline,*.Stats::opM*", "-XX:CompileCommand=MaxNodeLimit,*.Stats::opM*,1",
	}
	for _, classes := range loadingCode {
		args = append(args, "-XX:CompileCommand=MaxNodeLimit,"+classes+"::*,1") // so only the quick compiler takes them
	}
	return args
}

// youngSize is a quarter of a heap such as "4g", up to 768 MiB for each LP. Every assignment
// in GAML makes garbage, and a large young generation makes collections rare.
func youngSize(heap string, lps int) string {
	mebibytes, _ := strconv.Atoi(heap[:len(heap)-1])
	if strings.EqualFold(heap[len(heap)-1:], "g") {
		mebibytes <<= 10
	}
	return fmt.Sprintf("%dm", max(1, min(768*lps, mebibytes/4)))
}

// Heap returns the memory for each of n GAMAs: equal shares of 3/4 of the machine's.
func Heap(n int) string {
	return fmt.Sprintf("%dm", max(1<<10, cmp.Or(memory.TotalMemory(), 8<<30)>>20*3/4/uint64(n)))
}
