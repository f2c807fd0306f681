// Package sums is the wing that selects the best sums of lists, and knows no chemistry:
// the pairs of two sorted lists (staircase), trees of those (selection), and the sort
// that both use (bucketsort).
package sums
