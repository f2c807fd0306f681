import pickle

import pandas
import pytest

import isopeak

GLUCOSE = "C6H12O6"


def test_each_molecule_gets_its_own_adduct() -> None:
    adducts = pandas.Series(["[M+Na]+", None, "[M+Cl]-", float("nan"), "", pandas.NA], index=range(6, 0, -1))
    result = isopeak.batch([GLUCOSE] * 6, adduct_column=adducts, charge=[1, -1], top=3)
    for patterns in (result, pickle.loads(pickle.dumps(result))):
        for pattern, adduct in zip(patterns, ["[M+Na]+", None, "[M+Cl]-", None, None, None], strict=True):
            alone = isopeak.peaks(GLUCOSE, adduct=adduct, charge=None if adduct else [1, -1], top=3)
            assert pattern is not None
            assert pattern.mz.tolist() == alone.mz.tolist()
            assert pattern.isotopes.tolist() == alone.isotopes.tolist()
    assert set(result.to_pandas().loc[2, "ion"]) == {"[M+Cl]-"}


def test_a_bad_adduct_fails_only_its_molecule() -> None:
    with pytest.warns(isopeak.InputWarning, match="1 of 2"):
        result = isopeak.batch([GLUCOSE] * 2, adduct_column=["[M+H", "[M+H]+"])
    assert list(result.errors) == [0]


def test_the_column_has_a_text_for_each_molecule() -> None:
    with pytest.raises(isopeak.Error, match="1 adducts for 2 molecules"):
        isopeak.batch([GLUCOSE] * 2, adduct_column=["[M+H]+"])
    for column in ("M", [1.0]):
        with pytest.raises(TypeError, match="adduct_column"):
            isopeak.batch([GLUCOSE], adduct_column=column)
