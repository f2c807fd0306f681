package web

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

func TestTheSpectrumThatThePageKeepsScoresAsItsRunDoes(t *testing.T) {
	const query = "?molecule=C14H11Cl2NO2&charge=1"
	run := runtest.MzML(runtest.Scan{
		ID: "scan=1", Terms: runtest.Positive + runtest.Filter("FTMS + c cv=-45.00 SIM ms [100-297.5]"),
		MZ: []float64{150, 296.024, 297.0273}, Intensity: []float64{5, 1000, 156},
	})
	var kept searched
	if err := json.Unmarshal(ask("POST", "/run"+query, run).Body.Bytes(), &kept); err != nil || !strings.Contains(kept.Scanned, "[[100,297.5]]") {
		t.Fatal(kept, err)
	}
	want, got := ask("POST", "/api/v1/match"+query, run), ask("POST", "/api/v1/match"+query, kept.Scanned+kept.Spectrum)
	if want.Code != 200 || got.Body.String() != want.Body.String() {
		t.Errorf("%s, not %s", got.Body, want.Body)
	}
}
