package host

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/remote"
)

// A Station carries out the orders of one session.
type Station interface {
	LP(ctx context.Context, order []byte, say func(string)) (lp.LP, error)
	Run(ctx context.Context, order []byte) (outcome []byte, err error)
	Close()
}

// A Worker serves sessions.
type Worker struct {
	// Dir is its own folder, as an absolute path.
	Dir string
	// Open returns a station whose model is in files, and which may write in scratch.
	// gama is the folder that the coordinator named, if it may name one.
	Open func(files, scratch, gama string) (Station, Info)
	Log  *zap.Logger

	token string
	// trusted says that the coordinator has logged in as this user, and started the worker.
	trusted bool

	mutex    sync.Mutex
	sessions map[string]*served
	serving  sync.WaitGroup
}

type served struct {
	Station
	files *os.Root
	log   *zap.Logger
	ctx   context.Context // ends with the session
	busy  sync.WaitGroup
	wards sync.Map // of *ward, by name
}

func (w *Worker) handler() http.Handler {
	w.sessions = map[string]*served{}
	routes := http.NewServeMux()
	routes.HandleFunc("GET "+sessionRoute, w.serveSession)
	routes.Handle("PUT "+fileRoute, w.within(func(s *served) http.Handler { return http.HandlerFunc(s.receiveFile) }))
	routes.Handle("GET "+lpRoute, w.within(func(s *served) http.Handler { return http.HandlerFunc(s.serveLP) }))
	routes.Handle("GET "+localRoute, w.within(func(s *served) http.Handler { return http.HandlerFunc(s.serveLocal) }))
	routes.Handle("POST "+runRoute, w.within(func(s *served) http.Handler { return http.HandlerFunc(s.run) }))
	return http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		switch {
		case w.token != "" && subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+w.token)) != 1:
			w.Log.Warn("refused a missing or wrong token", zap.String("from", r.RemoteAddr))
			http.Error(rw, "the token is missing or wrong", http.StatusUnauthorized)
		case r.Header.Get("Origin") != "" || w.token == "" && !isLoopback((&url.URL{Host: r.Host}).Hostname()):
			http.Error(rw, "a worker serves no web pages", http.StatusForbidden)
		default:
			routes.ServeHTTP(rw, r)
		}
	})
}

// within serves a request of a session, and ends it with the session.
func (w *Worker) within(route func(*served) http.Handler) http.Handler {
	return http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		w.mutex.Lock()
		s := w.sessions[r.URL.Query().Get("session")]
		if s != nil {
			s.busy.Add(1)
			defer s.busy.Done()
		}
		w.mutex.Unlock()
		if s == nil {
			http.Error(rw, "the session has ended", http.StatusGone)
			return
		}
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		defer context.AfterFunc(s.ctx, func() {
			cancel()
			_ = http.NewResponseController(rw).SetReadDeadline(time.Now()) // an upload may hang
		})()
		route(s).ServeHTTP(rw, r.WithContext(ctx))
	})
}

func (w *Worker) serveSession(rw http.ResponseWriter, r *http.Request) {
	w.serving.Add(1)
	defer w.serving.Done()
	silence, err := time.ParseDuration(r.URL.Query().Get("silence"))
	if err != nil || !strings.Contains(r.Header.Get("Sec-Websocket-Protocol"), remote.Protocol) {
		http.Error(rw, "it has another version of gamapar; use the same on every machine", http.StatusBadRequest)
		return
	}
	dir, remove, err := w.makeFolder()
	if err != nil {
		http.Error(rw, err.Error(), http.StatusInsufficientStorage)
		return
	}
	defer remove()
	files, err := os.OpenRoot(filepath.Join(dir, "files"))
	if err != nil {
		http.Error(rw, err.Error(), http.StatusInsufficientStorage)
		return
	}
	defer files.Close()
	conn, err := (&websocket.Upgrader{Subprotocols: []string{remote.Protocol}}).Upgrade(rw, r, nil)
	if err != nil {
		return // Upgrade has answered
	}
	defer conn.Close()
	gama := ""
	if w.trusted {
		gama = r.URL.Query().Get("gama")
	}
	station, info := w.Open(files.Name(), dir, gama)
	defer station.Close()
	info.Session, info.Local = rand.Text(), coordinator.LocalVersion
	defer w.register(r.Context(), info.Session, &served{Station: station, files: files, log: w.Log})()
	w.Log.Info("a session has begun", zap.String("with", r.RemoteAddr))
	if conn.WriteJSON(info) == nil {
		// The coordinator gives up first, so that a link which it still trusts finds the session.
		w.Log.Info("a session has ended", zap.NamedError("by", attend(r.Context(), conn, 2*silence)))
	}
}

// register lets requests find a session. The function that it returns ends them.
func (w *Worker) register(ctx context.Context, id string, s *served) (end func()) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	ctx, cancel := context.WithCancel(ctx)
	s.ctx, w.sessions[id] = ctx, s
	return func() {
		w.mutex.Lock()
		delete(w.sessions, id)
		w.mutex.Unlock()
		cancel()
		s.busy.Wait()
	}
}

// makeFolder makes a session's folder. It first removes those of workers that were switched off.
func (w *Worker) makeFolder() (dir string, remove func(), err error) {
	if err := os.MkdirAll(w.Dir, 0o700); err != nil {
		return "", nil, err
	}
	entries, _ := os.ReadDir(w.Dir)
	for _, entry := range entries {
		old := filepath.Join(w.Dir, entry.Name())
		// A folder is locked before it has files.
		if _, err := os.Stat(filepath.Join(old, "files")); err != nil || !strings.HasPrefix(entry.Name(), "session-") {
			continue
		}
		if atomicfile.Abandoned(old) {
			_ = os.RemoveAll(old) // the next session tries again
		}
	}
	if dir, err = os.MkdirTemp(w.Dir, "session-"); err != nil {
		return "", nil, err
	}
	unlock, err := atomicfile.Lock(dir)
	if err != nil {
		return "", nil, err
	}
	remove = func() {
		unlock()
		_ = os.RemoveAll(dir)
	}
	if err := os.Mkdir(filepath.Join(dir, "files"), 0o700); err != nil {
		remove()
		return "", nil, err
	}
	return dir, remove, nil
}

func (s *served) receiveFile(rw http.ResponseWriter, r *http.Request) {
	name, err := filepath.Localize(r.URL.Query().Get("name"))
	if err != nil {
		http.Error(rw, "the path leaves the worker's folder, or cannot be used on its system", http.StatusBadRequest)
		return
	} else if r.ContentLength < 0 || r.ContentLength > maxFile {
		http.Error(rw, "the file is over the limit of 4 GiB", http.StatusRequestEntityTooLarge)
		return
	}
	var file *os.File
	if err = s.files.MkdirAll(filepath.Dir(name), 0o700); err == nil {
		file, err = s.files.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	}
	if err == nil {
		_, err = io.Copy(file, r.Body)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		http.Error(rw, err.Error(), http.StatusInsufficientStorage)
	}
}

func (s *served) run(rw http.ResponseWriter, r *http.Request) {
	data, err := io.ReadAll(http.MaxBytesReader(rw, r.Body, maxOrder))
	if err == nil {
		data, err = s.Run(r.Context(), data)
	}
	if err != nil {
		http.Error(rw, err.Error(), http.StatusServiceUnavailable)
		return
	}
	_, _ = rw.Write(data) // a coordinator that has gone does the run again
}
