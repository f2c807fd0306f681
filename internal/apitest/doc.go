// Package apitest is the wing that tests the public packages from outside, as a caller uses them.
// It has only tests: patterns for what is computed from a molecule, notation for what is read
// from text, and inference for what is worked back from a measurement.
package apitest
