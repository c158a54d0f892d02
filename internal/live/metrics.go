package live

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/gamapar/gamapar/coordinator"
)

func (p *Page) metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{p})
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}

// A collector gives the figures of the latest view.
type collector struct{ *Page }

// Describe names nothing, since the LPs and the outputs are known only once the run has begun.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	c.mutex.Lock()
	s, stats, tiles, paused := c.state, c.stats, c.tiles, c.paused
	c.mutex.Unlock()
	// label is a name and a value, or nothing.
	send := func(name, help string, value float64, label ...string) {
		kind := prometheus.GaugeValue
		if strings.HasSuffix(name, "_total") {
			kind = prometheus.CounterValue
		}
		half := len(label) / 2
		if metric, err := prometheus.NewConstMetric(prometheus.NewDesc("gamapar_"+name, help, label[:half], nil), kind, value, label[half:]...); err == nil {
			out <- metric
		}
	}
	send("cycle", "The cycles that are complete on every LP.", float64(s.Cycle))
	send("done_ratio", "The share of the run that is done.", s.Done)
	send("paused", "1 while the user holds the run.", map[bool]float64{true: 1}[paused])
	send("grants_total", "Grants to all LPs.", float64(stats.Grants))
	send("transfers_total", "Agents that moved to another LP.", float64(stats.Transfers))
	send("messages_total", "Messages from one LP to another.", float64(stats.Messages))
	for _, state := range []coordinator.State{coordinator.Active, coordinator.Waiting, coordinator.Suspended} {
		send("tiles", "Tiles in each state.", float64(tiles[state]), "state", state.String())
	}
	for i, l := range s.LPs {
		send("lp_cycle", "The cycle that an LP is in.", float64(l.Cycle), "lp", strconv.Itoa(i))
		send("lp_busy_seconds_total", "The time that an LP has spent on grants.", l.Busy, "lp", strconv.Itoa(i))
		send("lp_stepping_seconds_total", "The part of that in which agents stepped.", l.Stepping, "lp", strconv.Itoa(i))
		send("lp_agent_steps_total", "Steps of agents.", float64(stats.LPs[i].Stepped), "lp", strconv.Itoa(i))
	}
	for _, chart := range s.Charts {
		if n := len(chart.Values); n > 0 {
			send("output", "The latest value of a monitor.", chart.Values[n-1], "name", chart.Name)
		}
	}
}
