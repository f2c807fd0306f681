package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
)

// A peer is a running copy of peer/isospec.cpp.
type peer struct {
	*process
	build string
}

var peerBuilds = []string{"isospec-malloc", "isospec-mmap"}

func startPeer(build string, warm bool) *peer {
	command := exec.Command(cached(build))
	if warm {
		keepWarm(command)
	}
	return &peer{start(command), build}
}

// A peerCall is a query, and one of the ways to put it to IsoSpec.
type peerCall struct {
	m           *isopeak.Molecule
	query, sort string
	value       float64
	variant     int
}

type answer struct {
	seconds, covered, mean float64
	peaks                  int
}

// ask gives IsoSpec isopeak's own isotope table.
func (p *peer) ask(c peerCall, repeats int) (a answer) {
	var line strings.Builder
	composition := c.m.Composition()
	fmt.Fprintln(&line, c.query, c.value, c.sort, c.variant, repeats, len(composition))
	for _, symbol := range slices.Sorted(maps.Keys(composition)) {
		isotopes := slices.DeleteFunc(chem.NIST().Isotopes(symbol), func(i chem.Isotope) bool { return i.Abundance == 0 })
		fmt.Fprintln(&line, composition[symbol], len(isotopes))
		for _, isotope := range isotopes {
			fmt.Fprintln(&line, isotope.Mass, isotope.Abundance)
		}
	}
	must(io.WriteString(p.in, line.String()))
	must(fmt.Fscanln(p.out, &a.seconds, &a.peaks, &a.covered, &a.mean))
	return a
}

func (p *peer) timer(c peerCall) timer {
	return func(repeats int) float64 { return p.ask(c, repeats).seconds }
}

// fastest starts the build, and picks the variant, that is quickest for a call.
func fastest(c peerCall, warm bool) (best *peer, call peerCall) {
	variants, builds := 1, peerBuilds
	if c.query == "top" { // which uses none of the arrays that the builds differ in
		variants, builds = 5, builds[:1]
	}
	least := math.Inf(1)
	for _, build := range builds {
		p, previous := startPeer(build, warm), best
		for c.variant = variants - 1; c.variant >= 0; c.variant-- {
			a := p.ask(c, 1)
			if a.peaks == 0 {
				continue
			}
			for try := 0; warm && try < 3 && a.seconds < min(2, 5*least+0.001); try++ {
				a.seconds = min(a.seconds, p.ask(c, 1+int(0.005/a.seconds)).seconds)
			}
			if a.seconds < least {
				least, best, call = a.seconds, p, c
			}
		}
		if best != p {
			p.stop()
		} else if previous != nil {
			previous.stop()
		}
	}
	return best, call
}
