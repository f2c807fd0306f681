// Package notation is the wing that reads a text into a molecule: formulas (formula),
// ions (adduct), and what has a prefix (sequence): peptides (proforma), nucleic acids (oligo),
// and SMILES, InChI and molfiles (structure). Package ranges reads
// the atoms that a search may use, and package series writes out counts that are letters.
// A text with two likely readings is refused.
package notation
