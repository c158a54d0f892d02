package live

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"time"

	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// Serve serves the page until stop is called, and returns its link. Beyond loopback, the link has a key.
func (p *Page) Serve(address string) (link string, stop func(), err error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return "", nil, err
	}
	at, key := listener.Addr().(*net.TCPAddr), ""
	if link = "http://" + at.String() + "/"; at.IP.IsUnspecified() {
		name, _ := os.Hostname()
		link = fmt.Sprintf("http://%s:%d/", name, at.Port)
	}
	if !at.IP.IsLoopback() {
		key = rand.Text()
		link += "?key=" + key
	}
	server := &http.Server{Handler: p.handler(key), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it ends only by stop
	return link, func() { _ = server.Close() }, nil
}

func (p *Page) handler(key string) http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _ = view.Write(w, "live", p.Title, nil) })
	routes.HandleFunc("GET /state", p.serveState)
	routes.Handle("GET /metrics", p.metrics())
	routes.HandleFunc("POST /pause", func(http.ResponseWriter, *http.Request) { p.Pause() })
	routes.HandleFunc("POST /resume", func(http.ResponseWriter, *http.Request) { p.pull(func(r *reins) { r.paused = false }) })
	routes.HandleFunc("POST /step", func(http.ResponseWriter, *http.Request) {
		p.pull(func(r *reins) { r.paused, r.until = true, max(r.until, r.begun)+1 })
	})
	routes.HandleFunc("POST /pace", func(w http.ResponseWriter, r *http.Request) {
		if pace, err := strconv.ParseUint(r.URL.Query().Get("cycles"), 10, 16); err != nil {
			http.Error(w, "cycles must be from 0 to 65535", http.StatusBadRequest)
		} else {
			p.pull(func(r *reins) { r.pace = int(pace) })
		}
	})
	return http.NewCrossOriginProtection().Handler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Referrer-Policy", "same-origin")
		// Another site can point its own name at loopback, and would then count as the same origin.
		name := (&url.URL{Host: r.Host}).Hostname()
		if key == "" && name != "localhost" && !net.ParseIP(name).IsLoopback() ||
			key != "" && subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("key")), []byte(key)) != 1 {
			http.Error(w, "open the link that gamapar printed", http.StatusForbidden)
			return
		}
		routes.ServeHTTP(w, r)
	}))
}

func (p *Page) serveState(w http.ResponseWriter, r *http.Request) {
	s, ended := p.snapshot()
	if r.URL.Query().Get("map") == strconv.Itoa(s.MapVersion) {
		s.Layers = nil
	}
	data, err := json.Marshal(s)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	_, _ = w.Write(data) // a browser that has gone needs no answer
	if ended != nil {
		_ = http.NewResponseController(w).Flush()
		close(ended)
	}
}

// snapshot returns the state, whose slices are never changed afterwards. If it is the last, the caller closes ended.
func (p *Page) snapshot() (s state, ended chan struct{}) {
	p.drawing.Lock()
	defer p.drawing.Unlock()
	p.mutex.Lock()
	s, ended = p.state, p.ended
	samples, looks := p.samples, p.looks
	p.asked, p.samples, p.ended, s.Pace = time.Now(), nil, nil, p.pace
	switch {
	case s.Status != "":
	case looks == nil:
		s.Status = "starting"
	case p.held && !p.stirred:
		s.Status = "paused"
	case p.paused:
		s.Status = "pausing"
	default:
		s.Status = "running"
	}
	p.mutex.Unlock()
	if samples != nil {
		p.layers, p.mapVersion = draw(looks, samples), p.mapVersion+1
	}
	s.Layers, s.MapVersion = p.layers, p.mapVersion
	return s, ended
}

func draw(looks []*view.Look, byLP []lp.Sample) (layers []view.Layer) {
	for i, look := range looks {
		var parts []lp.SpeciesSample
		for _, sample := range byLP {
			parts = append(parts, sample.Species[i])
		}
		if !look.Hidden {
			layers = append(layers, look.Draw(parts...))
		}
	}
	return layers
}
