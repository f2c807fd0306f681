// Package infer is the wing that works backwards, from a measured spectrum to
// molecules. Package score says how well one pattern explains a spectrum.
package infer
