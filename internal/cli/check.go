package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/gamapar/gamapar/internal/job"
)

func (a *app) checkCommand() *cobra.Command {
	var flags scenarioFlags
	var stagedPath string
	c := &cobra.Command{
		Use:     "check SCENARIO|MODEL.gaml|MODEL.xml",
		Short:   "List what would stop a model from being split exactly, by file and line",
		Example: "  gamapar check foragers.parallel.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			load := flags.load
			if isModel(args[0]) {
				load = func([]string) (*job.Job, error) { return job.FromModel(args[0]) }
			}
			j, err := load(args)
			if err != nil {
				return err
			}
			if !j.HasGAML() && stagedPath == "" {
				if _, err = j.NewLP(); err == nil {
					fmt.Fprintf(a.out, "%s can be split. It runs on native LPs.\n", j.Name)
				}
				return job.BadInput(j.Locate(err))
			}
			staged, err := j.Stage(false)
			if err != nil {
				return err
			}
			fmt.Fprintf(a.out, "%s can be split. Speeds and AOIs are checked as it runs.\n", j.Name)
			if stagedPath == "" {
				return nil
			}
			file, err := os.OpenFile(stagedPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if err != nil {
				return badInput("--staged: %w", err)
			}
			_, err = file.WriteString(staged.Text())
			return errors.Join(err, file.Close())
		},
	}
	flags.register(c)
	c.Flags().StringVar(&stagedPath, "staged", "", "write the model that GAMA would run to this new `file`")
	return c
}
