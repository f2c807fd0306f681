// Package unimod looks up the compositions of protein modifications.
package unimod

import (
	_ "embed"
	"strings"
	"sync"
)

//go:embed unimod.txt
var text string

var index = sync.OnceValue(func() map[string]string {
	formulas := make(map[string]string, 4096)
	for line := range strings.Lines(text) {
		if line[0] == '#' {
			continue
		}
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		formulas["#"+fields[0]], formulas[strings.ToLower(fields[2])] = fields[1], fields[1]
		for _, interim := range fields[3:] {
			if _, taken := formulas[strings.ToLower(interim)]; !taken {
				formulas[strings.ToLower(interim)] = fields[1]
			}
		}
	}
	return formulas
})

// ByName returns the ProForma formula of a name in any letter case.
func ByName(name string) (formula string, found bool) {
	formula, found = index()[strings.ToLower(name)]
	return formula, found
}

// ByNumber returns the ProForma formula of an accession number.
func ByNumber(digits string) (formula string, found bool) {
	return ByName("#" + strings.TrimLeft(digits, "0"))
}
