// Package app is the wing that all three front ends share. Named options (options)
// become calls of the library (job), and its results become rows and pictures (report).
// Package batch does that for a whole list, and correct for a tracer experiment.
package app
