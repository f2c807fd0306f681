// Package iontest has the few words that every test of the public API uses. Tests import it with a dot.
package iontest

import (
	"math"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
)

// Proteins of 6 kDa, 66 kDa and 3.8 MDa.
const (
	Insulin = "C254H377N65O75S6"
	Albumin = "C2934H4615N781O897S39"
	Titin   = "C169719H270466N45688O52238S911"
)

// Testdata is the repository's folder of expected results, seen from a package of internal/apitest.
const Testdata = "../../../testdata/"

// A Tester is a *testing.T or a *rapid.T.
type Tester interface {
	Helper()
	Fatalf(string, ...any)
}

// Must panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Parse reads a molecule that is known to be valid.
func Parse(text string) *isopeak.Molecule { return Must(isopeak.Parse(text)) }

// Protonated is a molecule's [M+H]+.
func Protonated(text string) *isopeak.Molecule { return Must(Parse(text).WithCharge(1)) }

// IonOf reads a molecule, and gives it an adduct unless that is empty.
func IonOf(text, adduct string) (*isopeak.Molecule, error) {
	m, err := isopeak.Parse(text)
	if err != nil || adduct == "" {
		return m, err
	}
	return m.WithAdduct(adduct)
}

// TableOf is NIST's table with the elements of a file's text.
func TableOf(text string) *chem.Table { return Must(chem.NIST().WithElements(strings.NewReader(text))) }

// Shifts are the clusters from low to high.
func Shifts(low, high int) *isopeak.ShiftRange { return &isopeak.ShiftRange{Low: low, High: high} }

// Near fails a test unless a value is within a relative tolerance.
func Near(t Tester, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Fatalf("%s = %v, want %v (off by %.2g, relative)", what, got, want, got/want-1)
	}
}
