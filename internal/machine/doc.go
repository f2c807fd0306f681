// Package machine is the wing that is about the computer: vector loops (kernel), reused
// memory (scratch), ordered parallel work (pipeline), stopping (stop), arithmetic with
// the same bits on every processor (portable), and float formatting (floatfmt).
package machine
