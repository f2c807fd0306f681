package python

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func noSignals() (isMainThread, raised bool) { return false, false }

func request(fields ...string) string { return strings.Join(fields, "\x00") }

func TestOnlyAPlainReplyInTheRoomIsQuiet(t *testing.T) {
	const insulin = "C254H377N65O75S6"
	for _, c := range []struct {
		name, text        string
		room              int
		isQuiet, isNeeded bool
	}{
		{"small", request("peaks", "top", "9", "", insulin), 1 << 10, true, false},
		{"outgrown", request("peaks", "top", "99", "", insulin), 1 << 10, false, true},
		{"lent", request("peaks", "top", strconv.Itoa(lendFrom), "", insulin), 1 << 10, false, true},
		{"error", request("peaks", "", "Xx"), 1 << 10, false, false},
		{"note", request("mass", "abundance", "13C=0.5", "", "H2O"), 1 << 10, false, false},
	} {
		r := Call(c.text, nil, make([]byte, c.room), noSignals)
		if _, isQuiet, isNeeded := r.Finish(); isQuiet != c.isQuiet || isNeeded != c.isNeeded {
			t.Errorf("%s: quiet is %t, and needed is %t", c.name, isQuiet, isNeeded)
		}
		r.Release()
	}
}

func TestFewJobsAreRemembered(t *testing.T) {
	cache := jobCache{byText: map[string]*checkedJob{}}
	for top := 1; top < 3*maxJobs; top++ {
		checked, err := cache.get(request("top", strconv.Itoa(top), ""))
		if err != nil || checked.job.Query.Top != top || len(cache.byText) > maxJobs {
			t.Fatalf("top %d: %v, with %d jobs", top, err, len(cache.byText))
		}
	}
}

func TestAnEmptyValueDoesNotEndTheOptions(t *testing.T) {
	optionText, rest := cutOptions(request("adduct", "", "top", "1", "", "", "H2O"))
	if optionText != request("adduct", "", "top", "1", "") || rest != request("", "", "H2O") {
		t.Errorf("cut into %q and %q", optionText, rest)
	}
}

func FuzzTextsAreWrittenAsJSON(f *testing.F) {
	for _, text := range []string{"", "[M+H]+", `a"b`, `a\b`, "a\nb", "C₆", "\xff"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var got []string
		err := json.Unmarshal(appendList(nil, []string{text, "M"}, appendText), &got)
		if want := []string{string([]rune(text)), "M"}; err != nil || !slices.Equal(got, want) {
			t.Errorf("%q came back as %q: %v", text, got, err)
		}
	})
}

func BenchmarkCall(b *testing.B) {
	room := make([]byte, 100<<10)
	for name, text := range map[string]string{
		"caffeine": request("peaks", "threshold", "1e-6", "sort", "none", "threads", "1", "", "C8H10N4O2"),
		"insulin":  request("peaks", "threshold", "1e-6", "sort", "none", "threads", "1", "", "C254H377N65O75S6"),
		"mass":     request("mass", "", "C8H10N4O2"),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				r := Call(text, nil, room, noSignals)
				r.Finish()
				r.Release()
			}
		})
	}
}
