// Package pattern is the wing that goes from a molecule to its peaks: the fine structure
// (fine, over layer and multinomial), one peak for each nucleon count (nominal), and
// what an instrument resolves (instrument). Each can keep to some clusters (cluster), and
// reaches those in a tail by a tilt (tilt). Package peaklist cuts merged peaks off.
package pattern
