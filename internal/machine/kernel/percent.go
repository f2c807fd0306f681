package kernel

// Percents writes each part ÷ whole × 100.
func Percents(dst, parts []float64, whole float64) {
	done := 0
	if Active >= AVX2 {
		const lanes = 4
		done = len(parts) / lanes * lanes
		percentsAVX2(dst, parts[:done], whole, 100)
	}
	for i := done; i < len(parts); i++ {
		dst[i] = float64(parts[i] / whole * 100)
	}
}
