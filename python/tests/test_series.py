"""Counts that are letters."""

import dataclasses
import pickle
from typing import Any

import pandas
import pytest

import isopeak

PEG = "[C2H4O]nH2O"
SPECTRUM = [107.0703, 108.0737, 109.0745, 151.0965, 152.0999], [1000, 45, 6, 400, 27]


@pytest.mark.parametrize("series", ["n=2..3", ["n=2,3"], {"n": range(2, 4)}, {"n": "2..3"}, {"n": [2, 3]}])
def test_mass_gives_each_member(series: Any) -> None:
    masses = isopeak.mass(PEG, series=series)
    assert masses == [isopeak.mass("C4H10O3"), isopeak.mass("C6H14O4")]
    assert pickle.loads(pickle.dumps(masses)).to_pandas()["n"].tolist() == [2, 3]


def test_rows_have_letters_as_attributes() -> None:
    fits: Any = isopeak.match(SPECTRUM, [PEG, "H2O"], charge=1, series={"n": 2})
    assert [(fit.molecule, fit.n) for fit in fits] == [("[C2H4O]2H2O", 2), ("H2O", None)]
    assert "n" not in dataclasses.asdict(fits[0])
    assert isopeak.fit(SPECTRUM, PEG, charge=1, series="n=2..3").to_pandas()["n"].tolist() == [2, 3]


def test_batch_aligns_members_with_their_rows() -> None:
    frame = pandas.DataFrame({"formula": [PEG, "(CH2)n2", "H2O"], "charge": [1, 1, -1]}, index=list("abc"))
    with pytest.warns(isopeak.InputWarning, match="run into"):
        result = isopeak.batch(frame["formula"], charge_column=frame["charge"], series="n=1..2", top=1)
    assert result.series == {"n": [1, 2, None, None]}
    assert list(result.errors) == [2]
    table = result.to_pandas(keep_index=True)
    assert list(zip(table.index, table["formula"], table["ion"], table["n"].fillna(0), strict=True)) == [
        ("a", "C2H6O2", "[M+H]+", 1),
        ("a", "C4H10O3", "[M+H]+", 2),
        ("c", "H2O", "[M-H]-", 0),
    ]


def test_mistakes_are_named() -> None:
    with pytest.raises(isopeak.Error, match='series="n=2..8"'):
        isopeak.mass(PEG)
    with pytest.raises(isopeak.Error, match="limit"):
        isopeak.mass(PEG, series={"n": range(10**12)})
    with pytest.warns(isopeak.InputWarning, match="letter n"):
        assert len(isopeak.batch(["Zn"], series="n=1..2")) == 1
