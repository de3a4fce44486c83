package web

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"
)

const formType = "application/x-www-form-urlencoded"

var private = []string{
	"GET /api/station", "GET /api/frame", "GET /api/exams", "GET /api/sheet?exam=1&sheet=1", "GET /api/picture?exam=1&sheet=1",
	"GET /api/export?exam=1&format=csv", "GET /api/forms", "GET /api/profiles",
	"GET /script/main.js", "POST /api/press",
}

func TestEverythingNeedsThePIN(t *testing.T) {
	r := newRig(t, "482913")
	r.scan("id=07 a1=3 total=3")
	expectAll := func(status int) {
		t.Helper()
		for _, route := range private {
			r.expect(r.ask(route, `{"button": "scan"}`), status, "")
		}
	}
	r.expect(r.ask("GET /", ""), http.StatusUnauthorized, "PIN")
	r.expect(r.ask("POST /unlock", "pin=482914", "Content-Type", formType), http.StatusUnauthorized, "not the PIN")
	r.expect(r.ask("GET /api/frame", "", "Cookie", sessionCookie+"="), http.StatusUnauthorized, "locked")
	expectAll(http.StatusUnauthorized)
	r.expect(r.ask("POST /unlock", "pin=482913", "Content-Type", formType), http.StatusOK, "main.js")
	expectAll(http.StatusOK)
	r.expect(r.ask("POST /lock", ""), http.StatusUnauthorized, "PIN")
	expectAll(http.StatusUnauthorized)
	if presses := r.station.pressed(); len(presses) != 1 {
		t.Errorf("presses %v, want only the one made while unlocked", presses)
	}
}

func TestGuessesAreLimited(t *testing.T) {
	now := time.Now()
	g := newGate("482913")
	g.now = func() time.Time { return now }
	guess := func(host string) {
		t.Helper()
		for range guessesPerHost {
			if token, wait := g.try(host, "0"); token != "" || wait != 0 {
				t.Fatalf("%s: token %q and wait %v for an allowed wrong guess", host, token, wait)
			}
		}
	}
	expect := func(host string, admitted bool) {
		t.Helper()
		if token, wait := g.try(host, "482913"); (token != "") != admitted || (wait == 0) != admitted {
			t.Fatalf("%s: token %q and wait %v, want admitted %v", host, token, wait, admitted)
		}
	}
	guess("guesser")
	expect("guesser", false)
	expect("clerk", true)
	for i := 1; i < guessesInAll/guessesPerHost; i++ {
		guess(fmt.Sprint("guesser ", i))
	}
	expect("another", false)
	now = now.Add(guessWindow)
	expect("guesser", true)
}

func TestTooManyGuessesSayHowLongToWait(t *testing.T) {
	r := newRig(t, "482913")
	for range guessesPerHost {
		r.ask("POST /unlock", "pin=1", "Content-Type", formType)
	}
	got := r.expect(r.ask("POST /unlock", "pin=482913", "Content-Type", formType), http.StatusTooManyRequests, "Try again in")
	if got.header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
}

func TestASessionIsPrivateAndEnds(t *testing.T) {
	g := newGate("482913")
	unlocking, reply := httptest.NewRequest(http.MethodPost, "/unlock", strings.NewReader("pin=482913")), httptest.NewRecorder()
	unlocking.Header.Set("Content-Type", formType)
	g.unlock(reply, unlocking)
	cookie := must(http.ParseSetCookie(reply.Header().Get("Set-Cookie")))
	request := httptest.NewRequest(http.MethodGet, "/", nil)
	request.AddCookie(cookie)
	if !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode || !g.admits(request) {
		t.Fatalf("cookie %v", cookie)
	}
	g.now = func() time.Time { return time.Now().Add(sessionLife) }
	if g.admits(request) {
		t.Error("an old session is still admitted")
	}
}

func TestOtherSitesAreRefused(t *testing.T) {
	r := newRig(t, "")
	const press = `{"button": "back"}`
	r.expect(r.ask("POST /api/press", press, "Origin", "http://other.test"), http.StatusForbidden, "other sites")
	r.expect(r.ask("POST /api/press", press, "Sec-Fetch-Site", "cross-site"), http.StatusForbidden, "other sites")
	r.expect(r.ask("GET /api/frame", "", "Sec-Fetch-Site", "same-site"), http.StatusForbidden, "other sites")
	r.expect(r.ask("GET /", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "iframe"), http.StatusForbidden, "other sites")
	for _, name := range []string{"other.test", "localhost.other.test:80", "127.0.0.1.other.test"} {
		r.expect(r.ask("POST /api/press", press, "Host", name, "Sec-Fetch-Site", "same-origin"), http.StatusMisdirectedRequest, "IP address")
	}
	if presses := r.station.pressed(); len(presses) > 0 {
		t.Fatalf("pressed %v", presses)
	}
	r.expect(r.ask("POST /api/press", press, "Origin", r.url), http.StatusOK, "")
	page := r.expect(r.ask("GET /", "", "Host", "localhost:1", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"), http.StatusOK, "Vachak")
	if policy := page.header.Get("Content-Security-Policy"); !strings.Contains(policy, "frame-ancestors 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("policy %q", policy)
	}
}

func TestANetworkAddressNeedsAPIN(t *testing.T) {
	for listen, allowed := range map[string]bool{"127.0.0.1:80": true, "[::1]:80": true, "localhost:80": true, ":80": false, "0.0.0.0:80": false, "station.test:80": false} {
		if _, err := newHandler(Config{Listen: listen}, Parts{}); (err == nil) != allowed {
			t.Errorf("%s with no PIN: %v", listen, err)
		}
	}
}

type lineWriter chan string

func (w lineWriter) Write(line []byte) (int, error) {
	w <- string(line)
	return len(line), nil
}

func TestServeListensUntilStopped(t *testing.T) {
	r := newRig(t, "")
	lines, ended := make(lineWriter, 8), make(chan error)
	ctx, stop := context.WithCancel(t.Context())
	r.Log = log.New(lines, "", 0)
	go func() { ended <- Serve(ctx, Config{Listen: "127.0.0.1:0"}, r.Parts) }()
	r.url = regexp.MustCompile(`http://\S+`).FindString(<-lines)
	r.expect(r.ask("GET /", ""), http.StatusOK, "Vachak")
	if err := Serve(ctx, Config{Listen: strings.TrimPrefix(r.url, "http://")}, r.Parts); err == nil || !strings.Contains(err.Error(), "web.listen") {
		t.Errorf("a port in use gave %v", err)
	}
	stop()
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestAssetsNameNoOtherSite(t *testing.T) {
	must(0, fs.WalkDir(assets, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.Contains(string(must(assets.ReadFile(path))), "://") {
			t.Errorf("%s holds an outside address", path)
		}
		return err
	}))
}
