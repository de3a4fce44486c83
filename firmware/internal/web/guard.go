package web

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
)

var safetyHeaders = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
	"Cross-Origin-Resource-Policy": "same-origin",
	"X-Frame-Options":              "DENY",
	"X-Content-Type-Options":       "nosniff",
	"Referrer-Policy":              "same-origin", // "no-referrer" would blank the Origin of our own PIN form
	"Cache-Control":                "no-store",
}

// guard refuses what another site makes a clerk's browser ask for.
func guard(listenHost string, next http.Handler) http.Handler {
	names, origins := ownNames(listenHost), http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range safetyHeaders {
			w.Header().Set(name, value)
		}
		// Another site can point its own name at this machine, but it cannot be called by our address.
		host := strings.ToLower(strings.TrimSuffix((&url.URL{Host: r.Host}).Hostname(), "."))
		if _, err := netip.ParseAddr(host); err != nil && !slices.Contains(names, host) {
			refuse(w, http.StatusMisdirectedRequest, "The station does not go by that name. Open it by its IP address.")
			return
		}
		if origins.Check(r) != nil || readByAnotherSite(r) {
			refuse(w, http.StatusForbidden, "Requests from other sites are refused. Open the station's own address.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// readByAnotherSite covers the GET requests that CrossOriginProtection lets by. A link to the front page is harmless.
func readByAnotherSite(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	followedLink := r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
	return (site == "cross-site" || site == "same-site") && !followedLink
}

func ownNames(listenHost string) []string {
	names := []string{"localhost"}
	if isLoopback(listenHost) {
		return names
	}
	if machine, err := os.Hostname(); err == nil {
		names = append(names, strings.ToLower(machine), strings.ToLower(machine)+".local")
	}
	return append(names, strings.ToLower(listenHost))
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}
