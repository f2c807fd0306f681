// Package infer is the wing that works backwards, from a measured spectrum to
// molecules. Package score says how well one pattern explains a spectrum. Package compose
// lists the compositions of a mass, prior says which look like real compounds, and identify
// finds the likeliest of them. Package fit turns overlapping patterns into amounts, and mixture
// makes those the shares of ions. Package tracer removes natural abundance from areas. Amounts come
// from nnls, and package label says which atoms an isotope may replace.
package infer
