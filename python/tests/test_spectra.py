import dataclasses
import math
import pickle
from pathlib import Path

import pandas
import pytest

import isopeak

SPECTRA = Path(__file__).parents[2] / "testdata" / "spectra"
LOCK_MASS, FRAMES = SPECTRA / "lock_mass.mzML", SPECTRA / "mobility_frames.mzML"
CAFFEINE = "C8H10N4O2"

each_call = pytest.mark.parametrize(
    "call",
    [
        lambda spectrum, **options: isopeak.match(spectrum, CAFFEINE, **options),
        lambda spectrum, **options: isopeak.match(spectrum=spectrum, molecules=[CAFFEINE], **options),
        lambda spectrum, **options: isopeak.find(195.0877, spectrum, **options),
        lambda spectrum, **options: isopeak.fit(spectrum, CAFFEINE, **options),
    ],
    ids=["match", "match by keyword", "find", "fit"],
)


@each_call
def test_a_spectrum_is_a_path_an_object_or_a_pair(call):
    s = isopeak.read_spectrum(LOCK_MASS, rt=2, polarity=1)
    assert (s.scan, s.rt, s.polarity, s.points) == ("function=1 process=0 scan=1", 2.4, 1, "centroid")
    want = call(s, charge=1)
    assert (want[0].scan, want[0].rt) == (s.scan, s.rt)
    assert repr(call(LOCK_MASS, charge=1, rt="0.03min")) == repr(call(str(LOCK_MASS), charge=1, scan=s.scan)) == repr(want)
    by_pair = call((s.mz, s.intensity), charge=1, points=s.points)[0]
    assert repr(dataclasses.astuple(by_pair)[:8]) == repr(dataclasses.astuple(want[0])[:8])
    assert by_pair.scan is None and math.isnan(by_pair.rt)
    with pytest.raises(isopeak.Error, match="scan picks from a file"):
        call(s, charge=1, scan=1)


@each_call
def test_a_whole_run_gives_its_strongest_spectrum(call):
    assert call(FRAMES, charge=1)[0].rt in (60, 120)


@each_call
def test_the_other_polarity_gives_a_warning(call):
    s = dataclasses.replace(isopeak.read_spectrum(LOCK_MASS, rt=2, polarity=1), polarity=-1)
    with pytest.warns(isopeak.InputWarning, match="scan=1 holds negative ions, but positive ones are looked for") as seen:
        call(s, charge=1)
    assert [warning.filename for warning in seen] == [__file__]


@each_call
def test_minutes_taken_for_seconds_are_explained(call):
    with pytest.raises(isopeak.Error, match='for minutes give rt="1.5min"'):
        call(FRAMES, charge=1, rt=1.5)


def test_a_run_is_searched_whole():
    found, absent = pickle.loads(pickle.dumps(isopeak.match(FRAMES, ["C6H12O6", CAFFEINE], adduct="[M+H]+")))
    assert found.molecule == CAFFEINE and found.rt in (60, 120) and found.found == 3 and 0 < found.accuracy <= 10
    assert (absent.score, absent.scan) == (0, None)
    assert all(map(math.isnan, [absent.ppm, absent.rt, absent.accuracy, absent.resolution]))
    assert len(dataclasses.astuple(found)) == 8
    assert isopeak.read_spectrum(FRAMES, rt=(0, 200)).rt == 90


def test_an_absent_ion_has_the_spectrum_that_was_picked():
    with pytest.warns(isopeak.InputWarning, match="nothing matches"):
        (absent,) = isopeak.match(FRAMES, "C6H12O6", charge=1, rt=60)
    assert (absent.rt, absent.scan) == (60, isopeak.read_spectrum(FRAMES, rt=60).scan)


def test_a_spectrum_has_a_length_a_frame_and_a_short_repr():
    s = isopeak.Spectrum(list(range(500)), [1.0] * 500)
    assert len(s) == 500 and s.to_pandas().to_dict("list") == {"mz": list(range(500)), "intensity": [1.0] * 500}
    assert repr(s).startswith("Spectrum of 500 points") and len(repr(s).splitlines()) < 15


def test_faults_name_their_cause():
    with pytest.raises(isopeak.Error, match="several spectra.*pick one with scan or rt"):
        isopeak.read_spectrum(FRAMES)
    with pytest.raises(isopeak.Error, match="-1 for negative"):
        isopeak.read_spectrum(FRAMES, polarity="negative")
    with pytest.raises(isopeak.Error, match="rt is a number of seconds"):
        isopeak.read_spectrum(FRAMES, rt=[60, 90, 120])
    with pytest.raises(isopeak.Error, match="no ion"):
        isopeak.fit(FRAMES, [])
    with pytest.raises(FileNotFoundError):
        isopeak.match(SPECTRA / "none.mzML", "H2O")
    for arguments in [FRAMES], [FRAMES, "H2O", "CO2"], [[1, 2, 3], [1, 2, 3]]:
        with pytest.raises(TypeError, match="spectrum"):
            isopeak.match(*arguments)


PEAKS = [195.0877, 196.091], [1000.0, 88.0]


@each_call
def test_a_spectrum_may_be_its_frame(call):
    frame = isopeak.Spectrum(*PEAKS).to_pandas()
    assert call(frame[["intensity", "mz"]], charge=1) == call(PEAKS, charge=1)
    with pytest.raises(isopeak.Error, match="needs the columns mz and intensity"):
        call(frame.rename(columns={"mz": "mass"}), charge=1)


