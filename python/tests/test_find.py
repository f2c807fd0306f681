import math
import subprocess
import sys
import warnings

import numpy as np
import pytest

import isopeak


def test_a_spectrum_gives_its_formula():
    p = isopeak.peaks("C14H11Cl2NO2", charge=-1, resolution="60k", threshold=0.003)
    best = isopeak.find(p.mz[0], (p.mz, p.relative), charge=-1)[0]
    assert (best.formula, best.ion, best.rdbe, best.shift) == ("C14H11Cl2NO2", "[M-H]-", 9, 0) and best.probability > 0.9
    with pytest.warns(isopeak.InputNote, match=r"taken for \[M-H\]-"):
        assert isopeak.find(p.mz[0], isopeak.Spectrum(p.mz, p.relative, polarity=-1))[0].score == best.score


def test_mass_alone_is_said_not_to_decide():
    with pytest.warns(isopeak.InputWarning, match="seldom decides"):
        (best,) = isopeak.find(195.0877, charge=1, top=1)
    assert best.formula == "C8H10N4O2" and math.isnan(best.score)


@pytest.mark.parametrize(("mass", "count"), [(200.1, 59), (500.2, 21686), (0.5, 0)])
def test_compositions_add_up_to_their_masses(mass, count):
    all_ = isopeak.compositions(mass, charge=0)
    masses = np.array([isopeak.mass(symbol).monoisotopic for symbol in all_.atoms])
    assert len(all_) == len(np.unique(all_.counts, axis=0)) == count
    assert all_.counts @ masses == pytest.approx(all_.mz, rel=1e-14)
    assert all_.to_pandas()[all_.atoms].to_numpy().tolist() == all_.counts.tolist()
    assert len(repr(all_).splitlines()) < 15


def test_notes_can_be_hidden_without_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", isopeak.InputNote)
        assert repr(isopeak.find(195.0877, atoms=["C", "H", "N", "O"])) == repr(isopeak.find(195.0877, atoms="CHNO"))
        isopeak.batch(["h2o"])
        with pytest.warns(isopeak.InputWarning, match="given only to") as seen:
            isopeak.find(195.1)
    assert seen.pop(isopeak.InputWarning).category is isopeak.InputWarning


@pytest.mark.filterwarnings("ignore::isopeak.InputNote")
def test_a_text_keeps_its_digits():
    exact = isopeak.find("301.1400", charge=1)  # a warning would be an error
    with pytest.warns(isopeak.InputWarning, match="only to 0.01.*give a text"):
        assert isopeak.find(301.14, charge=1) == exact
    with pytest.warns(isopeak.InputWarning, match="only to 0.01.*give more digits"):
        isopeak.find("301.14", charge=1)
    with pytest.raises(isopeak.Error, match="not an m/z"):
        isopeak.find("caffeine")


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the memory")
def test_compositions_beyond_the_limit_or_the_memory_raise():
    script = """
import resource, isopeak
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**31, used + 2**31))
for mz in 1600.4, 1300.4:
    try:
        isopeak.compositions(mz)
    except isopeak.Error as error:
        print(error.code)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["too-many-peaks", "search-too-large"]
