package data

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"dbsbench/internal/fault"
)

const tinyText = "1 1:1\n-1 3:1\n"

// serve returns a small data set whose only address is a loopback server.
func serve(t *testing.T, handler http.HandlerFunc) (dataset, *httptest.Server) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return dataset{name: "tiny", file: "tiny.svm", url: server.URL, rows: 2, features: 3, maxBytes: 1000, patience: time.Minute}, server
}

func send(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, text) }
}

// stall sends the start of an answer and waits for the client to leave.
func stall(w http.ResponseWriter, r *http.Request) {
	send(tinyText[:6])(w, r)
	w.(http.Flusher).Flush()
	<-r.Context().Done()
}

func wantCache(t *testing.T, dir string, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); err != nil || got != want {
		t.Errorf("the cache holds %q (%v), want %q", got, err, want)
	}
}

func TestFetchOnceThroughRedirect(t *testing.T) {
	d, server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/moved" {
			http.Redirect(w, r, "/moved", http.StatusFound)
			return
		}
		send(tinyText)(w, r)
	})
	var bar bytes.Buffer
	opts := FetchOptions{CacheDir: filepath.Join(t.TempDir(), "new"), Progress: &bar}
	for range 2 {
		path, err := d.fetch(t.Context(), opts)
		if text, _ := os.ReadFile(path); err != nil || string(text) != tinyText {
			t.Fatalf("got %q, %v", text, err)
		}
		server.Close()
	}
	wantCache(t, opts.CacheDir, "tiny.svm")
	if !strings.Contains(bar.String(), "downloading tiny") {
		t.Errorf("the bar was %q", &bar)
	}
}

func TestFailedDownloadsLeaveNothing(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404 Not Found": http.NotFound,
		"500 Internal":  func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) },
		"was cut after 13 B": func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Length", "100")
			send(tinyText)(w, r)
		},
		"timed out":             stall,
		"timed out: nothing":    func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"redirects":             func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/", http.StatusFound) },
		"HTML":                  send("<html><body>Sign in</body></html>"),
		"empty":                 send(""),
		"4 rows and 3 features": send(tinyText + tinyText),
		"2 rows and 1 features": send("1 1:1\n-1\n"),
		"limit of 1 kB":         send(strings.Repeat(tinyText, 100)),
		"connect":               nil,
	} {
		t.Run(want, func(t *testing.T) {
			d, server := serve(t, handler)
			if handler == nil {
				server.Close()
			}
			if strings.HasPrefix(want, "timed out") {
				d.patience = 100 * time.Millisecond
			}
			dir := filepath.Join(t.TempDir(), "cache")
			_, err := d.fetch(t.Context(), FetchOptions{CacheDir: dir})
			if err == nil || fault.IsInput(err) {
				t.Fatalf("got %v, want a failure that is not the user's", err)
			}
			// The folder is named after the test, so it must not count as a mention.
			wantMentions(t, errors.New(strings.ReplaceAll(err.Error(), dir, "")), want, "from "+d.url, "--data")
			wantCache(t, dir, "")
		})
	}
}

func TestFetchInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	d, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		cancel()
		stall(w, r)
	})
	dir := t.TempDir()
	if _, err := d.fetch(ctx, FetchOptions{CacheDir: dir}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantCache(t, dir, "")
}

func TestFetchOverridesAndAbandonedParts(t *testing.T) {
	d, _ := serve(t, http.NotFound)
	_, mirror := serve(t, send(tinyText))
	d.variable = "DBSBENCH_TINY_URL"
	dir := t.TempDir()
	t.Setenv(d.variable, mirror.URL)
	t.Setenv("DBSBENCH_CACHE", dir)
	for name, age := range map[string]time.Duration{"tiny.svm.part-dead": 2 * time.Hour, "tiny.svm.part-live": 0, "own": 2 * time.Hour} {
		path, when := filepath.Join(dir, name), time.Now().Add(-age)
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, when, when)); err != nil {
			t.Fatal(err)
		}
	}
	_, err := d.fetch(t.Context(), FetchOptions{URL: d.url})
	wantMentions(t, err, "404") // the option comes before the environment
	if _, err := d.fetch(t.Context(), FetchOptions{}); err != nil {
		t.Fatal(err)
	}
	wantCache(t, dir, "own tiny.svm tiny.svm.part-live")
}

func TestFetchByName(t *testing.T) {
	_, server := serve(t, send(strings.Repeat("1\n", 72308)+"-1 20958:1\n"))
	t.Setenv("DBSBENCH_REAL_SIM_URL", server.URL)
	opts := FetchOptions{URL: server.URL, CacheDir: t.TempDir()}
	_, err := Fetch(t.Context(), "realsim", opts)
	wantRefusal(t, err, `"realsim"`, "real-sim")
	if path, ok := Cached("real-sim", opts); ok {
		t.Errorf("%s is there before any download", path)
	}
	fetched, err := Fetch(t.Context(), "Real-Sim", opts)
	if path, ok := Cached("real-sim", opts); err != nil || !ok || path != fetched {
		t.Fatalf("fetched %q (%v), and found %q", fetched, err, path)
	}
	wantCache(t, opts.CacheDir, "real-sim.bz2")
}
