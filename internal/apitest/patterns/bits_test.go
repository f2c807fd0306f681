package patterns

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/topsum"
)

// resultsFileVariable makes the test binary write its results to a file, for the
// one that started it to compare.
const resultsFileVariable = "ISOPEAK_TEST_RESULTS"

// processorTolerance is how far profiles, centroids and scores may differ between
// processors.
const processorTolerance = 1e-9

// processorResults is what one processor computes, by the name of each case.
type processorResults struct {
	Digests map[string]string    // of what must have the same bits
	Values  map[string][]float64 // that must agree within processorTolerance
}

func TestSameBitsOnEveryProcessor(t *testing.T) {
	if path := os.Getenv(resultsFileVariable); path != "" {
		file := Must(os.Create(path))
		defer file.Close()
		if err := gob.NewEncoder(file).Encode(computeProcessorResults()); err != nil {
			t.Fatal(err)
		}
		return
	}
	here := computeProcessorResults()
	for name, features := range map[string]string{"no FMA": "cpu.fma=off", "no extensions": "cpu.all=off"} {
		t.Run(name, func(t *testing.T) {
			compareProcessors(t, here, runElsewhere(t, features, Must(os.Executable())))
		})
	}
	t.Run("arm64", func(t *testing.T) {
		if testing.Short() || runtime.GOARCH == "arm64" {
			t.Skip("it takes a build for another processor")
		}
		qemu, err := exec.LookPath("qemu-aarch64")
		if err != nil && os.Getenv("CI") == "" {
			t.Skip("it needs qemu-aarch64, from Debian's qemu-user")
		}
		if err != nil {
			t.Fatal(err)
		}
		program := filepath.Join(t.TempDir(), "arm64.test")
		goForARM64(t, "test", "-c", "-vet=off", "-o", program, ".")
		compareProcessors(t, here, runElsewhere(t, "", qemu, program))
	})
}

func goForARM64(t *testing.T, args ...string) string {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%.2000s", command, err, output)
	}
	return string(output)
}

// runElsewhere returns the results of a test binary, run with a GODEBUG setting.
func runElsewhere(t *testing.T, features, program string, args ...string) (results processorResults) {
	path := filepath.Join(t.TempDir(), "results")
	command := exec.Command(program, append(args, "-test.run=^TestSameBitsOnEveryProcessor$")...)
	command.Env = append(os.Environ(), "GODEBUG="+features, resultsFileVariable+"="+path)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	file := Must(os.Open(path))
	defer file.Close()
	if err := gob.NewDecoder(file).Decode(&results); err != nil {
		t.Fatal(err)
	}
	return results
}

func compareProcessors(t *testing.T, here, there processorResults) {
	var differing []string
	for name, digest := range here.Digests {
		if there.Digests[name] != digest {
			differing = append(differing, name)
		}
	}
	if len(differing) > 0 {
		t.Errorf("%d of %d results have other bits, such as %s", len(differing), len(here.Digests), slices.Min(differing))
	}
	worst := 0.0
	for name, values := range here.Values {
		if len(there.Values[name]) != len(values) {
			t.Errorf("%s has %d values, want %d", name, len(there.Values[name]), len(values))
			continue
		}
		gap := 0.0
		for i, value := range values {
			gap = max(gap, math.Abs(there.Values[name][i]-value))
		}
		if !(gap <= processorTolerance) {
			t.Errorf("%s differs by %.2g", name, gap)
		}
		worst = max(worst, gap)
	}
	t.Logf("%d digests compared; %d lists of values differ by at most %.2g", len(here.Digests), len(here.Values), worst)
}

func computeProcessorResults() processorResults {
	r := processorResults{map[string]string{}, map[string][]float64{}}
	for _, formula := range []string{
		Insulin, Albumin, Titin, "C1251H1932N657O628S18", "Xe50", "Sn20Xe20Nd20Dy20", "Hg300",
		"[13C:50%]1[15N:50%]6[2H:50%]4", "C5000000H4999999", "O100000", "peptide:PEPTIDEMK",
	} {
		for order := isopeak.ByProbability; order <= isopeak.Unordered; order++ {
			r.addExact(formula, Parse(formula), isopeak.Query{Top: 50, Order: order})
		}
	}
	r.addExact("many peaks", Parse(Insulin), isopeak.Query{Top: 10_000})
	r.addExact("past underflow", Parse("C200S3"), isopeak.Query{Cover: 1})
	r.addExact("ties", coins(60, func(i int) float64 { return 1 + float64(i)/128 }), isopeak.Query{Top: 40})

	// The inputs are made of whole numbers, so that they are the same everywhere too.
	random := rand.New(rand.NewPCG(12, 1))
	for range 250 {
		name, m := randomIon(random, 3000)
		r.addExact(name, m, randomCutOff(random))
	}
	for range 25 {
		name, m := randomIon(random, 200)
		r.addApproximate(name, m, isopeak.Instrument{
			Resolution: float64(int(1000) << random.IntN(9)),
			Analyzer:   isopeak.Analyzer(random.IntN(3)),
			Shape:      isopeak.Shape(random.IntN(2)),
		})
	}
	return r
}

// randomIon may have labels, an enriched table and a charge.
func randomIon(random *rand.Rand, maxCount int) (name string, m *isopeak.Molecule) {
	kinds := []string{"H", "N", "O", "S", "Cl", "Br", "B", "Li", "Fe", "Se", "Sn", "P", "[13C:99%]", "[18O:37%]", "D"}
	formula := fmt.Sprint("C", 1+random.IntN(maxCount))
	for range random.IntN(6) {
		formula += fmt.Sprint(kinds[random.IntN(len(kinds))], 1+random.IntN(maxCount)>>random.IntN(10))
	}
	var settings []string
	for _, isotope := range []string{"13C", "15N", "34S"} {
		if random.IntN(5) == 0 {
			settings = append(settings, fmt.Sprintf("%s=%d%%", isotope, random.IntN(101)))
		}
	}
	m = Must(Must(chem.NIST().WithAbundances(settings...)).Parse(formula))
	charge := random.IntN(8)
	if charge > 0 {
		m = Must(m.WithCharge(charge))
	}
	return fmt.Sprint(formula, settings, charge), m
}

