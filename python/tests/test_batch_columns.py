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
    with pytest.raises(isopeak.Error, match="1 adduct for 2 molecules"):
        isopeak.batch([GLUCOSE] * 2, adduct_column=["[M+H]+"])
    for column in ("M", [1.0]):
        with pytest.raises(TypeError, match="adduct_column"):
            isopeak.batch([GLUCOSE], adduct_column=column)


def test_each_molecule_gets_its_own_charge() -> None:
    peptides = ["peptide:PEPTIDE", "peptide:PEPTIDE", "peptide:ACDMK"]
    result = isopeak.batch(peptides, charge_column=pandas.Series([2, None, 3]), charge=1, top=3)
    for patterns in (result, pickle.loads(pickle.dumps(result))):
        for pattern, peptide, charge in zip(patterns, peptides, [2, 1, 3], strict=True):
            alone = isopeak.peaks(peptide, charge=charge, top=3)
            assert pattern is not None
            assert pickle.loads(pickle.dumps(pattern)).isotopes.tolist() == alone.isotopes.tolist()
            assert pattern.mz.tolist() == alone.mz.tolist()


def test_a_charge_is_protons_or_the_formulas_own() -> None:
    with pytest.warns(isopeak.InputWarning, match='charge_means="own" confirms'):
        (acetate,) = isopeak.batch(["C2H3O2"], charge_column=[-1])
    assert acetate.mz[0] == pytest.approx(59.01385, abs=1e-5)
    assert acetate.log_probability.tolist() == isopeak.peaks("C2H3O2-").log_probability.tolist()
    with pytest.warns(isopeak.InputWarning, match=r"read as \[M-H\]-"):
        assert isopeak.batch(["C2H3O2"], charge_column=[-1], charge_means="protons")[0].mz[0] == pytest.approx(58.00603, abs=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"charge_column": [2.5]}, "not a charge"),
        ({"charge_column": [2], "adduct_column": ["[M+H]+"]}, "given as 2"),
        ({"charge_column": [1, 2]}, "2 charges for 1 molecule$"),
        ({"charge_column": [1], "charge_means": "mine"}, "^charge_means: "),
        ({"charge_means": "own"}, "needs charge_column"),
    ],
)
def test_bad_charges(options, message) -> None:
    with pytest.raises(isopeak.Error, match=message):
        isopeak.batch([GLUCOSE], strict=True, **options)


def test_the_index_of_a_series_is_kept_on_request() -> None:
    frame = pandas.DataFrame({"formula": ["CH4", "C2", "C3"]}).iloc[1:]
    result = pickle.loads(pickle.dumps(isopeak.batch(frame.formula, top=1)))
    assert frame.assign(mz=result.to_pandas(keep_index=True).mz).mz.tolist() == [24, 36]
    assert result.to_pandas(keep_index=False).index.tolist() == [0, 1]
    with pytest.warns(isopeak.InputWarning, match="keep_index") as seen:
        assert result.to_pandas().index.tolist() == [0, 1]
    assert seen[0].filename == __file__
    labelled = pandas.Series(["C", "C2"], index=["a", "b"])
    assert isopeak.batch(labelled, top=2).to_pandas(keep_index=True).index.tolist() == ["a", "a", "b", "b"]


def test_an_index_that_only_counts_gives_no_warning() -> None:
    result = isopeak.batch(pandas.Series(["C", "C2"]), top=1)
    assert result.to_pandas().index.tolist() == [0, 1]
    assert b"pandas" not in pickle.dumps(result)


def test_series_must_share_their_index() -> None:
    frame = pandas.DataFrame({"f": [GLUCOSE, "C8H10N4O2"], "z": [1, 2], "a": ["[M+H]+", "[M+2H]2+"]}, index=[4, 9])
    turned = frame.iloc[::-1]
    for molecules, columns in [
        (frame.f, {"charge_column": turned.z}),
        (frame.f, {"adduct_column": turned.a}),
        (frame.f.tolist(), {"adduct_column": frame.a, "charge_column": turned.z}),
    ]:
        with pytest.raises(isopeak.Error, match="different indexes"):
            isopeak.batch(molecules, **columns)
    assert isopeak.batch(turned.f, charge_column=turned.z)[0].ion[0] == "[M+2H]2+"
    assert isopeak.batch(frame.f, charge_column=turned.z.tolist())[0].ion[0] == "[M+2H]2+"


def test_a_files_name_is_not_taken_for_one_molecule() -> None:
    with pytest.raises(TypeError, match="not a file.*read_csv.*isopeak batch"):
        isopeak.batch(__file__)
    with pytest.raises(TypeError, match="for one, use peaks"):
        isopeak.batch("peptide:" + "A" * 5000)
