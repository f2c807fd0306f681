// Command kernelgen writes the assembly of internal/kernel. Run it with
// go generate there.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("amd64,!purego")
	for _, v := range []vector{avx2(), avx512()} {
		runKernel("sums", v, true)
		runKernel("products", v, false)
	}
	build.Generate()
}
