package spectrum

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

func read(text string, pick Pick) (measured.Scan, string, error) {
	f, err := Open(strings.NewReader(text), pick)
	if err != nil {
		return measured.Scan{}, "", err
	}
	s, err := f.One()
	return s, fmt.Sprint(f.Remarks), err
}

var wantMZ, wantIntensity = []float64{195.125, 196.25}, []float64{1500.5, 130}

var lists = []string{
	"195.125\t1500.5\n196.25\t130\n",
	"195.125   1500.5\r\n  196.25 130",
	"195,125;1500,5\n196,25;130\n",
	"195,125 1500,5\n196,25 130\n",
	"m/z, Intensity\n195.125, 1500.5\n196.25, 130\n",
	"\"m/z\",\"Intensity\"\n\"195,125\",\"1.500,5\"\n\"196,25\",\"130\"\n",
	"SPECTRUM - MS\nsample 1.raw\nScan #: 12\nRT: 0.31\nData points: 2\nMass\tIntensity\n195.125\t1500.5\n196.25\t130\n",
	"#\tm/z\tRes.\tS/N\tI\n1\t195.125\t60000\t12\t1500.5\n2\t196.25\t60000\t3\t130\n",
	"1 195.125 1500.5\n2 196.25 130\n",
	"Intensity;m/z\n1500.5;195.125\n\n130;196.25\nTotal;\n",
	"Index\tMass/Charge\tWidth\tIntensity\n1\t195.125\t0.005\t1500.5\n2\t196.25\t0.005\t130\n",
	"m/z\tRT\tPeak Height\n195.125\t3.1\t1500.5\n196.25\t3.1\t130\n",
	",Index,m/z,Calculated m/z,Peak Height,Peak Area\n0,0,195.125,,1500.5,3\n1,1,196.25,,130,2\n",
	"No.;Mass [Da];m/z error;Normalised intensity\n1;195.125;2;1500.5\n2;196.25;2;130\n",
	"Response\tm/z\n1500.5\t195.125\n130\t196.25\n",
	"\xff\xfe" + strings.Join(strings.Split("195.125\t1500.5\r\n196.25\t130", ""), "\x00") + "\x00",
}

const jcampHead = "##TITLE=x\n##JCAMP-DX=4.24\n##DATA TYPE=MASS SPECTRUM\n"

var jcamps = []string{
	jcampHead + "##NPOINTS=2\n##PEAK TABLE=(XY..XY)\n195.125,1500.5 196.25,130\n##END=\n",
	jcampHead + "##XYDATA= (XY..XY) $$ a comment\n195.125, 1500.5; $$ 1,2\n196.25, 130",
	jcampHead + "##XFACTOR=0.125\n##YFACTOR=0.5\n##XYPOINTS=(XY..XY)\n1561 3001 1570 260\n##END=\n",
	jcampHead + "##PEAK TABLE=(XYW..XYW)\n195.125,1500.5,0.1 196.25,130,0.1\n##END=\n",
	jcampHead + "##FIRSTX=195.125\n##LASTX=196.25\n##YFACTOR=0.5\n##XYDATA=(X++(Y..Y))\n195C001k741\n196B60\n##END=\n",
	"##TITLE=all\n##JCAMP-DX=5\n##DATA TYPE=LINK\n##BLOCKS=1\n" + jcampHead + "##PEAKTABLE=(XY..XY)\n195.125,1500.5\n196.25,130\n##END=\n##END=\n",
	jcampHead + "##NTUPLES=MASS SPECTRUM\n##FACTOR=1,0.5,1\n##PAGE=T=272\n##DATA TABLE=(XY..XY), PEAKS\n195.125,3001;196.25,260\n##END NTUPLES=\n##END=\n",
}

