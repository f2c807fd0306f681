// Package unimod looks up the compositions and sites of protein modifications.
package unimod

import (
	_ "embed"
	"strings"
	"sync"
)

//go:embed unimod.txt
var text string

// An Entry is one modification.
type Entry struct {
	Name    string
	Formula string // in ProForma
	Sites   string // with spaces between them, as in "K N-term C-term:G"
}

var index = sync.OnceValue(func() map[string]*Entry {
	entries := make(map[string]*Entry, 4096)
	for line := range strings.Lines(text) {
		if line[0] == '#' {
			continue
		}
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		e := &Entry{Formula: fields[1], Sites: fields[2], Name: fields[3]}
		entries["#"+fields[0]] = e
		entries[strings.ToLower(e.Name)] = e
		for _, interim := range fields[4:] {
			if entries[strings.ToLower(interim)] == nil {
				entries[strings.ToLower(interim)] = e
			}
		}
	}
	return entries
})

// ByName looks up a name in any letter case. It returns nil if there is none.
func ByName(name string) *Entry { return index()[strings.ToLower(name)] }

// ByNumber looks up an accession number. It returns nil if there is none.
func ByNumber(digits string) *Entry { return ByName("#" + strings.TrimLeft(digits, "0")) }
