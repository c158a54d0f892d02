package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/lp"
)

func (a *app) printSummary(s output.Summary, r *coordinator.Result, b budget, dir string) {
	fmt.Fprintf(a.out, "%s: %d cycles on %s in %.1f s (%.1f s stepping)\n", s.Scenario, s.Cycles, describeEngine(s, r), s.WallSeconds, s.StepSeconds)
	var agents []string
	for _, name := range slices.Sorted(maps.Keys(s.Agents)) {
		agents = append(agents, fmt.Sprintf("%d %s", s.Agents[name], name))
	}
	if fmt.Fprint(a.out, "  agents   ", strings.Join(agents, ", ")); s.LPs > 1 {
		fmt.Fprintf(a.out, "; %d transfers", s.Transfers)
	}
	fmt.Fprintln(a.out)
	if s.Handovers > 0 {
		fmt.Fprintf(a.out, "  balance  %d tiles changed LP, in %d handovers\n", s.TilesMoved, s.Handovers)
	}
	if s.LPsFromSeconds > 0 {
		fmt.Fprintf(a.out, "  LPs      %d from cycle %d, since %s\n", s.LPs, s.LPsFromCycle, s.LPsReason)
	}
	if s.ResumedAt+s.Restarts > 0 {
		fmt.Fprintf(a.out, "  resumed  from cycle %d, after %d restarts; the times are of the last part\n", s.ResumedAt, s.Restarts)
	}
	if timed(s) {
		fmt.Fprintf(a.out, "  time     %v\n           %s\n", b, b.advice())
	}
	if s.Profile != nil {
		printProfile(a.out, s.Profile)
	}
	if headline := headline(s, r); headline != "" {
		fmt.Fprintf(a.out, "  results  %s\n", headline)
	}
	if s.Digest != "" {
		fmt.Fprintf(a.out, "  digest   %s\n", s.Digest)
	}
	fmt.Fprintf(a.out, "  output   %s\n", dir)
}

// timed is false for a plain run and for the rules that roll back, which do not time their steps.
func timed(s output.Summary) bool {
	return s.Cycles > 0 && s.Engine != job.Plain && !coordinator.Sync(s.Sync).Optimistic()
}

func describeEngine(s output.Summary, r *coordinator.Result) string {
	switch {
	case s.Engine == job.Plain:
		return "plain " + r.Engines[0]
	case s.Threads > 1:
		return fmt.Sprintf("%s with %d threads", describeLPs(r), s.Threads)
	}
	return describeLPs(r)
}

func describeLPs(r *coordinator.Result) string {
	engines := strings.Join(slices.Compact(slices.Sorted(slices.Values(r.Engines))), " and ")
	if len(r.Engines) == 1 {
		return "1 LP (" + engines + ")"
	}
	return fmt.Sprintf("%d LPs (%s)", len(r.Engines), engines)
}

// headline gives the first few outputs.
func headline(s output.Summary, r *coordinator.Result) string {
	var parts []string
	for _, name := range slices.Concat([]string{"cross_bytes_first", "cross_bytes_last"}, r.Model.Outputs) {
		switch v := lp.Value(s.Results[name]); v.Kind {
		case lp.KindFloat:
			parts = append(parts, fmt.Sprintf("%s %.4g", name, v.Float))
		case lp.KindInt, lp.KindBool:
			parts = append(parts, name+" "+v.String())
		default:
		}
	}
	return strings.Join(parts[:min(4, len(parts))], ", ")
}
