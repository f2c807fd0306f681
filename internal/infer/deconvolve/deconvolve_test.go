package deconvolve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

// A simulation builds a spectrum from exact patterns, which the average ones know nothing of.
type simulation struct {
	isopeak.Spectrum
	random     *rand.Rand
	instrument isopeak.Instrument
	ppm        float64 // the spread of each m/z
}

func simulate(seed uint64, resolution, ppm float64) *simulation {
	return &simulation{random: rand.New(rand.NewPCG(seed, 1)), instrument: isopeak.Instrument{Resolution: resolution}, ppm: ppm}
}

func (s *simulation) addPeak(mz, height float64) {
	s.MZ = append(s.MZ, mz*(1+s.ppm*1e-6*s.random.NormFloat64()))
	s.Intensity = append(s.Intensity, height*math.Exp(0.05*s.random.NormFloat64()))
}

// add gives a molecule's centroids down to a height of 1, and returns its monoisotopic mass.
func (s *simulation) add(text string, height float64, charges ...int) float64 {
	for _, charge := range charges {
		p := Must(isopeak.Centroids(Must(Parse(text).WithCharge(charge)), s.instrument, isopeak.Query{Threshold: 1 / height}))
		for i, mz := range p.MZ {
			s.addPeak(mz, height*p.Relative(i)/100)
		}
	}
	return Parse(text).Monoisotopic()
}

func (s *simulation) addNoise(peaks int, low, high float64) {
	for range peaks {
		s.addPeak(low+(high-low)*s.random.Float64(), 1+s.random.ExpFloat64())
	}
}

// merged joins the centroids that lie within a width, as an instrument would.
func (s *simulation) merged() isopeak.Spectrum {
	order := make([]int, len(s.MZ))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, s.MZ[a]-s.MZ[b])) })
	var merged isopeak.Spectrum
	for _, i := range order {
		if last := len(merged.MZ) - 1; last >= 0 && s.MZ[i]-merged.MZ[last] < s.instrument.FWHM(s.MZ[i]) {
			merged.Intensity[last] += s.Intensity[i]
			merged.MZ[last] += (s.MZ[i] - merged.MZ[last]) * s.Intensity[i] / merged.Intensity[last]
			continue
		}
		merged.MZ, merged.Intensity = append(merged.MZ, s.MZ[i]), append(merged.Intensity, s.Intensity[i])
	}
	return merged
}

// profile draws the centroids on a grid, over a noisy baseline.
func (s *simulation) profile(low, high float64) (p isopeak.Spectrum) {
	for mz := low; mz < high; mz += s.instrument.FWHM(mz) / 6 {
		p.MZ, p.Intensity = append(p.MZ, mz), append(p.Intensity, 2+0.3*s.random.NormFloat64())
	}
	for i, mz := range s.MZ {
		sigma := s.instrument.FWHM(mz) / 2.355
		from, _ := slices.BinarySearch(p.MZ, mz-5*sigma)
		for k := from; k < len(p.MZ) && p.MZ[k] < mz+5*sigma; k++ {
			p.Intensity[k] += s.Intensity[i] * math.Exp(-math.Pow((p.MZ[k]-mz)/sigma, 2)/2)
		}
	}
	return p
}

func charges(sign, from, to int) (all []int) {
	for z := from; z <= to; z++ {
		all = append(all, sign*z)
	}
	return all
}

func summary(masses []isopeak.NeutralMass) (text string) {
	for _, m := range masses {
		text += fmt.Sprintf("\n%.4f %.2f z%v score %.1f lead %.1f %s", m.Monoisotopic, m.Average, m.Charges, m.Score, m.Lead, m.Halogens)
	}
	return text
}

// holdsJust fails unless the rows that score 3 are the wanted masses, each within some ppm.
func holdsJust(t *testing.T, s isopeak.Spectrum, o isopeak.DeconvolveOptions, ppm float64, want ...float64) []isopeak.NeutralMass {
	t.Helper()
	all := Must(isopeak.Deconvolve(s, o))
	isWanted := func(m isopeak.NeutralMass, mass float64) bool {
		if math.IsNaN(m.Monoisotopic) {
			return math.Abs(m.Average/mass-1) < ppm*1e-6
		}
		return math.Abs(m.Monoisotopic/mass-1) < ppm*1e-6
	}
	var found []isopeak.NeutralMass
	for _, mass := range want {
		if i := slices.IndexFunc(all, func(m isopeak.NeutralMass) bool { return isWanted(m, mass) }); i >= 0 {
			found = append(found, all[i])
			all = slices.Delete(all, i, i+1)
		}
	}
	if others := slices.DeleteFunc(all, func(m isopeak.NeutralMass) bool { return m.Score < 3 }); len(found) < len(want) || len(others) > 0 {
		t.Errorf("want %.4f, and got%s\nand beside those%s", want, summary(found), summary(others))
		return nil
	}
	return found
}

