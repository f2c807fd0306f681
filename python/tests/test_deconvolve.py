"""deconvolve, on simulated spectra."""

import base64
import math
import pickle

import numpy as np
import pytest
from test_same_as_command import records

import isopeak

PEPTIDE, MASS = "peptide:DRVYIHPF", 1045.5345


def simulated(sign):
    pattern = isopeak.peaks(PEPTIDE, charge=[sign, 2 * sign, 3 * sign], nominal=True)
    order = np.argsort(pattern.mz)
    return pattern.mz[order], pattern.probability[order]


def write_run(path):
    """Writes nine pairs of scans, negative and then positive, with the apex in the fifth."""
    scans = []
    for number in range(18):
        mz, heights = simulated(1 if number % 2 else -1)
        peaks = np.column_stack([mz, heights * 1e6 * math.exp(-((number // 2 - 4) ** 2) / 8)]).astype(">f8")
        scans.append(
            f'<scan num="{number + 1}" msLevel="1" peaksCount="{len(mz)}" polarity="{"-+"[number % 2]}" '
            f'retentionTime="PT{100 + number}S"><peaks precision="64">{base64.b64encode(peaks.tobytes()).decode()}</peaks></scan>'
        )
    path.write_text(f'<?xml version="1.0"?><mzXML><msRun>{"".join(scans)}</msRun></mzXML>')
    return path


@pytest.mark.parametrize("sign, word", [(1, "positive"), (-1, "negative")])
def test_each_way_to_give_the_polarity(sign, word):
    spectrum = simulated(sign)
    got = isopeak.deconvolve(spectrum, polarity=word)
    assert got[0].mass == pytest.approx(MASS, abs=0.005) and got[0].charges == (1, 2, 3)
    assert isopeak.deconvolve(spectrum, polarity=sign) == got
    assert isopeak.deconvolve(isopeak.Spectrum(*spectrum, polarity=sign), polarity=0) == got


def test_negative_charges_narrow_and_set_the_polarity():
    (got,) = isopeak.deconvolve(simulated(-1), charge=range(-3, -1), top=1)
    assert got.mass == pytest.approx(MASS, abs=0.005) and got.charges == (2, 3)


def test_remarks_are_in_keywords():
    with pytest.warns(isopeak.InputNote, match='polarity="negative"'):
        isopeak.deconvolve(simulated(1))
    with pytest.warns(isopeak.InputWarning, match="holds positive ions"):
        isopeak.deconvolve(isopeak.Spectrum(*simulated(1), polarity=1), polarity=-1)
    with pytest.warns(isopeak.InputWarning, match=r"best score.*min_score=\d"):
        empty = isopeak.deconvolve(simulated(1), polarity=1, min_score=1e6)
    assert empty == [] and "mass" in empty.to_pandas()


@pytest.mark.parametrize(
    "options", [{"polarity": 2}, {"charge": 0}, {"charge": [-1, 2]}, {"averagine": "lipid"}, {"top": 0}], ids=str
)
def test_refusals(options):
    with pytest.raises(isopeak.Error):
        isopeak.deconvolve(simulated(1), **options)


def test_a_run_is_the_commands(tmp_path):
    path = write_run(tmp_path / "run.mzXML")
    got = isopeak.deconvolve(path, polarity=-1)
    assert (got[0].rt, got[0].rt_start, got[0].rt_end) == (108, 100, 116)
    frame = got.to_pandas()
    frame["charges"] = [" ".join(map(str, charges)) for charges in frame["charges"]]
    assert frame.replace({math.nan: None}).to_dict("records") == records("deconvolve", path, polarity="negative")
    assert pickle.loads(pickle.dumps(got)).to_pandas().equals(got.to_pandas())


def test_one_spectrum_of_a_run_keeps_its_time(tmp_path):
    got = isopeak.deconvolve(write_run(tmp_path / "run.mzXML"), rt=104, polarity="negative")[0]
    assert got.rt == 104 and got.scan is not None and math.isnan(got.rt_start)


def test_many_threads_leave_pythons_own_alone(tmp_path):
    path = write_run(tmp_path / "run.mzXML")
    want = isopeak.deconvolve(path, polarity=1, threads=1)
    assert want and all(isopeak.deconvolve(path, polarity=1, threads=64) == want for _ in range(50))
