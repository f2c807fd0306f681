package portable

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const precision = 200 // bits

func exact(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// bigExpm1 sums Taylor's series at a small fraction of x, and doubles its way back
// by e**2x - 1 = (e**x - 1)(e**x + 1).
func bigExpm1(x *big.Float) *big.Float {
	const halvings = 20
	small := exact(0).SetMantExp(x, -halvings)
	sum, term := exact(0), exact(1)
	for n := 1.0; n < 16; n++ {
		term.Mul(term, small).Quo(term, exact(n))
		sum.Add(sum, term)
	}
	for range halvings {
		sum.Mul(sum, exact(0).Add(sum, exact(2)))
	}
	return sum
}

func bigExp(x float64) *big.Float {
	power := bigExpm1(exact(math.Abs(x)))
	power.Add(power, exact(1))
	if x < 0 {
		return power.Quo(exact(1), power)
	}
	return power
}

// ulps measures a gap in units of the last place of a value.
func ulps(gap *big.Float, value float64) float64 {
	value = math.Abs(value)
	units, _ := gap.Quo(gap, exact(value-math.Nextafter(value, 0))).Float64()
	return math.Abs(units)
}

// A logarithm y of x is off by (e**y - x) / x, to first order.
func logError(x float64) float64 {
	y := Log(x)
	gap := bigExp(y)
	return ulps(gap.Sub(gap, exact(x)).Quo(gap, exact(x)), y)
}

func log1pError(x float64) float64 {
	y := Log1p(x)
	gap := bigExpm1(exact(y))
	return ulps(gap.Sub(gap, exact(x)).Quo(gap, exact(0).Add(exact(1), exact(x))), y)
}

func expError(x float64) float64 {
	y := Exp(x)
	gap := bigExp(x)
	return ulps(gap.Sub(gap, exact(y)), y)
}

func TestWithinOneUnitInTheLastPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) func() float64 {
		return func() float64 { return low + (high-low)*random.Float64() }
	}
	scaled := func(sign float64, low, high int) func() float64 {
		return func() float64 { return sign * math.Ldexp(1+random.Float64(), low+random.IntN(high-low)) }
	}
	for _, c := range []struct {
		name    string
		errorAt func(float64) float64
		draw    func() float64
	}{
		{"Exp", expError, between(-745, 709.78)},
		{"Exp near 0", expError, between(-1, 1)},
		{"Exp of tiny numbers", expError, scaled(-1, -70, 0)},
		{"Exp near underflow", expError, between(-745, -705)},
		{"Exp near overflow", expError, between(708, 709.78)},
		{"Log", logError, scaled(1, -1022, 1024)},
		{"Log of subnormals", logError, scaled(1, -1074, -1022)},
		{"Log near 1", logError, between(0.5, 2)},
		{"Log very near 1", logError, between(1-1e-9, 1+1e-9)},
		{"Log1p", log1pError, between(-1, 2)},
		{"Log1p above 0", log1pError, scaled(1, -80, 80)},
		{"Log1p below 0", log1pError, scaled(-1, -80, 0)},
	} {
		worst := 0.0
		for range 1000 {
			x := c.draw()
			off := c.errorAt(x)
			if !(off < 1) {
				t.Fatalf("%s: at %v it is off by %.3f units", c.name, x, off)
			}
			worst = max(worst, off)
		}
		t.Logf("%s: at worst %.3f units", c.name, worst)
	}
}

func TestSpecialCases(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for i, c := range []struct{ got, want float64 }{
		{Exp(0), 1}, {Exp(inf), inf}, {Exp(709.79), inf}, {Exp(-inf), 0}, {Exp(-745.2), 0}, {Exp(-745.1), 5e-324}, {Exp(nan), nan},
		{Log(1), 0}, {Log(2), math.Ln2}, {Log(0), -inf}, {Log(inf), inf}, {Log(-1), nan}, {Log(nan), nan},
		{Log1p(minusZero), minusZero}, {Log1p(5e-324), 5e-324}, {Log1p(-1), -inf}, {Log1p(inf), inf}, {Log1p(-2), nan}, {Log1p(nan), nan},
		{Pow(0, 0), 1}, {Pow(0, 2), 0}, {Pow(0, -2), inf}, {Pow(1, 7), 1}, {Pow(inf, 0.5), inf},
	} {
		if math.Float64bits(c.got) != math.Float64bits(c.want) && !(math.IsNaN(c.got) && math.IsNaN(c.want)) {
			t.Errorf("case %d is %v, want %v", i, c.got, c.want)
		}
	}
}

func TestPowKeepsItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		x, n := 100*random.Float64(), 1+random.IntN(50)
		gap := exact(1)
		for range n {
			gap.Mul(gap, exact(x))
		}
		got := Pow(x, float64(n))
		if off := ulps(gap.Sub(gap, exact(got)), got); off > 1+3*math.Abs(float64(n)*math.Log(x)) {
			t.Fatalf("Pow(%v, %d) is off by %.1f units", x, n, off)
		}
	}
}

func BenchmarkAgainstMath(b *testing.B) {
	for _, c := range []struct {
		name string
		f    func(float64) float64
	}{
		{"Exp", Exp}, {"math.Exp", math.Exp}, {"Log", Log}, {"math.Log", math.Log}, {"Log1p", Log1p}, {"math.Log1p", math.Log1p},
	} {
		b.Run(c.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				c.f(0.01 * float64(1+i&255))
			}
		})
	}
}