const (
	ubiquitin = "C378H629N105O118S"
	myoglobin = "C769H1212N210O218S2"
)

func TestEachMassIsGivenOnce(t *testing.T) {
	for _, sign := range []int{1, -1} {
		for _, resolution := range []float64{60e3, 400e3} {
			s := simulate(1, resolution, 1)
			want := []float64{
				s.add(ubiquitin, 500, charges(sign, 6, 12)...), s.add(myoglobin, 200, charges(sign, 12, 22)...),
				s.add("peptide:DRVYIHPF", 3000, charges(sign, 1, 3)...), s.add("C5H11NO2S", 2000, sign), s.add("C42H82NO8P", 1000, sign),
			}
			s.addNoise(400, 100, 1800)
			if found := holdsJust(t, s.merged(), isopeak.DeconvolveOptions{Polarity: sign}, 3, want...); found != nil {
				if m := found[0]; !slices.Equal(m.Charges, charges(1, 6, 12)) || math.Abs(m.Average-Parse(ubiquitin).Average()) > 0.3 {
					t.Errorf("ubiquitin: %s", summary(found[:1]))
				}
			}
		}
	}
}

func TestAProfileGivesWhatItsCentroidsDo(t *testing.T) {
	s := simulate(2, 40e3, 0.5)
	want := []float64{s.add(ubiquitin, 300, 8, 9, 10, 11), s.add("peptide:LVNELTEFAKTCVADESHAG", 200, 2), s.add("C42H82NO8P", 500, 1)}
	holdsJust(t, s.profile(750, 1100), isopeak.DeconvolveOptions{}, 4, want...)
	holdsJust(t, s.merged(), isopeak.DeconvolveOptions{}, 4, want...)
}

func TestOtherPolymers(t *testing.T) {
	for kind, text := range map[string]string{
		"dna": "dna:GCGTTTGCTCTTCTTCTTGCGAAGT", "rna": "rna:UUCAAGUAAUCCAGGAUAGGCU", "glycan": "C112H182N8O82",
	} {
		s := simulate(3, 60e3, 1.5)
		mass := s.add(text, 400, charges(-1, 3, 8)...)
		s.addNoise(300, 300, 2700)
		holdsJust(t, s.merged(), isopeak.DeconvolveOptions{Averagine: kind, Charges: charges(-1, 1, 12)}, 3, mass)
	}
}

func TestHalogensMakeOneMass(t *testing.T) {
	for _, carbons := range []string{"C12H10O2", "C24H28N2O4"} {
		for _, halogens := range []string{"", "Cl", "Cl2", "Cl3", "Cl4", "Cl5", "Cl6", "Br", "Br2", "Br3", "Br4", "BrCl"} {
			for _, charge := range []int{1, -1, -2} {
				for _, resolution := range []float64{25e3, 150e3} {
					s := simulate(4, resolution, 1)
					mass := s.add(carbons+halogens, 1000, charge)
					s.addNoise(100, 50, 900)
					if found := holdsJust(t, s.merged(), isopeak.DeconvolveOptions{Polarity: charge}, 6, mass); found != nil && found[0].Halogens != halogens {
						t.Errorf("%s%s at a charge of %d: %s", carbons, halogens, charge, summary(found))
					}
				}
			}
		}
	}
}

func TestSiloxanesAndSulfurAreNoChlorine(t *testing.T) {
	for _, formula := range []string{"C12H36O6Si6", "C16H48O8Si8", "C6H12N2S4", "C10H18N4O4S3"} {
		s := simulate(5, 30e3, 1)
		mass := s.add(formula, 1000, 1)
		if found := holdsJust(t, s.merged(), isopeak.DeconvolveOptions{}, 5, mass); found != nil && found[0].Halogens != "" {
			t.Errorf("%s: %s", formula, summary(found))
		}
	}
}

