// The NEON instructions that Go's assembler has no names for. Their operands are in Go's
// order, with the result last, and are registers' numbers. So a register that is given
// to one of these has two names: KEYS for V0, and KEYS_ for 0.

#define THREE_VECTORS(opcode, m, n, d) WORD $((opcode) | (m)<<16 | (n)<<5 | (d))

// On two float64. None is fused, so each result is rounded as Go's is.
#define VFADD(m, n, d) THREE_VECTORS(0x4E60D400, m, n, d) // d = n + m
#define VFSUB(m, n, d) THREE_VECTORS(0x4EE0D400, m, n, d) // d = n - m
#define VFMUL(m, n, d) THREE_VECTORS(0x6E60DC00, m, n, d) // d = n × m
#define VFMIN(m, n, d) THREE_VECTORS(0x4EE0F400, m, n, d) // d = min(n, m)
#define VFCMGT(m, n, d) THREE_VECTORS(0x6EE0E400, m, n, d) // d = all ones if n > m, or else 0

// On two uint64.
#define VUQSUB(m, n, d) THREE_VECTORS(0x6EE02C00, m, n, d) // d = n - m if n > m, or else 0
#define VCMHS(m, n, d) THREE_VECTORS(0x6EE03C00, m, n, d) // d = all ones if n ≥ m, or else 0

// SHRN by 4: sixteen bytes, each all ones or 0, become four bits each in the low half of d.
#define VNIBBLES(n, d) WORD $(0x0F0C8400 | (n)<<5 | (d))

// LDR Qd, [Xbase, Xindex, LSL #4]: element index of an array of 16-byte elements.
#define VLOAD_ELEMENT(base, index, d) WORD $(0x3CE07800 | (index)<<16 | (base)<<5 | (d))