var msps = []string{
	"Name: x\nNum Peaks: 2\n195.125 1500.5; 196.25 130;\n",
	"Name: x\nNum Peaks: 2\n(195.125,1500.5) (196.25,130)\n",
	"NAME: x\nNum Peaks: 2\n195.125\t1500.5\t\"p 1/2; 0.3\"\n196.25\t130\t\"?\"\n",
	"NAME: x\nNum Peaks: 2\n195.125\t1500.5\tC8H11N4O2\n196.25\t130\n",
	"NAME: x\nNum Peaks: 2\n195.125\t1500.5\t1\t1\n196.25\t130\t1\t2\n",
	"Name: x\nNum Peaks: 2\n195,125 1500,5\n196,25 130\n",
}

var mgfs = []string{
	"BEGIN IONS\nPEPMASS=195.125 1500\n195.125 1500.5\n196.25 130\nEND IONS\n",
	"COM=a run\nBEGIN IONS\n# a comment\nTITLE=a=b\n195.125\t1500.5\t1+\n\n196.25 130 1+\nEND IONS",
}

var massBanks = []string{
	"ACCESSION: MSBNK-X-1\nRECORD_TITLE: x\nPK$ANNOTATION: m/z error\n  195.125 2.5\nPK$NUM_PEAK: 2\nPK$PEAK: m/z int. rel.int.\n" +
		"  195.125 1500.5 999\n  196.25 130 87\n//\n",
}

func mzXML(attributes, peaks string) string {
	return `<?xml version="1.0"?><mzXML><msRun><scan num="7" msLevel="1" peaksCount="2" polarity="-" retentionTime="PT1M5.5S">` +
		`<peaks ` + attributes + `>` + peaks + `</peaks><scan num="8" msLevel="2" peaksCount="0"><peaks/></scan></scan></msRun></mzXML>`
}

var mzXMLs = []string{
	mzXML(`precision="32" byteOrder="network" pairOrder="m/z-int"`, runtest.Encoded(binary.BigEndian, []float32{195.125, 1500.5, 196.25, 130}, false)),
	mzXML(`precision="64" compressionType="zlib"`, runtest.Encoded(binary.BigEndian, []float64{195.125, 1500.5, 196.25, 130}, true)),
}

var plainMzML = runtest.MzML(runtest.Scan{ID: "scan=1", MZ: wantMZ, Intensity: wantIntensity})

// The m/z values are 1561 and 1570 eighths.
var packedMzML = strings.NewReplacer(
	runtest.Term("1000574", ""), runtest.Term("1002746", ""),
	runtest.Encoded(binary.LittleEndian, wantMZ, true), runtest.Encoded(binary.LittleEndian, []uint32{0x2040, 0, 1561, 1570}, true),
).Replace(plainMzML)

var mzMLs = []string{plainMzML, packedMzML}

func TestEveryFormatGivesTheSamePeaks(t *testing.T) {
	for _, text := range slices.Concat(lists, jcamps, msps, mgfs, massBanks, mzXMLs, mzMLs) {
		s, _, err := read(text, Pick{})
		if err != nil || !slices.Equal(s.MZ, wantMZ) || !slices.Equal(s.Intensity, wantIntensity) {
			t.Errorf("%q: %v, %v", text, s, err)
		}
	}
}

