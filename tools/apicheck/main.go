// Apicheck records the public API of a module, and compares a module with such a record by the rules of apidiff.
//
//	apicheck MODULE-FOLDER > RECORD
//	apicheck MODULE-FOLDER RECORD...
//
// The apidiff command knows a type of another package by its path alone. Given a public alias of an internal type, it
// reports a harmless move of that type, and misses the loss of its fields. So both sides are first reduced to an outline:
// Go declarations of what an importer can reach, with such types declared under their public names. The record is that
// outline, which can be read, and which needs neither the repository's history nor one version of the compiler.
package main

import (
	"fmt"
	"log"
	"os"

	"golang.org/x/tools/txtar"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: apicheck MODULE-FOLDER [RECORD...]")
	}
	current, err := outlineModule(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	records := os.Args[2:]
	if len(records) == 0 {
		fmt.Printf("%s", txtar.Format(current))
	}
	for _, record := range records {
		if err := holdTo(record, current); err != nil {
			log.Fatalf("%s: %v", record, err)
		}
	}
}

func holdTo(record string, current *txtar.Archive) error {
	released, err := txtar.ParseFile(record)
	if err != nil {
		return err
	}
	report, err := breaks(released, current)
	if err != nil {
		return err
	}
	if report != "" {
		return fmt.Errorf("the released API is broken:\n%s", report)
	}
	return nil
}
