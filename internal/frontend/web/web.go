// Package web serves the page and the JSON API. docs/web.md describes both.
package web

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/isopeak/isopeak/internal/app/options"
)

//go:embed page
var page embed.FS

// Serve answers on a listener until ctx ends, and then lets running requests finish.
func Serve(ctx context.Context, listener net.Listener) error {
	address, _ := listener.Addr().(*net.TCPAddr)
	server := &http.Server{
		Handler:           newHandler(address == nil || address.IP.IsLoopback()),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       30 * time.Second,
		WriteTimeout:      60 * time.Second,
		IdleTimeout:       60 * time.Second,
		MaxHeaderBytes:    4 * maxQuery,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

func newHandler(isLocal bool) http.Handler { return newGate().handler(isLocal) }

func (g *gate) handler(isLocal bool) http.Handler {
	files, _ := fs.Sub(page, "page") // the name is valid
	static, lists := http.FileServerFS(files), &board{onPost: g.onProgress}
	routes := map[string]route{
		"/api/v1/peaks":      {http.MethodGet, peaks},
		"/api/v1/mass":       {http.MethodGet, mass},
		"/api/v1/match":      {http.MethodPost, match},
		"/api/v1/find":       {getOrPost, find},
		"/api/v1/fit":        {http.MethodPost, fit},
		"/api/v1/deconvolve": {http.MethodPost, deconvolve},
		"/ask/check":         question(options.ForMatch, maxIons, checkFormula),
		"/ask/peak":          {http.MethodPost, nameThePeak},
		"/ask/masses":        question(options.ForDeconvolve, 0, listTheMasses),
		"/ask/fit":           question(options.ForFit, maxIons, fitTheShares),
		"/view":              {http.MethodPost, view},
		"/sample":            {http.MethodPost, openSample},
		"/kind":              {http.MethodPost, tellKind},
		"/list":              {http.MethodPost, lists.listPeaks},
		"/list/masses":       {http.MethodPost, lists.listMasses},
		"/list/screen":       {http.MethodPost, lists.screenList},
		"/limits":            {http.MethodGet, func(x *exchange) error { return writeLimits(x, isLocal) }},
	}
	large := map[string]bound{"/sample": {maxRun, errLargeRun}, "/list": {maxList, errLargeList}}
	for path := range routes {
		if strings.HasPrefix(path, questionsPath) {
			large[path] = bound{maxRun, errLargeRun}
		}
	}
	large["/list/masses"], large["/list/screen"] = large["/list"], bound{maxList + maxRun, errLargeRun}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "no-referrer")
		h.Set("Cache-Control", "no-cache")
		route, known := routes[r.URL.Path]
		if !known {
			route.method = http.MethodGet
		}
		switch {
		case isLocal && !isLocalName(r.Host): // another site's name can be made to point here
			readerOf(r).fail(w, refusal(http.StatusForbidden, "this server answers only to localhost and loopback addresses, unless it is started on another address"))
		case r.Header.Get("Sec-Fetch-Site") == "cross-site" && r.Header.Get("Sec-Fetch-Dest") != "document":
			readerOf(r).fail(w, refusal(http.StatusForbidden, "other sites' pages may not call this server"))
		case !known && strings.HasPrefix(r.URL.Path, "/api"):
			readerOf(r).fail(w, refusal(http.StatusNotFound, "there is no such route; there are /api/v1/peaks, /api/v1/mass, /api/v1/match, /api/v1/find, /api/v1/deconvolve and /api/v1/fit"))
		case !route.takes(r.Method):
			h.Set("Allow", route.method)
			readerOf(r).fail(w, refusal(http.StatusMethodNotAllowed, "this route takes %s", route.method))
		case isLocal && large[r.URL.Path].bytes > 0:
			g.serveLarge(w, r, large[r.URL.Path], route.answer)
		case r.URL.Path == "/progress":
			lists.answer(w, r)
		case known:
			g.serve(w, r, route.answer)
		default:
			static.ServeHTTP(w, r)
		}
	})
}

type route struct {
	method string
	answer func(*exchange) error
}

func isLocalName(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil && address.IsLoopback() || strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}

// getOrPost is for a route whose body may be left out.
const getOrPost = "GET, POST"

func (r route) takes(method string) bool {
	if method == http.MethodHead {
		method = http.MethodGet
	}
	return slices.Contains(strings.Split(r.method, ", "), method)
}
