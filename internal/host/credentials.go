package host

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/gamapar/gamapar/internal/textfile"
)

var tokenForm = regexp.MustCompile(`^[!-~]{20,200}$`)

func readToken(path string) (string, error) {
	text, err := textfile.Read(path)
	if text = strings.TrimSpace(text); err == nil && !tokenForm.MatchString(text) {
		err = fmt.Errorf("%s must hold a token of 20 to 200 letters and digits, and nothing else", path)
	}
	return text, err
}

// secret reads a token from a file that only this user may read, and makes it if there is none.
func secret(path string) (string, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if err := os.WriteFile(path, []byte(rand.Text()+rand.Text()+"\n"), 0o600); err != nil {
			return "", err
		}
	}
	return readToken(path)
}

// certificate returns one for the key in a worker's folder, with the key's fingerprint.
func certificate(dir string) (c tls.Certificate, fingerprint string, err error) {
	text, err := secret(filepath.Join(dir, "key"))
	if err != nil {
		return c, "", err
	}
	return certificateOf(text)
}

// certificateOf is for the key that a secret text stands for.
func certificateOf(text string) (c tls.Certificate, fingerprint string, err error) {
	seed := sha256.Sum256([]byte(text))
	key := ed25519.NewKeyFromSeed(seed[:])
	template := &x509.Certificate{NotBefore: time.Now(), NotAfter: time.Now().AddDate(10, 0, 0)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return c, "", err
	}
	leaf, err := x509.ParseCertificate(der)
	if err != nil {
		return c, "", err
	}
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}, fingerprintOf(leaf), nil
}

func fingerprintOf(c *x509.Certificate) string {
	return fmt.Sprintf("%x", sha256.Sum256(c.RawSubjectPublicKeyInfo))
}

// pinned trusts the one key with a fingerprint, in place of an authority.
func pinned(fingerprint string) *tls.Config {
	return &tls.Config{MinVersion: tls.VersionTLS13, InsecureSkipVerify: true, VerifyConnection: func(s tls.ConnectionState) error {
		if fingerprintOf(s.PeerCertificates[0]) != fingerprint {
			return &RefusedError{"its fingerprint is not the one in the hosts file, so it may be another machine"}
		}
		return nil
	}}
}
