// Command nistgen writes the embedded isotope table from the npm package
// chemical-elements, which carries NIST's figures unchanged:
//
//	npm pack chemical-elements && tar xf chemical-elements-*.tgz
//	go -C tools run ./nistgen < package/src/elementsAndIsotopes.ts > internal/chemistry/element/nist.txt
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
)

const header = `# Isotope masses and compositions: Coursey, Schwab, Tsai and Dragoset, "Atomic Weights and Isotopic
# Compositions", NIST, as carried by the npm package chemical-elements (MIT). Written by tools/nistgen.
# One element a line: the symbol, then MASS_NUMBER:MASS[:ABUNDANCE] for each nuclide.
`

var (
	elementPattern = regexp.MustCompile(`(?s)isotopes: \[(.*?)\],\s*symbol: '(\w+)'`)
	nuclidePattern = regexp.MustCompile(`nominal: (\d+),\s*mass: ([\d.]+)(?:,\s*abundance: ([\d.e-]+))?`)
)

func main() {
	source, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	elements := elementPattern.FindAllSubmatch(source, -1)
	if len(elements) != 118 {
		log.Fatalf("found %d elements, want 118", len(elements))
	}
	fmt.Print(header)
	for _, element := range elements {
		fmt.Printf("%s", element[2])
		for _, nuclide := range nuclidePattern.FindAllSubmatch(element[1], -1) {
			fmt.Printf(" %s:%s", nuclide[1], nuclide[2])
			if len(nuclide[3]) > 0 {
				fmt.Printf(":%s", nuclide[3])
			}
		}
		fmt.Println()
	}
}
