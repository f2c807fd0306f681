// Package proptest runs property tests with a fixed seed, so that a failure
// belongs to a change and not to the day. -rapid.seed tries others.
package proptest

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check is rapid.Check with that seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("2019"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}
