package bench

import (
	"cmp"
	"context"
	_ "embed" // for the models
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/scenarios/machines"
)

// The experiments on the state machines of Yan and Li.

var (
	//go:embed machines/teams.xml
	teams string
	//go:embed machines/sleepers.xml
	sleepers string
)

func without(model string, elements ...string) string {
	for _, name := range elements {
		model = regexp.MustCompile("<"+name+">[^<]*</"+name+">").ReplaceAllString(model, "")
	}
	return model
}

// runXML runs one way of writing a model. All ways under one name must give one digest.
func (l *Lab) runXML(ctx context.Context, name, text string, lps int) *coordinator.Result {
	dir, err := os.MkdirTemp("", "gamapar-bench-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)
	}
	l.err = cmp.Or(l.err, err)
	return l.run(ctx, trial{scenario: name, folder: dir, Run: job.Run{LPs: lps}})
}

func (l *Lab) declarations(ctx context.Context) []*figure {
	rounds := &figure{name: "declarations-rounds", title: "State machines: synchronisation in 300 cycles", xLabel: "model", yLabel: "meetings"}
	times := &figure{name: "declarations", title: "State machines: time for 300 cycles", xLabel: "model", yLabel: "seconds of stepping"}
	ways := [][3]string{
		{"quadrants, groupID and readonly", "quadrants.xml", machines.Quadrants},
		{"quadrants, readonly", "quadrants.xml", without(machines.Quadrants, "groupID")},
		{"quadrants, neither", "quadrants.xml", without(machines.Quadrants, "groupID", "readonly")},
		{"teams, groupID", "teams.xml", teams},
		{"teams, none", "teams.xml", without(teams, "groupID")},
	}
	for _, way := range ways {
		rounds.cases, times.cases = append(rounds.cases, way[0]), append(times.cases, way[0])
	}
	for range l.Rounds {
		for row, way := range ways {
			times.add("1 LP", row, l.runXML(ctx, way[1], way[2], 1).Stats.Stepping.Seconds())
			stats := l.runXML(ctx, way[1], way[2], 2).Stats
			times.add("2 LPs", row, stats.Stepping.Seconds())
			rounds.add("2 LPs", row, float64(stats.Meetings))
		}
	}
	return []*figure{rounds, times}
}

func (l *Lab) waiting(ctx context.Context) []*figure {
	cases := []string{"waiting for a count", "stepped in every cycle"}
	times := &figure{name: "waiting", title: "100,000 mostly waiting agents, for 300 cycles on 1 LP", cases: cases, xLabel: "agents", yLabel: "seconds of stepping"}
	steps := &figure{name: "waiting-steps", title: "Their steps", cases: cases, xLabel: "agents", yLabel: "millions"}
	stepped := strings.Replace(sleepers, "<currentStateCount>99</currentStateCount>", "<condition>stateCount == 99</condition>", 1)
	for range l.Rounds {
		for row, text := range []string{sleepers, stepped} {
			stats := l.runXML(ctx, "sleepers.xml", text, 1).Stats
			times.add("1 LP", row, stats.Stepping.Seconds())
			for _, lp := range stats.LPs {
				steps.add("1 LP", row, float64(lp.Stepped)/1e6)
			}
		}
	}
	return []*figure{times, steps}
}
