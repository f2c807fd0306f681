package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/report"
)

// A statusError has a status other than 400.
type statusError struct {
	error
	status int
}

func refusal(status int, format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), status}
}

func (r reader) fail(w http.ResponseWriter, err error) {
	status := statusError{status: http.StatusBadRequest}
	if errors.As(err, &status); errors.Is(err, isopeak.ErrTooManyPeaks) || errors.Is(err, isopeak.ErrSearchTooLarge) {
		status.status = http.StatusUnprocessableEntity
	}
	if status.status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Del("Content-Disposition")
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status.status)
	list, _ := errors.AsType[listError](err)
	_ = json.NewEncoder(w).Encode(struct {
		*report.Fault
		Choices *choices `json:"choices,omitempty"`
	}{r.fault(err), list.choices}) // the client has gone
}
