import dataclasses
import math
import pickle
from pathlib import Path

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
    assert len(s) == 500 and s.to_pandas().to_dict("list") == {"mz": s.mz, "intensity": s.intensity}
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
