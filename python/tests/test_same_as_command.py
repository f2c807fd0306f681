"""The package and the installed command give the same bits, and the same errors."""

import dataclasses
import json
import pickle
import re
import subprocess
import sysconfig
import warnings
from pathlib import Path

import numpy as np
import pytest

import isopeak

INSULIN = "C254H377N65O75S6"


def run(*arguments, stdin=None, **options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [Path(sysconfig.get_path("scripts"), "isopeak"), *arguments, *flags, "--format=json"]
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


def in_json(results, names):
    """Spells the rows as the command's JSON does, where NaN is null."""
    return [
        {name: None if row[name] != row[name] else row[name] for name in names} for row in results.to_pandas().to_dict("records")
    ]


def made_spectrum(molecule, **options):
    """Gives an ion's pattern, 1 ppm too high, as arrays and as a peak list."""
    pattern = isopeak.peaks(molecule, resolution=20_000, threshold=0.001, **options)
    mz, intensity = pattern.mz * (1 + 1e-6), 1e6 * pattern.probability
    return (mz, intensity), "".join(f"{x} {y}\n" for x, y in zip(mz, intensity, strict=True))


def test_match():
    mz, intensity = np.array([195.0877, 196.0910, 197.0921]), [1000, 88, 5]
    listed = "".join(f"{x} {y}\n" for x, y in zip(mz, intensity, strict=True))
    got = isopeak.match(mz, intensity, ["C7H14O6", "C8H10N4O2"], charge=1)
    assert got[0].molecule == "C8H10N4O2"
    want = records("match", "-", "C7H14O6", "C8H10N4O2", charge=1, stdin=listed)
    assert in_json(got, want[0]) == want
    assert list(dataclasses.asdict(got[0])) == list(want[0])[:8]
    assert list(got.to_pandas())[8:] == ["accuracy", "resolution", "rt", "scan", *list(want[0])[8:], "area", "hrms"]


@pytest.mark.parametrize(
    ("molecule", "adduct"),
    [("C8H10N4O2", "[M+H]+"), ("peptide:DLGEEHFK", "[M-2H]2-"), ("C14H11Cl2NO2", "[2M+Na]+"), ("C20H28Cl4Ru2", "[M-Cl]+")],
)
def test_what_match_measured(molecule, adduct):
    spectrum, listed = made_spectrum(molecule, adduct=adduct)
    molecules = [molecule, "C9H11ClO3"]
    for switch in {}, {"by_molecule": True}, {"peaks": True}:
        want = records("match", "-", *molecules, adduct=adduct, stdin=listed, **switch)
        got = isopeak.match(spectrum, molecules, adduct=adduct, **switch)
        assert in_json(got, want[0]) == want
        assert repr(pickle.loads(pickle.dumps(got))) == repr(got)
    found, absent = isopeak.match(spectrum, molecules, adduct=adduct)
    assert "verdict='found'" in repr(found) and found.measured == pytest.approx(found.mz * (1 + 1e-6), rel=1e-6)
    assert run("match", "-", *molecules, "--hrms", adduct=adduct, stdin=listed).stdout == f"{found.hrms}\n"
    assert absent.hrms is None and np.isnan([absent.measured, found.area]).all()


def test_match_pools_a_molecules_charges():
    spectrum, listed = made_spectrum("peptide:DLGEEHFK", charge="-1,-2")
    (got,) = pooled = isopeak.match(spectrum, "peptide:DLGEEHFK", charge=[-1, -2, -3], by_molecule=True)
    want = records("match", "-", "peptide:DLGEEHFK", charge="-1,-2,-3", by_molecule=True, stdin=listed)
    assert got.ion == "[M-H]- [M-2H]2-" and in_json(pooled, want[0]) == want


def test_match_in_a_run():
    path = Path(__file__).parents[2] / "compat" / "inputs" / "elution.mzXML"
    got = isopeak.match(path, ["C6H12O6", "C14H11Cl2NO2"], charge=1)
    want = records("match", path, "C6H12O6", "C14H11Cl2NO2", charge=1)
    names = ["verdict", "measured", "intensity", "area", "rt"]
    assert got[0].area > 0 and in_json(got, names) == [{name: row[name] for name in names} for row in want]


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
    with_keywords = re.sub(r"--define (\w+)=FORMULA", r'define={"\1": "FORMULA"}', run(molecule, **options).stderr)
    with_keywords = re.sub("--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), with_keywords)
    assert with_keywords.startswith(f"isopeak: {caught.value}\n")


def test_a_column_of_charges():
    for formulas, charges in (["C3H5O3", "C2H3O2", "C6H12O6"], [-1, -1, 0]), (["peptide:PEPTIDE", "SO4^2-", "H2O"], [3, -2, 1]):
        listed = "formula,charge\n" + "".join(f"{formula},{charge}\n" for formula, charge in zip(formulas, charges, strict=True))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", isopeak.InputWarning)
            got = isopeak.batch(formulas, charge_column=charges, top=2).to_pandas()
        assert got.mz.tolist() == [row["mz"] for row in records("batch", "-", top=2, stdin=listed)]


def test_the_formulas_of_compositions():
    atoms = "C [13C]0-1 H D0-1 B0-1 N O Cl Ca0-1"
    got = isopeak.compositions(195.0877, charge=1, atoms=atoms.split()).to_pandas()
    want = records("find", "195.0877", "--all", charge=1, atoms=atoms)
    assert dict(zip(got.formula, got.mz, strict=True)) == {row["formula"]: row["mz"] for row in want}
    assert (got.C + got["[13C]"] == 0).any()


def test_fit_has_the_figures_of_the_notes():
    mz, intensity = [20.0057, 21.012], [300, 100]
    got = isopeak.fit((mz, intensity), "DF+", label="2H")[0]
    listed = "".join(f"{x} {y}\n" for x, y in zip(mz, intensity, strict=True))
    notes = run("fit", "-", "DF+", label="2H", stdin=listed).stderr
    for figure in f"± {100 * got.enrichment_error:.2f}", f"{got.ppm:+.1f} ppm", f"{got.fwhm:.2g} wide":
        assert figure in notes