func TestOverlappingClustersShareTheirPeaks(t *testing.T) {
	for name, pair := range map[string]struct {
		first, second             string
		firstCharge, secondCharge int
	}{
		"a double bond more": {"C42H80NO8P", "C42H82NO8P", 1, 1},
		"a dimer":            {"C50H71N13O12", "C100H142N26O24", 1, 2},
		"two charges":        {"C50H71N13O12", "C71H106N19O19", 2, 3},
		"interleaved":        {"C62H89N17O14", "C60H95N17O16", 2, 2},
	} {
		s := simulate(6, 30e3, 1)
		want := []float64{s.add(pair.first, 1000, pair.firstCharge), s.add(pair.second, 600, pair.secondCharge)}
		t.Run(name, func(t *testing.T) {
			spectrum := s.merged()
			given, total := 0.0, 0.0
			for _, m := range holdsJust(t, spectrum, isopeak.DeconvolveOptions{}, 8, want...) {
				given += m.Intensity
			}
			for _, height := range spectrum.Intensity {
				total += height
			}
			if given > total*(1+1e-9) || given < 0.9*total {
				t.Errorf("the masses have %v of %v", given, total)
			}
		})
	}
}

func TestADeamidatedPairIsTwoMasses(t *testing.T) {
	for _, resolution := range []float64{25e3, 200e3} {
		for _, charge := range []int{1, 2, -2} {
			for _, height := range []float64{500, 1000, 2500} {
				s := simulate(7, resolution, 1)
				want := []float64{s.add("peptide:VSNGAPEFLK", 1000, charge), s.add("peptide:VSDGAPEFLK", height, charge)}
				s.addNoise(50, 300, 1200)
				t.Run(fmt.Sprint(resolution, charge, height), func(t *testing.T) {
					holdsJust(t, s.merged(), isopeak.DeconvolveOptions{Polarity: charge}, 10, want...)
				})
			}
		}
	}
}

func TestUnitMass(t *testing.T) {
	s := simulate(8, 0, 60)
	s.instrument = isopeak.Instrument{Width: 0.5}
	want := []float64{s.add("C33H40N2O9", 1000, 1), s.add("C14H11Cl2NO2", 800, 1), s.add("C20H25N3O", 500, 1)}
	holdsJust(t, s.profile(250, 650), isopeak.DeconvolveOptions{}, 400, want...)
	centroids := s.merged()
	for i, mz := range centroids.MZ {
		centroids.MZ[i] = math.Round(10*mz) / 10
	}
	holdsJust(t, centroids, isopeak.DeconvolveOptions{}, 400, want...)
}

func TestUnresolvedChargesGiveTheAverageMass(t *testing.T) {
	for _, c := range []struct {
		mass, resolution float64
		from, to, sign   int
	}{
		{16951, 1500, 10, 24, 1}, {29024, 4000, 9, 12, 1}, {66430, 5000, 35, 60, 1}, {148e3, 3000, 22, 28, 1},
		{801e3, 1500, 64, 74, 1}, {1e6, 2500, 88, 100, 1}, {12e3, 1200, 8, 16, -1},
	} {
		s := simulate(9, c.resolution, 3)
		for z := c.from; z <= c.to; z++ {
			middle := float64(2*z-c.from-c.to) / float64(c.to-c.from)
			for mass, height := range []float64{300, 120} {
				s.addPeak(c.mass*(1+0.004*float64(mass))/float64(z)+1.00728*float64(c.sign), height*math.Exp(-2*middle*middle))
			}
		}
		o := isopeak.DeconvolveOptions{Polarity: c.sign}
		t.Run(fmt.Sprint(c.mass), func(t *testing.T) {
			for _, spectrum := range []isopeak.Spectrum{s.profile(0.9*c.mass/float64(c.to), 1.1*c.mass/float64(c.from)), s.merged()} {
				if found := holdsJust(t, spectrum, o, 30, c.mass, 1.004*c.mass); found != nil && !math.IsNaN(found[0].Monoisotopic) {
					t.Error(summary(found))
				}
			}
		})
	}
}

func TestOneSpectrumHoldsBothKinds(t *testing.T) {
	s := simulate(10, 300e3, 1)
	peptide := s.add("peptide:DRVYIHPF", 400, 1)
	s.add("averagine:66430", 30, charges(1, 45, 66)...)
	s.instrument.Resolution = 12e3
	holdsJust(t, s.profile(950, 1550), isopeak.DeconvolveOptions{}, 20, peptide, Parse("averagine:66430").Average())
}

