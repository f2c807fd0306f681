// Package infer is the wing that works backwards, from a measured spectrum to
// molecules. Package score says how well one pattern explains a spectrum. Package compose
// lists the compositions of a mass, prior says which look like real compounds, and identify
// finds the likeliest of them. Packages fit and tracer turn overlapping patterns into amounts, with nnls.
package infer
