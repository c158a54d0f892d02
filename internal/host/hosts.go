// Package host reaches the other machines of a lab, and is the worker that runs on them.
//
// A worker speaks HTTP. Over SSH or srun it is started for one coordinator, and the connections are
// streams within its standard input and output. A [Session] has a folder and its GAMAs on the
// worker, and they end with it.
package host

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"github.com/gamapar/gamapar/internal/textfile"
	"github.com/gamapar/gamapar/internal/tomlfile"
)

// Format is the newest version of the hosts file.
const Format = 1

const maxHosts = 1024

// A Host is one machine. With no SSH, Worker or Node, it is this one.
type Host struct {
	SSH       string // as ssh takes it
	SSHConfig string // a file in place of the user's own
	Gamapar   string // its path on the host, if it is not to be copied there
	GAMA      string // its folder on the host

	Worker             string // a ws:// or wss:// address
	Token, Fingerprint string

	Node *Node

	LPs int // the most that it runs at once; 0 for what fits
}

func (h Host) String() string {
	if h.Node != nil {
		return h.Node.Name
	}
	return cmp.Or(h.SSH, h.Worker, "this machine")
}

// Read reads a hosts file.
func Read(path string) ([]Host, error) {
	text, err := textfile.ReadTOML(path)
	if err != nil {
		return nil, err
	}
	root, err := tomlfile.Parse(path, text, Format)
	if err != nil {
		return nil, err
	}
	root.Allow("format", "ssh_config", "hosts")
	var hosts []Host
	config, lines := textfile.Beside(path, root.Text("ssh_config", "")), map[string]int{}
	for _, t := range root.Tables("hosts") {
		h := readHost(t, path)
		if first := lines[h.String()]; first > 0 {
			t.Fail("", fmt.Errorf("%s is already given on line %d", h, first))
		}
		h.SSHConfig, lines[h.String()] = config, t.Line("")
		hosts = append(hosts, h)
	}
	if len(hosts) == 0 || len(hosts) > maxHosts {
		root.Fail("hosts", fmt.Errorf("there must be from 1 to %d entries that start with [[hosts]]", maxHosts))
	}
	return hosts, root.Err()
}

var fingerprintForm = regexp.MustCompile(`^[0-9a-f]{64}$`)

func readHost(t tomlfile.Table, path string) Host {
	h := Host{LPs: int(t.Whole("lps", 0, 1, 1024)), GAMA: t.Text("gama", ""), Gamapar: t.Text("gamapar", "")}
	switch {
	case t.Has("ssh"):
		t.Allow("ssh", "lps", "gama", "gamapar")
		if h.SSH = t.Name("ssh"); strings.HasPrefix(h.SSH, "-") || strings.ContainsFunc(h.SSH, unicode.IsSpace) {
			t.Fail("ssh", errors.New(`ssh must be like "pc1", "ann@pc1" or "ssh://ann@pc1:2222"; options belong in ssh_config`))
		}
	case t.Has("worker"):
		t.Allow("worker", "lps", "token_file", "fingerprint")
		h.Worker, h.Fingerprint = t.Name("worker"), strings.ToLower(strings.TrimSpace(t.Text("fingerprint", "")))
		if file := t.Text("token_file", ""); file != "" {
			var err error
			if h.Token, err = readToken(textfile.Beside(path, file)); err != nil {
				t.Fail("token_file", err)
			}
		}
		if err := h.CheckAddress(); err != nil {
			t.Fail("worker", err)
		}
	default:
		if t.Allow("local", "lps", "gama", "ssh", "worker"); !t.Bool("local") {
			t.Fail("local", errors.New(`a host needs ssh = "NAME", worker = "ADDRESS" or local = true`))
		}
	}
	return h
}

// CheckAddress refuses a worker's address that is malformed, or that is not safe to use.
func (h Host) CheckAddress() error {
	u, err := url.Parse(h.Worker)
	switch {
	case err != nil || u.Scheme != "ws" && u.Scheme != "wss" || u.Hostname() == "":
		return fmt.Errorf("%q is not an address like ws://HOST:PORT", h.Worker)
	case u.Scheme == "ws" && !isLoopback(u.Hostname()):
		return fmt.Errorf("%s is another machine, so it needs wss://, a token_file and a fingerprint in a hosts file; the worker prints these as it starts", u.Hostname())
	case u.Scheme == "wss" && !fingerprintForm.MatchString(h.Fingerprint):
		return fmt.Errorf("%s needs the fingerprint of 64 digits that the worker prints as it starts, in a hosts file", h.Worker)
	}
	return nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }
