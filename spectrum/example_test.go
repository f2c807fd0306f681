package spectrum_test

import (
	"fmt"
	"log"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/spectrum"
)

func ExampleReadFile() {
	s, _, err := spectrum.ReadFile("../examples/spectrum.txt", spectrum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sugar, _ := isopeak.Parse("C7H15O6+")
	caffeine, _ := isopeak.Parse("C8H11N4O2+")
	candidates := []*isopeak.Molecule{sugar, caffeine}
	fits, err := isopeak.Match(s, candidates, isopeak.MatchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(candidates[fits[0].Candidate])
	// Output: [C8H11N4O2]+
}
