package sdf

import (
	"strconv"
	"strings"
)

// Charge is the sum of the charges that the molfile's properties give its atoms:
// "M  CHG count atom charge ..." in V2000, and CHG= in V3000.
func (r Record) Charge() int {
	var total int
	add := func(text string) {
		charge, _ := strconv.Atoi(text) // what is no number is no charge
		total += charge
	}
	for _, line := range r.Molfile[min(headerLines, len(r.Molfile)):] {
		if pairs, found := strings.CutPrefix(line, "M  CHG"); found {
			fields := strings.Fields(pairs)
			for i := 2; i < len(fields); i += 2 {
				add(fields[i])
			}
		}
		if _, rest, found := strings.Cut(line, " CHG="); found && strings.HasPrefix(line, "M  V30") {
			charge, _, _ := strings.Cut(rest, " ")
			add(charge)
		}
	}
	return total
}
