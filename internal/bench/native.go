package bench

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"strconv"

	"github.com/gamapar/gamapar/internal/job"
)

func (l *Lab) cores(ctx context.Context) []*figure {
	f := &figure{name: "cores", title: "Native pabs with its defaults, 2 LPs against 1", cases: []string{"pabs"}, xLabel: "scenario", yLabel: "speed-up"}
	for range l.Rounds {
		alone := l.seconds(ctx, trial{scenario: "pabs", Run: job.Run{LPs: 1}})
		f.add("speed-up", 0, alone/l.seconds(ctx, trial{scenario: "pabs", Run: job.Run{LPs: 2}}))
	}
	return []*figure{f}
}

// A flock is one size of the flocking scenario.
type flock struct{ birds, side, vision int }

// sparse has the density and the vision of ABMFrameworksComparison's small size.
func sparse(birds int) flock {
	const density, vision = 0.02, 5
	return flock{birds, vision * int(math.Round(math.Sqrt(float64(birds)/density)/vision)), vision}
}

func (f flock) on(lps int) trial {
	return trial{scenario: "flocking", settings: fmt.Sprintf("birds=%d side=%d visual_distance=%d", f.birds, f.side, f.vision), Run: job.Run{LPs: lps}}
}

// rival is the program in the folder krabmaga, which `make bench` builds.
const rival = "krabmaga-flocking"

func (l *Lab) flocking(ctx context.Context) []*figure {
	flocks, names := []flock{sparse(200), {400, 150, 15}, sparse(100_000)}, []string{"200", "400", "100000"}
	times := &figure{name: "flocking", title: "Flocking for 100 steps", cases: names, xLabel: "birds", yLabel: "ms of stepping"}
	gains := &figure{name: "flocking-gain", title: "Flocking against krabmaga", cases: names, xLabel: "birds", yLabel: "speed-up"}
	program, err := exec.LookPath(rival)
	if err != nil {
		l.Log.Warn("flocking leaves out krabmaga, since " + rival + " is not on the PATH; `make bench` builds it")
	}
	for row, f := range flocks {
		rounds := l.Rounds
		if f.birds < 1000 {
			rounds *= 20 // each takes milliseconds
		}
		for range rounds {
			theirs := 0.0
			if program != "" {
				theirs = l.rival(ctx, program, f)
				times.add("krabmaga", row, 1000*theirs)
			}
			for lps, column := range []string{"1 LP", "2 LPs"} {
				ours := l.seconds(ctx, f.on(lps+1))
				if times.add(column, row, 1000*ours); program != "" {
					gains.add(column, row, theirs/ours)
				}
			}
		}
	}
	if program == "" {
		return []*figure{times}
	}
	return []*figure{times, gains}
}

// rival returns the seconds of krabmaga's stepping.
func (l *Lab) rival(ctx context.Context, program string, f flock) (seconds float64) {
	if l.err != nil {
		return 0
	}
	text, err := exec.CommandContext(ctx, program, strconv.Itoa(f.birds), strconv.Itoa(f.side), strconv.Itoa(f.vision), "100").Output()
	if err == nil {
		_, err = fmt.Sscan(string(text), &seconds)
	}
	if err != nil {
		l.err = fmt.Errorf("%s: %w", program, err)
	}
	return seconds
}

func (l *Lab) scale(ctx context.Context) []*figure {
	times := &figure{
		name: "scale", title: "Flocking at equal density, for 50 steps", cases: []string{"1", "2"}, xLabel: "LPs", yLabel: "ns an agent step",
	}
	growth := &figure{name: "scale-growth", title: "A step among 1,000,000 against one among 100,000", cases: times.cases, xLabel: "LPs", yLabel: "ratio"}
	for range l.Rounds {
		for row := range times.cases {
			var steps []float64
			for _, birds := range []int{100_000, 1_000_000} {
				t := sparse(birds).on(row + 1)
				t.cycles = 50
				steps = append(steps, 1e9/l.speed(ctx, t)/float64(birds))
				times.add(fmt.Sprint(birds, " birds"), row, steps[len(steps)-1])
			}
			growth.add("ratio", row, steps[1]/steps[0])
		}
	}
	return []*figure{times, growth}
}
