package web

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"html/template"
	"math"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	guessWindow    = 15 * time.Minute // over which wrong PINs are counted
	guessesPerHost = 5                // enough for a person who mistypes
	guessesInAll   = 20               // since an address on a local network is easy to change
	sessionLife    = 12 * time.Hour   // a working day
	mostSessions   = 64               // browsers; the oldest is signed out, so that memory is bounded
	mostPINBody    = 1 << 10          // bytes: the longest PIN, escaped
	sessionCookie  = "vachak"
)

var pinPage = template.Must(template.ParseFS(assets, "assets/pin.html"))

// gate lets in only the browsers that have given the PIN.
type gate struct {
	pin [sha256.Size]byte
	now func() time.Time

	mutex    sync.Mutex
	guesses  []timestamped // the host of each wrong one, oldest first
	sessions []timestamped // the token of each, oldest first
}

type timestamped struct {
	text string
	at   time.Time
}

func newGate(pin string) *gate { return &gate{pin: sha256.Sum256([]byte(pin)), now: time.Now} }

func (g *gate) before(next http.Handler) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /unlock", g.unlock)
	mux.HandleFunc("POST /lock", g.lock)
	mux.Handle("GET /unlock", http.RedirectHandler("/", http.StatusSeeOther))
	mux.Handle("GET /style/base.css", next)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		switch {
		case g.admits(r):
			next.ServeHTTP(w, r)
		case r.URL.Path == "/":
			askForPIN(w, http.StatusUnauthorized, "")
		default:
			refuse(w, http.StatusUnauthorized, "The page is locked. Reload it and enter the PIN.")
		}
	})
	return mux
}

func (g *gate) unlock(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, mostPINBody)
	host, _, _ := net.SplitHostPort(r.RemoteAddr)
	token, wait := g.try(host, strings.TrimSpace(r.PostFormValue("pin")))
	switch {
	case wait > 0:
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
		askForPIN(w, http.StatusTooManyRequests, fmt.Sprintf("Too many wrong PINs. Try again in %.0f min.", math.Ceil(wait.Minutes())))
	case token == "":
		askForPIN(w, http.StatusUnauthorized, "That is not the PIN. Ask whoever set up the station.")
	default:
		http.SetCookie(w, &http.Cookie{Name: sessionCookie, Value: token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode})
		http.Redirect(w, r, "/", http.StatusSeeOther)
	}
}

// try returns a session's token for the right PIN. While there is a wait, not even that is looked at.
func (g *gate) try(host, pin string) (token string, wait time.Duration) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	now := g.now()
	g.guesses = slices.DeleteFunc(g.guesses, func(guess timestamped) bool { return now.Sub(guess.at) >= guessWindow })
	own := slices.DeleteFunc(slices.Clone(g.guesses), func(guess timestamped) bool { return guess.text != host })
	if len(own) >= guessesPerHost {
		return "", guessWindow - now.Sub(own[0].at)
	}
	if len(g.guesses) >= guessesInAll {
		return "", guessWindow - now.Sub(g.guesses[0].at)
	}
	if given := sha256.Sum256([]byte(pin)); subtle.ConstantTimeCompare(given[:], g.pin[:]) != 1 {
		g.guesses = append(g.guesses, timestamped{host, now})
		return "", 0
	}
	token = rand.Text()
	g.sessions = append(g.sessions[max(0, len(g.sessions)+1-mostSessions):], timestamped{token, now})
	return token, 0
}

func (g *gate) admits(r *http.Request) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	index := slices.IndexFunc(g.sessions, heldBy(r))
	return index >= 0 && g.now().Sub(g.sessions[index].at) < sessionLife
}

func (g *gate) lock(w http.ResponseWriter, r *http.Request) {
	g.mutex.Lock()
	g.sessions = slices.DeleteFunc(g.sessions, heldBy(r))
	g.mutex.Unlock()
	http.SetCookie(w, &http.Cookie{Name: sessionCookie, Path: "/", MaxAge: -1})
	http.Redirect(w, r, "/", http.StatusSeeOther)
}

func heldBy(r *http.Request) func(timestamped) bool {
	cookie, err := r.Cookie(sessionCookie)
	return func(session timestamped) bool {
		return err == nil && subtle.ConstantTimeCompare([]byte(session.text), []byte(cookie.Value)) == 1
	}
}

func askForPIN(w http.ResponseWriter, status int, complaint string) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_ = pinPage.Execute(w, complaint) // it fails only if the browser has gone
}
