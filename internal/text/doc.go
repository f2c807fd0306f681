// Package text is the wing for what people type and are told: errors that point into a
// text and the folding of pasted characters (syntax), numbers (number), errors with a code
// (fault), and notes and warnings (remark).
package text
