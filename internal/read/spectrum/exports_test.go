package spectrum

import (
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/text/fault"
)

var dataFrames = []string{
	// R's write.table and write.csv
	"\"mz\"\t\"intensity\"\n\"1\"\t195.125\t1500.5\n\"2\"\t196.25\t130\n",
	"\"mz\" \"intensity\"\n\"17\" 195.125 1500.5\n\"40\" 196.25 130\n",
	"\"peak intensity\" \"sn\" \"m/z\"\n\"a b\" 1500.5 3 195.125\n\"c\" 130 4 196.25\n",
	"mz intensity\n17 195.125 1500.5\n40 196.25 130\n",
	"intensity,mz\n1,1500.5,195.125\n2,130,196.25\n",
	"\"mz\";\"intensity\"\n\"1\";195,125;1500,5\n\"2\";196,25;130\n",
	"\"17\" 195.125 1500.5\n\"40\" 196.25 130\n",
	"\"V1\" \"V2\"\n\"1\" 195.125 1500.5\n\"2\" 196.25 130\n",
	"\"\",\"V1\",\"V2\"\n\"1\",195.125,1500.5\n\"2\",196.25,130\n",
	"\"\",\"mz\",\"intensity\"\n\"7\",195.125,1500.5\n\"9\",196.25,130\n",
	"a title\t\t\nmz\tintensity\t\n1\t195.125\t1500.5\n2\t196.25\t130\n",
	"mz\tintensity\n1.0\t195.125\t1500.5\n2.0\t196.25\t130\n",
	"mz\tintensity\na caption\t\t\n1\t195.125\t1500.5\n2\t196.25\t130\n",
	// what R prints
	"> peaks\n       mz intensity\n1 195.125    1500.5\n2 196.250     130.0\n",
	"          mz intensity\n[1,] 195.125    1500.5\n[2,] 196.250     130.0\n",
	"        [,1]   [,2]\n[1,] 195.125 1500.5\n[2,] 196.250  130.0\n",
	"        mz intensity\n     <num>     <num>\n1: 195.125    1500.5\n2: 196.250     130.0\n",
	"# A tibble: 2 × 2\n       mz intensity\n    <dbl>     <dbl>\n1 195.125    1500.5\n2 196.25      130\n",
	"##        mz intensity\n## 1 195.125    1500.5\n## 2 196.250     130.0\n",
	// pandas
	",mz,intensity\n0,195.125,1500.5\n1,196.25,130.0\n",
	",0,1\n0,195.125,1500.5\n1,196.25,130.0\n",
	"0,1\n195.125,1500.5\n196.25,130.0\n",
	"         0       1\n0  195.125  1500.5\n1  196.250   130.0\n",
	"         mz  intensity\n12  195.125     1500.5\n7   196.250      130.0\n\n[2 rows x 2 columns]\n",
	"           mz  intensity\npeak\n5     195.125     1500.5\n8     196.250      130.0\n",
	"         sn  intensity\nmz\n195.125   3     1500.5\n196.250   4      130.0\n",
	"         intensity\nmz\n195.125     1500.5\n196.250      130.0\n",
	"mz\n195.125    1500.5\n196.250     130.0\nName: intensity, dtype: float64\n",
	"|    |      mz |   intensity |\n|---:|--------:|------------:|\n|  0 | 195.125 |      1500.5 |\n|  1 | 196.25  |       130   |\n",
	// the spare cell is the last
	"\"195,125\";1500,5;3\n\"196,25\";130;4\n",
	"mz\tintensity\n195.125\t1500.5\t12\n196.25\t130\t3\n",
	"mz,intensity\n195.125,1500.5,\n196.25,130,\n",
}

var siriusFiles = []string{
	">compound x\n>parentmass 195.125\n>ionization [M+H]+\n>rt 120s\n\n>ms1peaks\n195.125 1500.5\n196.25 130\n\n>ms2peaks\n138 250\n",
	"# by hand\n>compound x\n>ms2\n>collision 20\n138 250\n>ms1\n195.125\t1500.5\n196.25\t130\n>retention 120",
}

var brukerFiles = []string{
	"2.00,+,ESI,ms1,-,line,50.0000-500.0000,2,195.125 1500.5,196.25 130\n2.01,+,ESI,ms2,195.1,line,50.0000-500.0000,1,138 250\n2.02,+,ESI,ms1,-,line,50.0000-500.0000,0\n",
	"NAME: x\nIonPol: pos\nRT: 2\nNUM: 2\n195.125 1500.5 196.25 130 \n\nName: y\nMSMS: 2\nNum Peaks: 1\n138 250\n",
}

func TestExportsGiveTheSamePeaks(t *testing.T) {
	for _, text := range slices.Concat(dataFrames, siriusFiles, brukerFiles) {
		s, remarks, err := read(text, Pick{})
		if err != nil || !slices.Equal(s.MZ, wantMZ) || !slices.Equal(s.Intensity, wantIntensity) || strings.Contains(remarks, "warning") {
			t.Errorf("%q: %v, %v, %s, %v", text, s.MZ, s.Intensity, remarks, err)
		}
	}
}

func TestRowNamesBesideWholeMZ(t *testing.T) {
	for _, text := range []string{"   mz intensity\n12 77       100\n30 78         7\n", "mz intensity\n1 77 100\n2 78 7\n", "mz\tintensity\t\n77\t100.5\t3\n78\t7.25\t1\n"} {
		if s, _, err := read(text, Pick{}); err != nil || !slices.Equal(s.MZ, []float64{77, 78}) {
			t.Errorf("%q: %v, %v", text, s.MZ, err)
		}
	}
}

