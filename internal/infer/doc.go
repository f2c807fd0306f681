// Package infer is the wing that works backwards, from a measured spectrum to molecules.
//
//   - score says how well one pattern explains a spectrum, run follows ions through a run,
//     and verdict puts a score into a word.
//   - deconvolve finds the neutral masses of a spectrum or a run, with no formula to go by.
//   - compose lists the compositions of a mass, prior says which look like real compounds, and
//     identify finds the likeliest of them.
//   - fit turns overlapping patterns into amounts, with nnls, and mixture makes those the shares of ions.
//   - label says which atoms an isotope may replace, and tracer removes natural abundance from areas.
package infer
