"""correct takes frames in the layouts of Skyline and IsoCorrectoR."""

import pandas
import pytest

import isopeak

AREAS = [576323, 19756, 3790, 396939]  # lactate, of which 40% has three labels


def test_a_report_of_skyline() -> None:
    adducts = ["[M-H]", "[M1C13-H]", "[M2C13-H]", "[M3C13-H]"]
    report = pandas.DataFrame({"Replicate Name": 7, "Molecule": "Lac", "Precursor Adduct": adducts, "Total Area": AREAS})
    result = isopeak.correct(report, tracer="13C", metabolites={"Lac": "C3H6O3"})
    assert list(result["fraction"]) == pytest.approx([0.6, 0, 0, 0.4], abs=1e-3)
    assert set(result["sample"]) == {7}


def test_the_tables_of_isocorrector() -> None:
    measurements = pandas.DataFrame({"Measurements/Samples": [f"Lac_{i}" for i in range(4)], "fed": AREAS})
    molecules = pandas.DataFrame({"Molecule": ["Lac"], "MS ion or MS/MS product ion": "C3H6O3LabC3", "MS/MS neutral loss": None})
    result = isopeak.correct(measurements, tracer="13C", metabolites=molecules)
    assert list(result["fraction"]) == pytest.approx([0.6, 0, 0, 0.4], abs=1e-3)