func TestMzXMLSaysWhenAndOfWhatSign(t *testing.T) {
	if s, _, err := read(mzXMLs[0], Pick{Time: "66s"}); err != nil || s.RT != 65.5 || s.Polarity != -1 || s.ID != "scan=7" {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestCompressedJCAMPTables(t *testing.T) {
	want := []float64{1, 2, 3, 3, 2, 1, 0, -1, -2, -3}
	for _, table := range []string{"1 1 2 3 3 2 1 0 -1 -2 -3", "1+1+2+3+3+2+1+0-1-2-3", "1ABCCBA@abc", "1ABCTBA@abc", "1AJJ%jjjjjj", "1AJT%jX", "1AJT%\n4CjX\n10c"} {
		s, _, err := read(jcampHead+"##FIRSTX=1\n##LASTX=10\n##XYDATA=(X++(Y..Y))\n"+table+"\n##END=", Pick{})
		if err != nil || !slices.Equal(s.Intensity, want) || s.MZ[3] != 4 {
			t.Errorf("%q: %v, %v", table, s, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "no peaks",
		"195,0877,1500\n196,091,130\n":       "may separate columns or mark decimals",
		"195.1 10\n196.1 n/a\n":              "line 2, column 2",
		"195.1 10\nNext scan\n195.1 20\n":    "give one spectrum",
		"195.1\t1,5\n196.1\t2\n":             "both a point",
		"m/z,intensity\n-195.1,10\n196.1,20": "not an m/z",
		"m/z\tRT\tResponse\n195.1\t3.1\t10":  "not clear which",
		"a,b,c\n3.1,195.1,10\n3.1,196.1,1":   "not clear which",
		"<?xml version=\"1.0\"?><mzXML/>":    "holds no spectrum",
		"<?xml version=\"1.0\"?><notes/>":    "not mzML",

		strings.Replace(jcamps[0], "MASS", "INFRARED", 1):                                      "no mass spectrum",
		strings.Replace(jcamps[0], "NPOINTS=2", "NPOINTS=3", 1):                                "NPOINTS is 3",
		strings.Replace(jcamps[0], "196.25", "196,25", 1):                                      "no decimal commas",
		strings.Replace(jcamps[4], "B60", "B61", 1):                                            "check value",
		strings.Replace(jcamps[4], "k741", "s99999999", 1):                                     "limit of",
		strings.Replace(msps[0], "Peaks: 2", "Peaks: 3", 1):                                    "Num Peaks is 3",
		strings.TrimSuffix(mgfs[0], "END IONS\n"):                                              "cut short",
		strings.Replace(massBanks[0], "PEAK: 2", "PEAK: 5", 1):                                 "NUM_PEAK is 5",
		strings.Replace(mzXMLs[0], `Count="2"`, `Count="3"`, 1):                                "not as many",
		strings.Replace(mzXMLs[0], "m/z-int", "int-m/z", 1):                                    "int-m/z",
		plainMzML[:len(plainMzML)/2]:                                                           "cut short",
		strings.Replace(plainMzML, `Length="2"`, `Length="3"`, 1):                              "not as long as it says",
		strings.Replace(plainMzML, `1000574" `, `1003826" name="coordinate grid encoding"`, 1): "grid encoding (MS:1003826) is not read",
		strings.Replace(plainMzML, `Length="2"`, `Length="9999999999"`, 1):                     "limit of",
		strings.Replace(plainMzML, `version="1.1.0"`, `version="1.0.0"`, 1):                    "mzML 1.0",
	} {
		if _, _, err := read(text, Pick{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func fuzzFormat(f *testing.F, seeds []string) {
	for _, text := range seeds {
		f.Add(text, "", "")
		f.Add(text+text, "1", "")
		f.Add(text, "", "0..5")
	}
	f.Fuzz(func(t *testing.T, text, scan, time string) {
		file, err := Open(strings.NewReader(text), Pick{Scan: scan, Time: time, MaxPoints: 100_000})
		if err != nil {
			return
		}
		yielded := 0
		for s := range file.Spectra() {
			yielded++
			if len(s.MZ) != len(s.Intensity) {
				t.Error(s)
			}
		}
		if yielded == 0 {
			t.Error("there is neither a spectrum nor an error")
		}
	})
}

func FuzzList(f *testing.F)     { fuzzFormat(f, lists) }
func FuzzJCAMP(f *testing.F)    { fuzzFormat(f, jcamps) }
func FuzzMSP(f *testing.F)      { fuzzFormat(f, msps) }
func FuzzMGF(f *testing.F)      { fuzzFormat(f, mgfs) }
func FuzzMassBank(f *testing.F) { fuzzFormat(f, massBanks) }
func FuzzMzXML(f *testing.F)    { fuzzFormat(f, mzXMLs) }
func FuzzMzML(f *testing.F)     { fuzzFormat(f, append(mzMLs, thermo, waters, mobility)) }
