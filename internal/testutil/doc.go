// Package testutil is the wing that only tests and benchmarks import.
package testutil
