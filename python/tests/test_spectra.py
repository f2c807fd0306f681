from pathlib import Path

import pytest

import isopeak

SPECTRA = Path(__file__).parents[2] / "testdata" / "spectra"


def test_a_file_gives_the_fit_of_its_arrays():
    s = isopeak.read_spectrum(SPECTRA / "lock_mass.mzML", rt=2, polarity=1)
    assert (s.scan, s.rt, s.polarity, s.points) == ("function=1 process=0 scan=1", 2.4, 1, "centroid")
    (by_arrays,) = isopeak.match(s.mz, s.intensity, "C8H10N4O2", charge=1, points=s.points)
    (by_file,) = isopeak.match_file(SPECTRA / "lock_mass.mzML", "C8H10N4O2", charge=1, rt="0.03min")
    assert by_file.score == by_arrays.score > 5
    assert (by_file.scan, by_file.rt) == (s.scan, s.rt)
    assert 0 < by_arrays.accuracy <= 10


def test_a_run_is_searched_whole():
    found, absent = isopeak.match_file(SPECTRA / "mobility_frames.mzML", ["C6H12O6", "C8H10N4O2"], adduct="[M+H]+")
    assert found.molecule == "C8H10N4O2" and found.rt in (60, 120) and found.found == 3
    assert (absent.score, absent.rt, absent.scan) == (0, None, None)
    assert isopeak.read_spectrum(SPECTRA / "mobility_frames.mzML", rt=(0, 200)).rt == 90


def test_faults_name_their_cause():
    with pytest.raises(isopeak.Error, match="several spectra"):
        isopeak.read_spectrum(SPECTRA / "mobility_frames.mzML")
    with pytest.raises(FileNotFoundError):
        isopeak.match_file(SPECTRA / "none.mzML", "H2O")