func randomCutOff(random *rand.Rand) isopeak.Query {
	q := isopeak.Query{Order: isopeak.Order(random.IntN(4)), MaxPeaks: 5000}
	switch random.IntN(5) {
	case 0:
		q.Cover = float64(1+random.IntN(999)) / 1000
	case 1:
		q.Threshold = math.Ldexp(1, -random.IntN(30))
	case 2:
		q.MinProbability = math.Ldexp(1, -random.IntN(30))
	case 3:
		q.Top = 1 + random.IntN(100)
		q.Method = topsum.Method(random.IntN(int(topsum.BruteForce)))
	default:
		q.Top = 1 + random.IntN(1000)
	}
	return q
}

// addExact adds the masses, the fine structure and the nominal pattern.
func (r processorResults) addExact(name string, m *isopeak.Molecule, q isopeak.Query) {
	r.Digests["the masses of "+name] = fmt.Sprint(m.Monoisotopic(), m.Average(), m.Lightest())
	name = fmt.Sprintf("%s with %+v", name, q)
	r.Digests["the fine structure of "+name] = patternDigest(isopeak.Fine(m, q))
	q.LogProbability = true
	r.Digests["the nominal pattern of "+name] = patternDigest(isopeak.Nominal(m, q))
	q.Shift, q.Isotopes = true, true
	r.Digests["the isotopes of "+name] = patternDigest(isopeak.Fine(m, q))
}

func patternDigest(p *isopeak.Pattern, err error) string {
	if err != nil {
		return err.Error()
	}
	hash := sha256.New()
	for _, column := range [][]float64{p.MZ, p.Probability, p.LogProbability, p.AppendRelative(nil), {p.Covered}} {
		hash.Write(Must(binary.Append(nil, binary.LittleEndian, column)))
	}
	fmt.Fprint(hash, p.Shift, p.Isotopes)
	return string(hash.Sum(nil))
}

// addApproximate adds a profile, centroids and a score. Heights are fractions of the
// tallest, and m/z values of the average.
func (r processorResults) addApproximate(name string, m *isopeak.Molecule, in isopeak.Instrument) {
	name = fmt.Sprintf("%s on %+v", name, in)
	scaled := func(p *isopeak.Pattern) (values []float64) {
		for i, mz := range p.MZ {
			values = append(values, mz/m.Average(), p.Relative(i)/100)
		}
		return values
	}
	r.Values["the profile of "+name] = scaled(Must(isopeak.Profile(m, in, isopeak.Query{})))
	in.Shape = isopeak.Gaussian
	r.Values["the centroids of "+name] = scaled(Must(isopeak.Centroids(m, in, isopeak.Query{})))

	peaks := Must(isopeak.Nominal(m, isopeak.Query{}))
	spectrum := isopeak.Spectrum{MZ: peaks.MZ, Intensity: peaks.Probability, IsCentroided: true}
	fit := Must(isopeak.Match(spectrum, []*isopeak.Molecule{m}, isopeak.MatchOptions{Instrument: in}))[0]
	r.Values["the score of "+name] = []float64{fit.Score, fit.Cosine}
}

// The comparison above sees only the paths that its cases take. This reads the
// compiler's listing for arm64, which fuses a product and a sum wherever it may.
func TestExactCodeUsesOnlyPortableArithmetic(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a build for another processor")
	}
	var (
		approximate = regexp.MustCompile(`/instrument\.|/internal/(infer|measured)[/.]|/(match|find|mixture|correct|deconvolve)\.go$`) // what works back from a measurement
		instruction = regexp.MustCompile(`(?m)^\t0x\w+ \d+ \((.+):(\d+)\)\t(\w+)\t(.*)$`)
		fused       = regexp.MustCompile(`^FN?M(ADD|SUB)[SD]$`)
		unportable  = regexp.MustCompile(`(?i)^math\.(arch)?(exp|log|pow\(|a?sin|a?cos|a?tan|erf|l?gamma|cbrt|hypot)`)
	)
	listing := goForARM64(t, "build", "-gcflags=github.com/isopeak/isopeak/...=-S", "github.com/isopeak/isopeak")
	var function, functionFile string
	explicit := 0
	for _, match := range instruction.FindAllStringSubmatch(listing, -1) {
		file, line, operation, operands := match[1], match[2], match[3], match[4]
		switch {
		case operation == "TEXT":
			function, _, _ = strings.Cut(operands, "(SB)")
			functionFile = file
		case approximate.MatchString(function) || approximate.MatchString(functionFile):
		case operation == "CALL" && unportable.MatchString(operands):
			t.Errorf("%s calls %s; use package portable", function, operands)
		case fused.MatchString(operation) && strings.Contains(sourceLine(file, line), "math.FMA("):
			explicit++
		case fused.MatchString(operation):
			t.Errorf("%s:%s, in %s, fuses a product and a sum; write float64(x*y) + z", file, line, function)
		}
	}
	if explicit == 0 {
		t.Error("not even the math.FMA in a molecule's mass was found, so the listing was misread")
	}
}

func sourceLine(file, line string) string {
	return strings.Split(string(Must(os.ReadFile(file))), "\n")[Must(strconv.Atoi(line))-1]
}
