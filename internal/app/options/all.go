package options

import (
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/averagine"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/topsum"
)

var pointKinds = []string{"centroid", "profile"}

// All lists the options, in the order of the help.
var All = []Option{
	{Name: "top", Short: "k", Scope: Peaks, Usage: "at most `K` peaks, the tallest (1e6 is valid)",
		set: func(o *Options, text string) error { return setCount(&o.Query.Top, text) }},
	{Name: "top", Short: "k", Scope: Finding, Usage: "the `K` likeliest formulas (default 10)",
		set: func(o *Options, text string) error { return setCount(&o.Query.Top, text) }},
	{Name: "polarity", Scope: Deconvolving, Usage: "the ions' `SIGN`: positive or negative (default: the file's, or else positive)", Choices: polarities, set: (*Options).setPolarity},
	choice("averagine", "the `KIND` of molecule: peptide (the default, also for small molecules), rna, dna or glycan", Deconvolving,
		averagine.Names(), func(o *Options, i int) { o.Averagine = averagine.Names()[i] }),
	{Name: "min-score", Scope: Deconvolving, Usage: "only masses with a score of at least `S` (the default keeps chance rows to a few in a hundred)", set: (*Options).setMinScore},
	{Name: "top", Short: "k", Scope: Deconvolving, Usage: "only the `K` most intense masses",
		set: func(o *Options, text string) error { return setCount(&o.Query.Top, text) }},
	{Name: "atoms", Scope: Finding, Usage: "the `SYMBOLS` that a formula may have, each perhaps with a count or a range, as in \"C0-40 H N0-5 O Pd1 [13C]0-6\" (default " + isopeak.DefaultAtoms + ")",
		set: func(o *Options, text string) error {
			o.Atoms = strings.TrimSpace(o.Atoms + " " + text)
			return nil
		}},
	toggle("all", "every composition within --ppm, in no order, with no chemical rule and no top", Finding, func(o *Options) *bool { return &o.All }),
	toggle("by-molecule", "one row for each molecule, over all its ions", Pooling, func(o *Options) *bool { return &o.ByMolecule }),
	toggle("peaks", "one row for each expected peak, with what was measured there", Confirming, func(o *Options) *bool { return &o.EachPeak }),
	toggle("hrms", "in place of the table, the line for a paper", Confirming, func(o *Options) *bool { return &o.HRMS }),
	{Name: "label", Scope: Fitting, Usage: "fit one molecule with 0 to n of this `ISOTOPE`, as in 2H", set: (*Options).setLabel},
	{Name: "sites", Scope: Fitting, Usage: "`N` atoms can carry the label, or a peptide's backbone amides with \"amides\"; all species from 0 up then count", set: (*Options).setSites},
	{Name: "min-labels", Scope: Fitting, Usage: "species with fewer than `N` labels are background (default: from the spectrum)", set: (*Options).setMinLabels},
	{Name: "tracer", Scope: Correcting, Usage: "the `ISOTOPE` that was fed, as in 13C; repeatable, for two", set: (*Options).addTracers},
	{Name: "purity", Scope: Correcting, Usage: "the tracer's share `P` at a labelled position, one for each tracer (default 1)", set: (*Options).addPurities},
	toggle("keep-natural", "leave in the tracer's natural abundance at unlabelled positions, as IsoCor does by default", Correcting, func(o *Options) *bool { return &o.KeepNatural }),
	toggle("wide", "write one column for each sample, holding fraction", Correcting, func(o *Options) *bool { return &o.Wide }),
	{Name: "cover", Scope: Peaks, Usage: "the fewest peaks whose probabilities add up to `P` (0.999 or 99.9%)",
		set: (*Options).setCover},
	{Name: "threshold", Scope: Peaks, Usage: "peaks at least `T` times the tallest (1e-4 or 0.01%)",
		set: func(o *Options, text string) error { return o.setFloor(&o.Query.Threshold, text) }},
	{Name: "min-probability", Scope: Peaks, Usage: "peaks of probability at least `P`",
		set: func(o *Options, text string) error { return o.setFloor(&o.Query.MinProbability, text) }},
	{Name: "shift", Scope: Peaks, Usage: "only the isotopologues `N` nucleons above the monoisotopic peak, or LOW..HIGH; cut-offs apply within them",
		set: (*Options).setShift},
	choice("sort", "the `ORDER` of the peaks: probability, mz or none (default: probability, or mz for merged views)", Peaks,
		[]string{"probability", "mz", "none"}, func(o *Options, i int) { o.Query.Order = isopeak.ByProbability + isopeak.Order(i) }),
	{Name: "adduct", Scope: Ions, Usage: "the `ION`, such as [M+H]+; repeatable",
		set: func(o *Options, text string) (err error) {
			o.Ions, err = AppendAdducts(o.Ions, text)
			return err
		}},
	{Name: "charge", Short: "z", Scope: Ions, Usage: "gain or lose `Z` protons; takes lists and ranges, as in 2,3 or 10..20", set: (*Options).addCharges},
	{Name: "charge", Short: "z", Scope: Deconvolving, Usage: "try only the charges `Z`, as in 1..8 or 2,3; negative ones set the polarity (default: all that the spectrum can show)", set: (*Options).addCharges},
	{Name: "series", Scope: Series, Usage: "a molecule for each value in `LETTER=VALUES`, as n=2..8 for CF3(CF2)nCOOH or C{n}H{2n+2}; adds the letter's column; repeatable",
		set: func(o *Options, text string) (err error) {
			o.Series, err = o.Series.Append(text)
			return err
		}},
	{Name: "precursor", Scope: Peaks, Usage: "the molecule is a fragment of this `MOLECULE`, which holds all its ion's atoms",
		set: func(o *Options, text string) error {
			o.Precursor = text
			return nil
		}},
	{Name: "isolate", Scope: Peaks, Usage: "the precursor's `SHIFTS` that were isolated, as in 0,1 or 0..2", set: (*Options).addIsolated},
	{Name: "abundance", Scope: Abundances, Usage: "set an isotope's `SHARE` of its element, as in 13C=0.5; repeatable",
		set: func(o *Options, text string) error {
			o.Abundances = append(o.Abundances, strings.Split(text, ",")...)
			return nil
		}},
	{Name: "define", Scope: Abundances, Usage: "name a ligand or a group by `NAME=FORMULA`, as in nacnac=C29H41N2; repeatable",
		set: func(o *Options, text string) error {
			o.Definitions = append(o.Definitions, text)
			return nil
		}},
	toggle("nominal", "one peak for each nucleon count, at its mean m/z", Peaks, func(o *Options) *bool { return &o.Nominal }),
	toggle("nominal", "each area is a whole nominal peak", Correcting, func(o *Options) *bool { return &o.Nominal }),
	{Name: "resolution", Scope: Resolving, Usage: "peaks merge at resolving power `R[@MZ]`, which is m/z ÷ FWHM (60k is valid)", set: (*Options).setResolution},
	choice("analyzer", "the analyzer's `TYPE`: tof (R is constant; the default), orbitrap (R falls as √m/z) or fticr (as m/z), from @MZ or 200", Resolving,
		[]string{"tof", "orbitrap", "fticr"}, func(o *Options, i int) { o.Instrument.Analyzer = isopeak.Analyzer(i) }),
	{Name: "fwhm", Scope: Resolving, Usage: "in place of --resolution, peaks of one `WIDTH` in m/z, as on a quadrupole or an ion trap",
		set: func(o *Options, text string) error { return setPositive(&o.Instrument.Width, text) }},
	toggle("profile", "with a resolution, the curve itself", Peaks, func(o *Options) *bool { return &o.Profile }),
	{Name: "step", Scope: Peaks, Usage: "a profile's points lie every `D` (default FWHM ÷ 10)",
		set: func(o *Options, text string) error { return setPositive(&o.Instrument.Step, text) }},
	choice("shape", "a profile's `SHAPE`: gaussian (the default) or lorentzian", Peaks,
		[]string{"gaussian", "lorentzian"}, func(o *Options, i int) { o.Instrument.Shape = isopeak.Shape(i) }),
	{Name: "bin", Scope: Peaks, Usage: "add the peaks up in bins of `WIDTH`; 0 merges equal masses (default cut-off: --cover 0.9999)",
		set: (*Options).setBin},
	{Name: "ions", Scope: Peaks, Usage: "draw `N` ions at random from the peaks, into a column count",
		set: func(o *Options, text string) error { return setCount(&o.Query.Ions, text) }},
	{Name: "seed", Scope: Peaks, Usage: "the whole number `S` that --ions draws by (default 0)",
		set: (*Options).setSeed},
	{Name: "scan", Scope: Matching, Usage: "the spectrum with this scan number, title or `ID`",
		set: func(o *Options, text string) error {
			o.Pick.Scan = text
			return nil
		}},
	{Name: "rt", Scope: Matching, Usage: "the spectrum of level 1 nearest a `TIME` such as 90s, or the mean of those in a range such as 1.5..2min", set: (*Options).setRT},
	choice("points", "the `KIND` of the spectrum's points: centroid or profile (default: as the file says, or as they look)", Matching,
		pointKinds, func(o *Options, i int) { o.Points = pointKinds[i] }),
	{Name: "ppm", Scope: Matching, Usage: "find the tallest peak only within `E` parts per million of its m/z (default: the accuracy comes from the spectrum)",
		set: func(o *Options, text string) error { return setPositive(&o.PPM, strings.TrimSuffix(text, "ppm")) }},
	{Name: "plot-range", Scope: Plotting, Usage: "draw only the m/z from `LOW..HIGH`", set: (*Options).setPlotRange},
	{Name: "plot-title", Scope: PlottingSpectra, Usage: "the `TEXT` above the picture (default: what it shows)",
		set: func(o *Options, text string) error { o.PlotTitle = text; return nil }},
	choice("plot-layout", "the picture's `LAYOUT`: mirror, or stacked with the measured spectrum above the calculated", PlottingSpectra,
		plotLayouts, func(o *Options, i int) { o.PlotLayout = plotLayouts[i] }),
	{Name: "columns", Scope: Peaks, Usage: "the columns to write, as `a,b`", Choices: columnNames, set: (*Options).addColumns},
	choice("method", "the `METHOD` of selection: auto, or the paper's tree, tensor or bruteforce", Peaks|Sums, selection.MethodNames,
		func(o *Options, i int) { o.Query.Method = topsum.Method(i) }),
	{Name: "threads", Short: "j", Scope: Peaks | Sums | Matching, Usage: "use `N` threads (default: all cores)",
		set: func(o *Options, text string) error { return setCount(&o.Query.Threads, text) }},
	{Name: "max-peaks", Scope: Peaks, Usage: "refuse a result of more than `N` peaks (default 100 million)",
		set: func(o *Options, text string) error { return setCount(&o.Query.MaxPeaks, text) }},
}
