//go:build !unix

package main

// processorTime is there so that the module builds everywhere. The benchmarks need Linux.
func processorTime() float64 { panic("the benchmarks need Linux") }
