package cli

import (
	"fmt"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/live"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

const defaultPage = "127.0.0.1:7788"

// servePage starts the live page, if there is to be one.
func (l *launch) servePage(j *job.Job) (page *live.Page, stop func(), err error) {
	switch {
	case l.serve == "" && l.paused:
		return nil, nil, badInput("--paused needs --serve, where the run can be resumed")
	case l.serve == "":
		return nil, func() {}, nil
	case coordinator.Sync(l.sync).Optimistic():
		return nil, nil, badInput("--sync %s may undo what it would show, so it has no live page; use --sync aoi", l.sync)
	}
	page = &live.Page{
		Title: j.Name, Done: func(p coordinator.Progress) float64 { return fraction(j, p) },
		Looks: func(m lp.Model) []*view.Look { return view.LooksOf(j.Model, m) },
	}
	if l.paused {
		page.Pause()
	}
	link, stop, err := page.Serve(l.serve)
	if err != nil {
		return nil, nil, badInput("cannot serve the page; name another address, as in --serve=127.0.0.1:7789: %w", err)
	}
	fmt.Fprintln(l.console, "Watch the run at", link)
	return page, stop, nil
}
