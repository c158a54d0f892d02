package job

import (
	"cmp"
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/internal/room"
)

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
		// GAMA would otherwise lose the thread that ran out, and never answer.
		"-XX:+ExitOnOutOfMemoryError",
		// Even on one thread, this collector leaves an agent's parts closer together than the serial one.
		"-XX:-UseG1GC", "-XX:+UseParallelGC", fmt.Sprint("-XX:ParallelGCThreads=", cores), "-XX:-AlwaysPreTouch", "-XX:-UseStringDeduplication",
		// LPs that share a JVM would otherwise take the lines of its card table from each other.
		"-XX:+UseCondCardMark",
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

// acceleratedArgs follow javaArgs where gamapar's Java steps the model. A run is then so short that touching a
// large young generation for the first time, and compiling deeply, cost more than they give. GAMA's own interpreter is slower with these.
func acceleratedArgs(heap string, lps int) []string {
	young := fmt.Sprintf("%dm", max(1, min(128*lps, Mebibytes(heap)/4)))
	return []string{"-XX:NewSize=" + young, "-XX:MaxNewSize=" + young, "-XX:MaxInlineLevel=5", "-XX:FreqInlineSize=100", "-XX:InlineSmallCode=1000"}
}

// youngSize is a quarter of a heap such as "4g", up to 768 MiB for each LP. Every assignment
// in GAML makes garbage, and a large young generation makes collections rare.
func youngSize(heap string, lps int) string {
	return fmt.Sprintf("%dm", max(1, min(768*lps, Mebibytes(heap)/4)))
}

// Mebibytes reads a heap that Tuning.Check accepts.
func Mebibytes(heap string) int {
	n, _ := strconv.Atoi(heap[:len(heap)-1])
	if strings.EqualFold(heap[len(heap)-1:], "g") {
		n <<= 10
	}
	return n
}

// Heap returns the memory for each of n GAMAs: equal shares of 3/4 of the machine's.
func Heap(n int) string {
	return fmt.Sprintf("%dm", max(1<<10, cmp.Or(room.Whole(), 8<<30)>>20*3/4/uint64(n)))
}
