package floatfmt

import (
	"flag"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

func checkAppend(t *testing.T, x float64) {
	style := byte('f')
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e21) {
		style = 'e'
	}
	want := "x" + strconv.FormatFloat(x, style, -1, 64)
	if got := string(Append([]byte("x"), x)); got != want {
		t.Fatalf("%b: got %s, want %s", x, got, want)
	}
	var b Block
	b.Fill([]float64{1, x})
	if got := textOf(&b, 1); len(got) > 0 && string(got) != want[1:] {
		t.Fatalf("%b: a block gives %s, want %s", x, got, want)
	}
}

var rounds = flag.Int("rounds", 3000, "blocks of random values to check")

func TestBlocksOfEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var b Block
	for round := range *rounds {
		values, left := make([]float64, round%(BlockSize+1)), 0
		for i := range values {
			values[i] = math.Ldexp(1+random.Float64(), random.IntN(148)-126)
		}
		b.Fill(values)
		for i, x := range values {
			if got := textOf(&b, i); len(got) == 0 {
				left++
			} else if want := Append(nil, x); string(got) != string(want) || !readsAs(got, x) {
				t.Fatalf("%b: got %s, want %s", x, got, want)
			}
		}
		if kernel.Active == kernel.AVX512 && left > 2 {
			t.Fatalf("%d of %d values are left", left, len(values))
		}
	}
}

func textOf(b *Block, i int) []byte {
	var text [Room]byte
	return text[:b.Put(&text, uint(i))]
}

func readsAs(text []byte, x float64) bool {
	y, _ := strconv.ParseFloat(string(text), 64)
	return x == y
}

func TestAppendIsStrconvs(t *testing.T) {
	around := func(x float64) {
		for _, y := range []float64{x, -x, math.Nextafter(x, 0), math.Nextafter(x, 1e300)} {
			checkAppend(t, y)
		}
	}
	for n := -140; n < 80; n++ {
		around(math.Ldexp(1, n))
		around(math.Pow10(n))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		around(math.Ldexp(1+random.Float64(), random.IntN(160)-132))
		// Few bits make ties, and few digits make trailing zeros.
		around(math.Ldexp(float64(random.Uint64()>>(11+random.IntN(53))), -random.IntN(70)))
		short, _ := strconv.ParseFloat(strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)+"e-"+strconv.Itoa(random.IntN(50)), 64)
		around(short)
	}
}

func FuzzAppend(f *testing.F) {
	f.Add(195.08765)
	f.Fuzz(checkAppend)
}

func BenchmarkAppend(b *testing.B) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, 1<<14)
	for i := range values {
		values[i] = random.Float64() * []float64{1e4, 1e-7, 0.1}[i%3]
	}
	for name, write := range map[string]func([]byte, float64) []byte{
		"ours": Append, "strconv": func(dst []byte, x float64) []byte { return strconv.AppendFloat(dst, x, 'g', -1, 64) },
	} {
		b.Run(name, func(b *testing.B) {
			var text []byte
			for i := 0; b.Loop(); i++ {
				text = write(text[:0], values[i%len(values)])
			}
		})
	}
}
