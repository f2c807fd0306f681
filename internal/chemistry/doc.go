// Package chemistry is the wing of facts: isotope tables (element), atom counts with a
// charge (molecule), the modifications of peptides (unimod), and the average molecule
// of a mass (averagine).
package chemistry
