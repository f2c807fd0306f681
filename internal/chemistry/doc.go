// Package chemistry is the wing of facts: isotope tables (element), atom counts with a
// charge (molecule), and the modifications of peptides (unimod).
package chemistry
