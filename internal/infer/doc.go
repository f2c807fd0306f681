// Package infer is the wing that works backwards, from a measured spectrum to molecules.
//
//   - score says how well one pattern explains a spectrum, and run follows ions through a run.
//   - compose lists the compositions of a mass, prior says which look like real compounds, and
//     identify finds the likeliest of them.
//   - fit turns overlapping patterns into amounts, with nnls, and mixture makes those the shares of ions.
//   - label says which atoms an isotope may replace, and tracer removes natural abundance from areas.
package infer
