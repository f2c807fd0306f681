"""Errors and warnings have codes, and their advice names keywords."""

import pickle

import pandas
import pytest

import isopeak


def test_an_error_keeps_its_code_in_a_pickle() -> None:
    with pytest.raises(isopeak.Error, match="raise max_peaks") as caught:
        isopeak.peaks("C254H377N65O75S6", top=1000, max_peaks=10)
    assert caught.value.code == pickle.loads(pickle.dumps(caught.value)).code == "too-many-peaks"


def test_a_warning_keeps_its_code_in_a_pickle() -> None:
    spectrum = [166.0662, 167.0696, 173.1102, 174.1164, 175.1198], [1000, 135, 300, 1000, 135]
    with pytest.warns(isopeak.InputWarning) as caught:
        isopeak.fit(spectrum, "C12HD8N", charge=-1, label="2H")
    copies = {copy.code: str(copy) for copy in pickle.loads(pickle.dumps([each.message for each in caught]))}
    assert copies["signal-left-out"].endswith("; min_labels=0 counts it all")


def test_the_rows_of_a_batch_have_codes() -> None:
    with pytest.warns(isopeak.InputWarning) as caught:
        result = isopeak.batch(["Xyz2", "NaCL"])
    assert [getattr(each.message, "code", None) for each in caught] == ["rows-failed", "letter-case"]
    assert result.errors[0].code == "unknown-word"
    with pytest.raises(isopeak.Error) as failure:
        isopeak.batch(["Xyz2"], strict=True)
    assert failure.value.code == "unknown-word"


def test_a_name_that_reads_as_a_line_stays_as_it_is() -> None:
    table = pandas.DataFrame(
        {"sample": "grown on line 2", "name": "a", "formula": "CH4", "isotopologue": [0, 1], "area": [9, None]}
    )
    with pytest.warns(isopeak.InputWarning, match=r"on row 1 \(a in grown on line 2\)"):
        isopeak.correct(table, tracer="13C")
