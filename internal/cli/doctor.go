package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/pbnjay/memory"
	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

func (a *app) doctorCommand() *cobra.Command {
	var places []string
	c := &cobra.Command{
		Use:     "doctor",
		Short:   "Check this machine and its GAMA, by running a small field on each engine",
		Example: "  gamapar doctor\n  gamapar doctor --gama ws://127.0.0.1:6868",
		Args:    cobra.NoArgs,
		RunE:    func(c *cobra.Command, _ []string) error { return a.doctor(c.Context(), places) },
	}
	c.Flags().StringArrayVar(&places, "gama", nil, "GAMA's `folder`, or ws://HOST:PORT of a running server (repeatable)")
	return c
}

func (a *app) doctor(ctx context.Context, places []string) error {
	fmt.Fprintf(a.out, "gamapar  %s, on %s/%s with %d cores and %.1f GiB\n",
		version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), float64(memory.TotalMemory())/(1<<30))
	native, err := trialRun(ctx, job.Settings{Engine: job.Native})
	if err != nil {
		return err
	}
	fmt.Fprintln(a.out, "native   ok")

	if len(places) == 0 {
		installation, err := bridge.Find("")
		if errors.Is(err, bridge.ErrNotFound) {
			fmt.Fprintln(a.out, "GAMA     not found. The built-in scenarios run without it; your own models need it.\n         "+job.HowToGetGAMA)
			return nil
		} else if err != nil {
			return job.BadInput(err)
		}
		places = []string{installation.Dir}
	}
	for _, place := range places {
		start := time.Now()
		result, err := trialRun(ctx, job.Settings{Engine: job.Mixed, GAMA: []string{place}})
		if err == nil && result.Digest() != native.Digest() {
			err = errors.New("it computes another result than the native engine does")
		}
		if err != nil {
			fmt.Fprintf(a.out, "GAMA     %s does not work\n", place)
			return err
		}
		fmt.Fprintf(a.out, "GAMA     ok: %s at %s gave the native result in %.0f s\n", result.Engines[0], place, time.Since(start).Seconds())
	}
	fmt.Fprintln(a.out, "note     GAMA's port has no password and is open to the network during a run; keep a firewall on")
	return nil
}

func trialRun(ctx context.Context, settings job.Settings) (*coordinator.Result, error) {
	j, err := job.Load("blueberry")
	if err != nil {
		return nil, err
	}
	for name, value := range map[string]int{"field_width": 13, "field_height": 7, "steps_per_day": 5} {
		j.Set(name, lp.Int(value))
	}
	settings.Log, settings.Silence = zap.NewNop(), bridge.DefaultSilence
	fleet, err := job.NewFleet(j, settings)
	if err != nil {
		return nil, err
	}
	defer fleet.Close()
	return fleet.Run(ctx, j, job.Run{LPs: 2})
}
