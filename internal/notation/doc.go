// Package notation is the wing that reads a text into a molecule: formulas (formula),
// ions (adduct), and peptides and nucleic acids (sequence, proforma). Package ranges reads
// the atoms that a search may use. A text with two likely readings is refused.
package notation