@each_call
def test_two_pairs_are_ambiguous(call):
    rows = list(zip(*PEAKS, strict=True))
    for pairs in rows, tuple(rows), [list(row) for row in rows]:
        with pytest.raises(isopeak.Error, match="two ways") as caught:
            call(pairs, charge=1)
        assert f"{PEAKS} if each pair is a peak" in str(caught.value)


def test_two_arguments_are_never_ambiguous():
    assert isopeak.match(*map(tuple, PEAKS), CAFFEINE, charge=1) == isopeak.match(PEAKS, CAFFEINE, charge=1)


@each_call
def test_results_are_a_list_with_a_frame(call):
    results = call(FRAMES, charge=1)
    plain = list(results)
    assert isinstance(results, list) and results == plain and repr(results) == repr(plain)
    assert len(pandas.DataFrame(results)) == len(plain)
    frame = results.to_pandas()
    assert (frame.rt[0], frame.scan[0], frame.ion[0]) == (plain[0].rt, plain[0].scan, "[M+H]+")
    assert pickle.loads(pickle.dumps(results)).to_pandas().equals(frame)
    results.clear()
    assert list(pickle.loads(pickle.dumps(results)).to_pandas()) == list(frame)


@pytest.mark.parametrize("call", [isopeak.match, isopeak.fit])
def test_a_series_of_ions_is_refused(call):
    for options in {"charge": pandas.Series([1, 2])}, {"adduct": pandas.Series(["[M+H]+", "[M+Na]+"])}:
        with pytest.raises(TypeError, match="every molecule gets every.*PEPTIDE/2"):
            call(PEAKS, [CAFFEINE, "C6H12O6"], **options)


def test_the_released_call_still_takes_a_series():
    with pytest.warns(isopeak.InputWarning, match="every molecule gets every"):
        assert len(isopeak.match(*PEAKS, [CAFFEINE, "C6H12O6"], charge=pandas.Series([1, 2]))) == 4


def test_a_molecule_may_have_its_own_ion():
    fits = isopeak.match(PEAKS, ["peptide:PEPTIDE/2", f"{CAFFEINE} [M+H]+"])
    assert [fit.ion for fit in fits] == ["[M+H]+", "[M+2H]2+"]


@pytest.mark.parametrize("call", [isopeak.match, isopeak.fit])
def test_a_bad_molecule_is_named(call):
    with pytest.raises(isopeak.Error, match='^molecule 1, "C6Xx2": ') as caught:
        call(PEAKS, [CAFFEINE, "C6Xx2", "C6Xx2"], charge=1)
    assert (caught.value.text, caught.value.position) == ("C6Xx2", 2)
    with pytest.raises(isopeak.Error, match='^molecule 1, "": '):
        call(PEAKS, [CAFFEINE, ""], charge=1)
    with pytest.raises(TypeError, match="^molecule 2 is nan"):
        call(PEAKS, [CAFFEINE, CAFFEINE, math.nan], charge=1)


def test_a_spectrum_keeps_how_it_was_scanned():
    s = isopeak.read_spectrum(SPECTRA / "faims.mzML", scan=3)
    for copy in s, pickle.loads(pickle.dumps(s)):
        assert (copy.windows, copy.mass_analyzer, copy.compensation_voltage) == (((100, 1000),), None, -45)
    assert [field.name for field in dataclasses.fields(s)] == ["mz", "intensity", "scan", "rt", "polarity", "points"]

    edge = isopeak.read_spectrum(SPECTRA / "edge.mzML")
    typed = isopeak.Spectrum(edge.mz, edge.intensity, points="centroid", windows=[(200, 297.5), (100, 250)])
    scores = {isopeak.match(given, "C14H11Cl2NO2", charge=1)[0].score for given in (SPECTRA / "edge.mzML", edge, typed)}
    assert len(scores) == 1 and typed.windows == edge.windows
    assert scores.pop() > 3


@pytest.mark.filterwarnings("ignore::isopeak.InputWarning")
def test_a_spectrum_that_a_release_pickled_has_no_windows():
    s = object.__new__(isopeak.Spectrum)
    vars(s).update(mz=[195.0877], intensity=[1.0], scan="a:b", rt=1.0, polarity=1, points=None)
    s = pickle.loads(pickle.dumps(s))
    assert (s.windows, s.mass_analyzer, s.compensation_voltage) == ((), None, 0)
    assert isopeak.match(s, CAFFEINE, charge=1)[0].scan == "a:b"


@pytest.mark.parametrize(
    "bad", [{"windows": (1, 2)}, {"windows": [(2, 1)]}, {"mass_analyzer": "TOF"}, {"compensation_voltage": math.nan}]
)
def test_how_a_spectrum_was_scanned_is_checked(bad):
    with pytest.raises(isopeak.Error):
        isopeak.Spectrum([1], [1], **bad)


def test_fit_by_molecule_adds_up_the_ions() -> None:
    spectrum = [61.9470, 123.8945, 149.8426, 299.6858], [100, 200, 300, 400]  # each element has one isotope
    pooled = isopeak.fit(spectrum, ["P4", "As4"], adduct=["[M]+", "[M]2+"], by_molecule=True)
    assert [(row.molecule, row.ion) for row in pooled] == [("P4", "[M]+ [M]2+"), ("As4", "[M]+ [M]2+")]
    assert [row.share for row in pooled] == pytest.approx([0.3, 0.7], abs=0.005)
    assert len(isopeak.fit(spectrum, ["P4", "As4"], adduct=["[M]+", "[M]2+"], by_molecule=False)) == 4
