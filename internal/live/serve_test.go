package live

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyThePageItselfControlsTheRun(t *testing.T) {
	for _, c := range []struct {
		key, method, target, header, value string
		want                               int
	}{
		{"", "POST", "http://127.0.0.1:7788/pause", "Origin", "http://127.0.0.1:7788", http.StatusOK},
		{"", "POST", "http://localhost:7788/pause", "Sec-Fetch-Site", "same-origin", http.StatusOK},
		{"", "POST", "http://127.0.0.1:7788/pause", "Origin", "http://127.0.0.1:8000", http.StatusForbidden},
		{"", "POST", "http://127.0.0.1:7788/pause", "Origin", "null", http.StatusForbidden},
		{"", "POST", "http://127.0.0.1:7788/pause", "Sec-Fetch-Site", "cross-site", http.StatusForbidden},
		{"", "POST", "http://example.test:7788/pause", "Sec-Fetch-Site", "same-origin", http.StatusForbidden},
		{"", "GET", "http://127.0.0.1:7788/pause", "Accept", "image/png", http.StatusMethodNotAllowed},
		{"secret", "POST", "http://pc1:7788/pause?key=secret", "Origin", "http://pc1:7788", http.StatusOK},
		{"secret", "POST", "http://pc1:7788/pause?key=secre", "Origin", "http://pc1:7788", http.StatusForbidden},
		{"secret", "GET", "http://pc1:7788/state", "Accept", "*/*", http.StatusForbidden},
	} {
		page, response, request := new(Page), httptest.NewRecorder(), httptest.NewRequest(c.method, c.target, nil)
		request.Header.Set(c.header, c.value)
		page.handler(c.key).ServeHTTP(response, request)
		require.Equal(t, c.want, response.Code, c)
		require.Equal(t, c.want == http.StatusOK, page.Steer(0).Hold, c)
	}
}