func TestNoiseGivesFewRows(t *testing.T) {
	rows := 0
	for seed := range uint64(10) {
		s := simulate(seed, 60e3, 0)
		s.addNoise(1000, 300, 1500)
		rows += len(Must(isopeak.Deconvolve(s.merged(), isopeak.DeconvolveOptions{})))
	}
	if rows > 30 {
		t.Errorf("%d rows in 10,000 peaks", rows)
	}
}

func TestTheScaleOfTheHeightsDoesNotMatter(t *testing.T) {
	s := simulate(11, 60e3, 2)
	s.add(ubiquitin, 50, 7, 8, 9)
	s.add("C14H11Cl2NO2", 100, 1)
	s.addNoise(2000, 250, 1300)
	want := Must(isopeak.Deconvolve(s.merged(), isopeak.DeconvolveOptions{}))
	for _, scale := range []float64{1e-9, 1e12} {
		scaled := s.merged()
		for i := range scaled.Intensity {
			scaled.Intensity[i] *= scale
		}
		if got := Must(isopeak.Deconvolve(scaled, isopeak.DeconvolveOptions{})); summary(got) != summary(want) {
			t.Errorf("times %v:%s\nwant%s", scale, summary(got), summary(want))
		}
	}
}

// Proteins of random composition stray from the average one, so some monoisotopic peaks must be missed.
func TestALeadOfOneIsSeldomWrong(t *testing.T) {
	leads, right := 0, 0
	for seed := range uint64(120) {
		s := simulate(seed, 100e3, 1)
		sequence := make([]byte, 20+2*seed)
		for i := range sequence {
			const byAbundance = "AAAACDDDEEEFFGGGGHIIIKKKLLLLLMNNPPQQRRRSSSTTTVVVWYY"
			sequence[i] = byAbundance[s.random.IntN(len(byAbundance))]
		}
		charge := 2 + len(sequence)/10
		mass := s.add("peptide:"+string(sequence), 30, charge, charge+1)
		if m := Must(isopeak.Deconvolve(s.merged(), isopeak.DeconvolveOptions{}))[0]; m.Lead >= 1 {
			leads++
			if math.Abs(m.Monoisotopic-mass) < 0.3 {
				right++
			}
		}
	}
	if leads < 60 || right*100 < leads*95 {
		t.Errorf("%d of %d leads are right", right, leads)
	}
}

func TestARunGivesARowForEachElution(t *testing.T) {
	runtime.LockOSThread() // as a caller from C has it
	defer runtime.UnlockOSThread()
	const peptide = "peptide:HLVDEPQNLIK"
	apexes := []float64{40, 62, 150}
	for _, sign := range []int{1, -1} {
		run := func(yield func(isopeak.Spectrum, error) bool) {
			for seconds := range uint64(200) {
				s, height := simulate(seconds, 60e3, 1), 0.0
				for i, apex := range apexes {
					height += 2000 / float64(1+i) * math.Exp(-math.Pow((float64(seconds)-apex)/4, 2)/2)
				}
				if height > 2 && seconds != 43 { // one scan has lost it
					s.add(peptide, height, 2*sign, 3*sign)
				}
				s.addNoise(200, 300, 1000)
				scan := s.merged()
				scan.RT, scan.ID, scan.Polarity = float64(seconds), fmt.Sprint(seconds), sign
				if !yield(scan, nil) {
					return
				}
			}
		}
		rows := Must(isopeak.DeconvolveRun(run, isopeak.DeconvolveOptions{Threads: 3}))
		if len(rows) < len(apexes) || len(rows) > len(apexes)+1 {
			t.Fatal(summary(rows))
		}
		for i, apex := range apexes {
			m := rows[i]
			if math.Abs(m.Monoisotopic-Parse(peptide).Monoisotopic()) > 0.002 || math.Abs(m.RT-apex) > 2 || m.RTStart > apex-7 || m.RTEnd < apex+7 || len(m.Charges) != 2 {
				t.Errorf("at %v s: %+v", apex, m)
			}
		}
		if alone := Must(isopeak.DeconvolveRun(run, isopeak.DeconvolveOptions{Threads: 1})); summary(alone) != summary(rows) {
			t.Error("one thread gives other rows")
		}
	}
}
