"""The package and the installed command give the same bits, and the same errors."""

import dataclasses
import json
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import isopeak

INSULIN = "C254H377N65O75S6"


def run(*arguments, stdin=None, **options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [Path(sysconfig.get_path("scripts"), "isopeak"), *arguments, *flags, "--format=json", "--quiet"]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)


def records(*arguments, **options):
    return json.loads(run(*arguments, **options).stdout)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"top": 1e4, "sort": "mz", "columns": "mz,isotopes,shift,log_probability,relative"},
        {"cover": "99.9%", "charge": "3..5"},
        {"min_probability": 0.5},
        {"nominal": True, "adduct": "[M+Na]+", "abundance": "13C=0.5"},
        {"resolution": "1M@400", "analyzer": "fticr", "charge": -4},
        {"resolution": 20000, "profile": True, "shape": "lorentzian", "step": 0.1},
        {"bin": 0},
        {"top": 20, "ions": 1000, "seed": 7, "method": "tree"},
    ],
    ids=str,
)
def test_peaks_and_batch(options):
    want = records(INSULIN, **options)
    assert isopeak.peaks(INSULIN, **options).to_pandas().to_dict("records") == want
    assert isopeak.batch(["C2H6O", INSULIN], **options)[1].to_pandas().to_dict("records") == want


@pytest.mark.parametrize("options", [{}, {"sort": "none"}, {"sort": "mz"}, {"charge": "2,3", "ions": 100}], ids=str)
def test_columns_on_request_belong_to_their_peaks(options):
    got = isopeak.peaks(INSULIN, top=50_000, **options)
    want = records(INSULIN, top=50_000, columns="ion,mz,isotopes,shift,log_probability", **options)
    assert got.to_pandas(want[0]).to_dict("records") == want


def test_relative_heights_survive_underflow():
    options = {"top": 5, "columns": "relative,probability"}
    assert isopeak.peaks("Sn100000", **options).relative.tolist() == [row["relative"] for row in records("Sn100000", **options)]


def test_mass():
    assert [dataclasses.asdict(isopeak.mass("SnCl4", charge=1))] == records("mass", "SnCl4", charge=1)


def test_tallest():
    got = [dataclasses.asdict(peak) for peak in isopeak.tallest(INSULIN, top=5000, charge=2)]
    assert got == records(INSULIN, top=5000, charge=2, columns=",".join(got[0]))


def test_match():
    mz, intensity = np.array([195.0877, 196.0910, 197.0921]), [1000, 88, 5]
    listed = "".join(f"{x} {y}\n" for x, y in zip(mz, intensity, strict=True))
    got = isopeak.match(mz, intensity, ["C7H14O6", "C8H10N4O2"], charge=1)
    assert got[0].molecule == "C8H10N4O2"
    assert list(map(dataclasses.asdict, got)) == records("match", "-", "C7H14O6", "C8H10N4O2", charge=1, stdin=listed)


def test_elements_file_as_notepad_saves_it(tmp_path):
    path = tmp_path / "my elements.txt"
    path.write_text("C 12,0.5 13.00335,0.5\r\n", encoding="utf-16")
    assert isopeak.peaks("C2", elements=path).probability.tolist() == pytest.approx([0.5, 0.25, 0.25], rel=1e-14)
    assert isopeak.peaks("C2", elements=path).to_pandas().to_dict("records") == records("C2", elements=path)


@pytest.mark.parametrize(
    ("molecule", "options"),
    [("C₆H₁₂Xx", {}), ("", {}), ("Fe2+", {}), ("H2O", {"adduct": "[M+Q]+"}), ("H2O", {"top": 0}), ("Sn1000", {"cover": 0.99})],
)
def test_errors(molecule, options):
    with pytest.raises(ValueError) as caught:
        isopeak.peaks(molecule, **options)
    assert run(molecule, **options).stderr.startswith(f"isopeak: {caught.value}\n")