func TestRecordsAreFoundByTime(t *testing.T) {
	texts := slices.Concat(siriusFiles, brukerFiles)
	for _, time := range []string{"RETENTIONTIME: 2.0", "Retention_time: 120 s", "RT: 2,0", "RTINSECONDS: 120", `Comments: "a=b" "retention time=2 min"`} {
		texts = append(texts, "Name: x\n"+time+"\nNum Peaks: 1\n195.125 1\n\nName: y\nRT: 2.3\nNum Peaks: 1\n200 1\n")
	}
	for _, time := range []string{"=60-180", "=118,120.5,125", "=1.2e+02", "=100-110,115-170", "=120,1", "[0]=120"} {
		texts = append(texts, "BEGIN IONS\nRTINSECONDS"+time+"\n195.125 1\nEND IONS\nBEGIN IONS\nRTINSECONDS=121\n200 1\nEND IONS\n")
	}
	for _, text := range texts {
		if s, _, err := read(text, Pick{Time: "2min"}); err != nil || s.MZ[0] != 195.125 {
			t.Errorf("%q: %v, %v", text, s.MZ, err)
		}
	}
}

func TestRecordsThatAreCutShortGetAWarning(t *testing.T) {
	for _, text := range []string{
		"Name: x\nNum Peaks: 4\n195.1 98\n196.1 8",
		"Name: x\nNum Peaks: 1\n195.1 98\n\nName: y\nNum Peaks: 4\n",
		"2.00,+,ESI,ms1,-,line,50-500,4,195.125 1500.5,196.25 13",
	} {
		if _, remarks, err := read(text, Pick{}); err != nil || !strings.Contains(remarks, "of its 4 peaks") {
			t.Errorf("%q: %s, %v", text, remarks, err)
		}
	}
}

func TestRefusalsHaveTheirCodes(t *testing.T) {
	page := func(repeats string) string { return "##XYDATA=(X++(Y..Y))\n1 A" + repeats + "\n" }
	const profile = jcampHead + "##FIRSTX=1\n##LASTX=1000\n"
	for text, want := range map[string]string{
		"      mz  intensity\n0  195.1  5\n..   ...  ...\n99  300.2  7\n":     "partial-print",
		"     mz intensity\n  <dbl> <dbl>\n1  195. 100000\n2  196. 10300\n":   "partial-print",
		"   mz intensity\n1 195.1 5\n [ reached 'max' -- omitted 9 rows ]\n":  "partial-print",
		"         0  1  2\n0  195.125  3  1500.5\n1  196.250  4  130.0\n":     "unclear-columns",
		"mz intensity\n77 100 5\n78 7 1\n":                                    "unclear-columns",
		"195.125:1500.5\n196.25:130\n":                                        "unknown-layout",
		"m/z\tintensity\n(195.125)\t(1500.5)\n":                               "unknown-layout",
		"m/z;intensity\n195;170.000\n196;900\n":                               "decimal-mark",
		">compound x\n>parentmass 195.1\n195.1 100\n":                         "bad-spectrum",
		"2.00,+,ESI,ms1,-,line,50-500,1,195.125 1500.5\n2.01,+,ESI,ms1,-,lin": "bad-spectrum",

		profile + page("s999999"):                                   "file-too-large",
		profile + page("s99999999999999999999999"):                  "file-too-large",
		profile + strings.Repeat(page("s99999")+"##PAGE=next\n", 3): "file-too-large",
	} {
		_, _, err := read(text, Pick{})
		if strings.Contains(text, "##PAGE") { // its last page is reached only by a pick
			_, _, err = read(text, Pick{Scan: "3"})
		}
		if fault.CodeOf(err) != want {
			t.Errorf("%q: %v, with the code %q", text, err, fault.CodeOf(err))
		}
	}
}

func TestThousandsInResolvingPowers(t *testing.T) {
	for text, want := range map[string]float64{ // 0 if it is refused
		"m/z;Resolution\n100;170.000\n200;120.000\n": 0,
		"100\t170.000\n1.000\t50.000\n":              0,
		"100,5;170.000\n200;120.000\n":               170_000,
		"100;1.700.000\n200;120.000\n":               1_700_000,
		"100;170000\n200;120000\n":                   170_000,
	} {
		_, powers, err := ReadResolutions(strings.NewReader(text))
		if want == 0 && fault.CodeOf(err) != "decimal-mark" || want > 0 && (err != nil || powers[0] != want) {
			t.Errorf("%q: %v, %v", text, powers, err)
		}
	}
}

func FuzzDataFrame(f *testing.F) { fuzzFormat(f, dataFrames) }
func FuzzSIRIUS(f *testing.F)    { fuzzFormat(f, siriusFiles) }
func FuzzBruker(f *testing.F)    { fuzzFormat(f, brukerFiles) }

func TestArraysThatInflateHugelyAreNotUnpacked(t *testing.T) {
	const array = `<binaryDataArray><cvParam accession="MS:1000514"/><binary>eJwDAAAAAAE=</binary></binaryDataArray>`
	for _, text := range []string{
		`<mzML><spectrum id="scan=1" defaultArrayLength="50000000">` + array + "</spectrum></mzML>",
		strings.Replace(mzXMLs[0], `peaksCount="2"`, `peaksCount="50000000"`, 1),
	} {
		if _, _, err := read(text, Pick{}); fault.CodeOf(err) != "file-too-large" {
			t.Errorf("%q: %v", text, err)
		}
	}
}
