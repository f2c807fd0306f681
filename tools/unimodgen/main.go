// Command unimodgen writes the embedded modifications from Unimod's
// unimod_tables.xml, of which the PyPI package psims carries a copy:
//
//	zcat psims/controlled_vocabulary/vendor/unimod_tables.xml.gz | go -C tools run ./unimodgen > internal/chemistry/unimod/unimod.txt
package main

import (
	"encoding/xml"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
)

const header = `# The compositions of Unimod's modifications (www.unimod.org; Creasy and Cottrell, 2004), which are
# copyright Unimod, under the Design Science License. Written by tools/unimodgen.
# One a line: number, composition as a ProForma formula, sites, name, and the interim name if that is another.
`

type row struct {
	ID          int    `xml:"record_id,attr"`
	Name        string `xml:"ex_code_name,attr"`
	Interim     string `xml:"code_name,attr"`
	Composition string `xml:"composition,attr"`
	Brick       string `xml:"brick,attr"`
	BrickID     int    `xml:"brick_key,attr"`
	Element     string `xml:"element,attr"`
	Atoms       int    `xml:"num_element,attr"`
	ModID       int    `xml:"mod_key,attr"`
	Site        string `xml:"one_letter,attr"`
	PositionID  int    `xml:"position_key,attr"`
	Position    string `xml:"position,attr"`
}

func main() {
	var tables struct {
		Bricks        []row `xml:"bricks>bricks_row"`
		Atoms         []row `xml:"brick2element>brick2element_row"`
		Modifications []row `xml:"modifications>modifications_row"`
		Sites         []row `xml:"specificity>specificity_row"`
		Positions     []row `xml:"positions>positions_row"`
	}
	if err := xml.NewDecoder(os.Stdin).Decode(&tables); err != nil {
		log.Fatal(err)
	}
	bricks := map[string][]row{}
	for _, brick := range tables.Bricks {
		for _, atoms := range tables.Atoms {
			if atoms.BrickID == brick.ID {
				bricks[brick.Brick] = append(bricks[brick.Brick], atoms)
			}
		}
	}
	sites := sitesByModification(tables.Sites, tables.Positions)
	slices.SortFunc(tables.Modifications, func(a, b row) int { return a.ID - b.ID })
	fmt.Print(header)
	for _, m := range tables.Modifications {
		names := slices.Compact(slices.DeleteFunc([]string{strings.TrimSpace(m.Name), strings.TrimSpace(m.Interim)}, func(s string) bool { return s == "" }))
		fmt.Printf("%d\t%s\t%s\t%s\n", m.ID, formula(m.Composition, bricks), strings.Join(sites[m.ID], " "), strings.Join(names, "\t"))
	}
}

// sitesByModification spells sites as ProForma does: K, N-term or N-term:Q. Any peptide may be
// a protein's end, so the two kinds of terminus are one.
func sitesByModification(specificities, positions []row) map[int][]string {
	termini := map[int]string{}
	for _, p := range positions {
		_, termini[p.ID], _ = strings.Cut(p.Position, " ") // of "Any N-term" or "Protein N-term"
	}
	sites := map[int][]string{}
	for _, s := range specificities {
		site := s.Site
		if terminus := termini[s.PositionID]; terminus != "" && len(site) == 1 {
			site = terminus + ":" + site
		}
		all := append(sites[s.ModID], site)
		slices.Sort(all)
		sites[s.ModID] = slices.Compact(all)
	}
	return sites
}

// formula expands a composition such as "H(-1) 13C(2) Hex".
func formula(composition string, bricks map[string][]row) (text string) {
	counts := map[string]int{}
	for term := range strings.FieldsSeq(composition) {
		name, digits, counted := strings.Cut(strings.TrimSuffix(term, ")"), "(")
		times, err := strconv.Atoi(digits)
		if !counted {
			times, err = 1, nil
		}
		if err != nil || bricks[name] == nil {
			log.Fatalf("cannot read %q", composition)
		}
		for _, atoms := range bricks[name] {
			counts[atoms.Element] += times * atoms.Atoms
		}
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if format := "%s%d"; counts[name] != 0 {
			if name[0] <= '9' {
				format = "[%s%d]"
			}
			text += fmt.Sprintf(format, name, counts[name])
		}
	}
	return text
}
