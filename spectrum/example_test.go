package spectrum_test

import (
	"fmt"
	"log"
	"strings"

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

func ExampleRead() {
	s, _, err := spectrum.Read(strings.NewReader("m/z;intensity\n195,0877;100\n196,0910;9\n"), spectrum.Options{})
	fmt.Println(s.MZ, err)
	// Output: [195.0877 196.091] <nil>
}

func ExampleRun() {
	const file = "BEGIN IONS\nRTINSECONDS=60\n195.0877 100\nEND IONS\nBEGIN IONS\nRTINSECONDS=61\n195.0877 80\nEND IONS\n"
	for s, err := range spectrum.Run(strings.NewReader(file), spectrum.Options{}) {
		fmt.Println(s.RT, s.Intensity, err)
	}
	// Output:
	// 60 [100] <nil>
	// 61 [80] <nil>
}
