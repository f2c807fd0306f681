// Package write is the wing that writes results: tables (tabular, parquetfile), the
// points of a picture (thin) and its drawing (figure), and files that appear whole or
// not at all (outfile). It knows no chemistry.
package write
