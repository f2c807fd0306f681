import json
from pathlib import Path

import pandas
import pytest

import isopeak


def test_fit_recovers_a_mixture():
    first, second = isopeak.fit(([20.0057, 21.0135], [300, 100]), ["HF+", "H2F+"])
    assert (first.share, second.share) == pytest.approx((0.75, 0.25), abs=1e-3)
    assert isopeak.fit(([20.0057, 21.012], [300, 100]), "DF+", label="2H")[0].enrichment == pytest.approx(0.25, abs=1e-3)


def test_fit_gives_the_uptake_of_a_peptide():
    path = Path(__file__).parents[2] / "examples" / "exchange.txt"
    for sites in "amides", 7:
        rows = isopeak.fit(path, "peptide:YGGFLRRI", charge=2, label="2H", sites=sites)
        assert [row.labels for row in rows] == list(range(8))
        assert rows[0].uptake == pytest.approx(7 * (0.4 * 0.1 + 0.6 * 0.85), abs=0.03)
        assert rows[0].uptake_error == pytest.approx(7 * rows[0].enrichment_error)
        assert rows.to_pandas().uptake[0] == rows[0].uptake
    with pytest.raises(isopeak.Error, match="from a sequence"):
        isopeak.fit(path, "C46H72N14O10", charge=2, label="2H", sites="amides")


def test_correct_takes_and_returns_a_frame():
    frame = pandas.DataFrame({"metabolite": ["x", "x", "y"], "isotopologue": [0, 1, 0], 'a "b"': [9893.0, 107.0 + 1e4, 1.0]})
    names = pandas.DataFrame({"name": ["x"], "formula": ["CF4"]})
    with pytest.warns(isopeak.InputWarning, match="the first is 2"):
        wide = isopeak.correct(frame, tracer="13C", metabolites=names, wide=True)
    assert wide['a "b"'].tolist() == pytest.approx([0.5, 0.5])
    assert list(wide.attrs["errors"]) == [2]
    with pytest.raises(isopeak.Error, match="not among"):
        isopeak.correct(frame, tracer="13C", metabolites=names, strict=True)


def lactate(**columns):
    rows = {"sample": 7, "metabolite": "lac", "isotopologue": [0.0, 1, 2, 3], "area": [100, 1.234, 0.1 + 0.2, 50]}
    return pandas.DataFrame(rows | columns)


LACTATE = {"tracer": "13C", "metabolites": {"lac": "C3H6O3"}}


def test_formulas_may_be_a_dict():
    result = isopeak.correct(lactate(), **LACTATE)
    assert result.equals(isopeak.correct(lactate(formula="C3H6O3"), tracer="13C"))
    assert result.area.tolist() == lactate().area.tolist()
    with pytest.raises(TypeError, match="table takes a pandas data frame"):
        isopeak.correct(lactate().to_dict(), **LACTATE)


@pytest.mark.parametrize("sample", [7, 0.5, 1.125, "007"])
def test_a_sample_keeps_its_type(sample):
    long = lactate(sample=sample)
    wide = long.drop(columns="sample").rename(columns={"area": sample})
    for table in long, wide, long.set_index("sample"):
        assert isopeak.correct(table, **LACTATE)["sample"].equals(long["sample"])
        assert isopeak.correct(table, wide=True, **LACTATE).columns[-1] == sample


def test_errors_are_by_position(tmp_path):
    frame = lactate(area=[100, 1, -5, 50], note=["two\nlines", "", "", ""]).reindex([0, 99, 1, 2, 3])
    with pytest.warns(isopeak.InputWarning, match='the first is 3: .*"-5"'):
        result = isopeak.correct(frame, **LACTATE)
    assert list(json.loads(json.dumps(result.attrs))["errors"]) == ["3"]  # as to_parquet writes them
    lactate(area=[100, 1, -5, 50]).to_csv(tmp_path / "areas.csv", index=False)
    with pytest.raises(isopeak.Error, match="row 2: on line 4"):
        isopeak.correct(tmp_path / "areas.csv", strict=True, **LACTATE)


def test_a_kept_column_comes_along():
    result = isopeak.correct(lactate(batch="B7"), keep="batch", **LACTATE)
    assert set(result["batch"]) == {"B7"}


def test_messages_name_a_frames_rows_by_position(tmp_path):
    frame = lactate(sample="cell line 2", area=[100, None, 5, 50], note=["two\nlines", "", "", ""])
    with pytest.warns(isopeak.InputWarning, match=r"on row 1 \(lac in cell line 2\)"):
        isopeak.correct(frame, **LACTATE)
    frame.drop(columns="note").to_csv(tmp_path / "areas.csv", index=False)
    with pytest.warns(isopeak.InputWarning, match="on line 3 "):
        isopeak.correct(tmp_path / "areas.csv", **LACTATE)
    with pytest.raises(isopeak.Error, match=r"is on row \d too"):
        isopeak.correct(lactate(isotopologue=[0, 1, 1, 2]), strict=True, **LACTATE)
