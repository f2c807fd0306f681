package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

// heavyMatch would take far longer than a moment, if nothing stopped it.
func heavyMatch(ctx context.Context) *http.Request {
	var points strings.Builder
	for i := range 200_000 {
		fmt.Fprintf(&points, "%.3f %d\n", 60_000+float64(i)*0.06, 1+i*7919%1000)
	}
	query := strings.Repeat("molecule=C2934H4615N781O897S39&", maxIons) + "ppm=100000"
	return httptest.NewRequestWithContext(ctx, http.MethodPost, "/api/v1/match?"+query, strings.NewReader(points.String()))
}

func TestWorkStopsWhenItsTimeIsUp(t *testing.T) {
	g, w := newGate(), httptest.NewRecorder()
	g.maxWork = time.Millisecond
	g.serve(w, heavyMatch(t.Context()), match)
	if w.Code != http.StatusUnprocessableEntity || !strings.Contains(w.Body.String(), "limit of 10 seconds") {
		t.Errorf("%d %.200s", w.Code, w.Body)
	}
}

func TestWorkStopsWhenItsClientLeaves(t *testing.T) {
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	err := newGate().run(&exchange{w: httptest.NewRecorder()}, heavyMatch(ctx), func(x *exchange) error {
		leave()
		return match(x)
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
