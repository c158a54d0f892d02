package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/remote"
	"github.com/gamapar/gamapar/scenarios"
)

func (a *app) workerCommand() *cobra.Command {
	var address string
	c := &cobra.Command{
		Use:   "worker",
		Short: "Serve native LPs to runs that name this worker, until Ctrl-C",
		Example: `  gamapar worker --listen 127.0.0.1:7700
  gamapar run --worker ws://127.0.0.1:7700`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error { return a.serve(c.Context(), address) },
	}
	c.Flags().StringVar(&address, "listen", "127.0.0.1:7700", "the loopback `HOST:PORT` to listen on; port 0 picks a free one")
	return c
}

func (a *app) serve(ctx context.Context, address string) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return badInput("--listen %s is not like 127.0.0.1:7700", address)
	}
	if host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return badInput("a worker has no authentication, so it listens only on loopback; reach it from another machine through an SSH tunnel")
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("the port of %s is busy or not allowed: %w", address, err)
	}
	server := &http.Server{
		ReadHeaderTimeout: 10 * time.Second,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		Handler: remote.Handler(func(job remote.Job) (lp.LP, error) {
			a.log.Info("starting an LP", zap.String("model", job.Model), zap.Int64("seed", job.Seed))
			return scenarios.NewLP(job)
		}),
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	fmt.Fprintf(a.out, "listening on ws://%s\n", listener.Addr())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
