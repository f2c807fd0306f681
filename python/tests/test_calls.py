import doctest
import gc
import itertools
import math
import pickle
import random
from pathlib import Path

import matplotlib.figure
import numpy as np
import pandas
import pytest

import isopeak

ROOT = Path(__file__).parents[2]


def test_binomial():
    pattern = isopeak.peaks("C20", abundance={"13C": 0.25}, cover=1, sort="mz")
    assert pattern.probability == pytest.approx([math.comb(20, k) * 0.25**k * 0.75 ** (20 - k) for k in range(21)], rel=1e-12)
    assert pattern.shift.tolist() == list(range(21))


def test_lists_and_numpy_numbers_are_options():
    pattern = isopeak.peaks("H2O", charge=np.arange(1, 3), adduct=("[M+Na]+",), top=np.int64(1), threshold=np.float32(0.5))
    assert pattern.ion.tolist() == ["[M+Na]+", "[M+H]+", "[M+2H]2+"]


def test_an_error_has_its_position_and_pickles():
    with pytest.raises(isopeak.Error) as caught:
        isopeak.peaks("C₆H₁₂Xx")
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (error.text, error.position, str(error)) == ("C₆H₁₂Xx", 5, str(caught.value))


@pytest.mark.parametrize(
    "call",
    [
        lambda: isopeak.peaks("H2\0O"),
        lambda: isopeak.peaks("H2\udc80O"),
        lambda: isopeak.peaks("H2O", charge=[]),
        lambda: isopeak.peaks("H2O", top=False),
        lambda: isopeak.peaks("H2O", cover=math.nan),
        lambda: isopeak.peaks("H2O", bin=1).isotopes,
        lambda: isopeak.mass("H2O", charge="1,2"),
        lambda: isopeak.tallest("Xx"),
        lambda: isopeak.match([1, 2], [1], "H2O"),
        lambda: isopeak.match([], [], "H2O"),
        lambda: isopeak.top_sums([]),
        lambda: isopeak.top_sums([[2**70]]),
        lambda: isopeak.top_sums([[2**63 + 1, -1]]),
        lambda: isopeak.top_sums([[2**62], [2**62]]),
        lambda: isopeak.top_sums([[1, 2]], total=1, states=[[0]]),
        lambda: isopeak.batch(["C100"] * 2 + ["C101"], top=5, max_peaks=8),
    ],
)
def test_bad_input(call):
    with pytest.raises(isopeak.Error, match="^(?!internal)"):
        call()


def test_a_warning_points_at_the_caller():
    with pytest.warns(isopeak.InputWarning, match="only as a mass") as seen:
        isopeak.peaks("peptide:PEM[+15.9949]K", charge=[1, 2])
    assert [warning.filename for warning in seen] == [__file__]


def test_tallest_goes_on_to_the_last_isotopologue():
    assert [peak.shift for peak in isopeak.tallest("C1000")][-1] == 1000
    assert len(list(itertools.islice(isopeak.tallest("Sn1000"), 100))) == 100


def test_top_sums_against_brute_force():
    draw = random.Random(1)
    for scale, smallest, total in itertools.product([1, 0.25], [False, True], [None, 4]):
        lists = [[scale * draw.randint(-9, 9) for _ in range(draw.randint(2, 5))] for _ in range(4)]
        choices = [choice for choice in itertools.product(*map(range, map(len, lists))) if total in (None, sum(choice))]
        want = sorted((sum(map(list.__getitem__, lists, choice)) for choice in choices), reverse=not smallest)[:20]
        got = isopeak.top_sums(lists, 20, smallest=smallest, total=total)
        assert got.sum.tolist() == want == [sum(map(list.__getitem__, lists, row)) for row in got.indices.tolist()]
    assert isopeak.top_sums([[2**60 + 1], [1]]).sum.tolist() == [2**60 + 2]
    assert isopeak.top_sums([[1, 2], [3, 4]], total=10, states=[[10, 0], [0, 5]]).indices.tolist() == [[0, 0]]
    assert isopeak.top_sums([[1], []]).indices.shape == (0, 2)


def test_batch_does_not_take_a_column_of_adducts_for_a_list():
    frame = pandas.DataFrame({"formula": ["CH4", "H2O"], "adduct": ["M+H", "M+Na"]})
    with pytest.raises(TypeError, match="adduct_column"):
        isopeak.batch(frame.formula, adduct=frame.adduct)
    with pytest.raises(TypeError, match="one column"):
        isopeak.batch(frame)
    with pytest.raises(TypeError, match="not a file"):
        isopeak.batch(Path("list.csv"))


def test_batch_keeps_order_repeats_and_bad_rows():
    molecules = [f"C{5 + i % 700}H{10 + i % 700}" for i in range(2000)] + ["Xx", None, "C2000H3000N500O600S20", "Xx"]
    with pytest.warns(isopeak.InputWarning, match="3 of 2,004 molecules failed"):
        result = isopeak.batch(molecules, cover=0.99, charge=[1, 2])
    assert list(result.errors) == [i for i, pattern in enumerate(result) if pattern is None] == [2000, 2001, 2003]
    frame = result.to_pandas()
    for i in 0, 699, 1400, 2002:
        alone = isopeak.peaks(molecules[i], cover=0.99, charge=[1, 2])
        assert result[i].mz.tolist() == frame.mz[i].tolist() == alone.mz.tolist()
        assert result[i].isotopes.tolist() == alone.isotopes.tolist()
        assert frame.ion[i].tolist() == alone.ion.tolist() and set(frame.formula[i]) == {molecules[i]}
    with pytest.raises(isopeak.Error, match="molecule 1: "):
        isopeak.batch(["H2O", "Xx"], strict=True)
    assert len(isopeak.batch([]).to_pandas()) == 0


def test_a_view_of_a_large_result_outlives_it():
    view = isopeak.peaks("C2000H3000N500O600S20", top=100_000).mz[::1000]
    want = view.tolist()
    assert not view.base.flags.owndata
    for charge in range(1, 20):
        gc.collect()
        isopeak.peaks("C2000H3000N500O600S20", top=100_000, charge=charge)
    assert view.tolist() == want


def test_results_pickle():
    pattern = isopeak.peaks("C254H377N65O75S6", top=5000)
    results = pattern, isopeak.batch(["H2O"]), isopeak.mass("H2O"), isopeak.top_sums([[1, 2]]), next(isopeak.tallest("H2O"))
    data = pickle.dumps(results)
    assert b"isopeak._" not in data
    copies = pickle.loads(data)
    assert repr(copies) == repr(results)
    assert copies[0].isotopes.tolist() == pattern.isotopes.tolist()


def test_plot_and_notebook_form():
    for options in {}, {"charge": [1, 2]}, {"resolution": 1e5, "profile": True}, {"top": 100_000}:
        pattern = isopeak.peaks("C254H377N65O75S6", **options)
        x, y = pattern.plot(matplotlib.figure.Figure().subplots()).lines[0].get_data()
        assert y.max() == 100 and x[y.argmax()] == pattern.mz[pattern.relative.argmax()]
        assert f"<td>{pattern.mz[0]:.6f}</td>" in pattern._repr_html_()
        assert (" points, " if "profile" in options else " peaks, ") in repr(pattern)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_docs_examples(page):
    text = (ROOT / page).read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    assert test.examples and doctest.DocTestRunner().run(test).failed == 0


def test_a_pickle_of_the_first_release_opens():
    pattern, batch, mass, sums = pickle.loads((Path(__file__).parent / "results-0.1.pickle").read_bytes())
    assert pattern.isotopes.tolist() == ["", "18O"] and pattern.to_pandas().mz[0] == mass.monoisotopic
    assert batch[0].formula == "CO2" and batch.errors[1].position == 0
    assert sums.indices.tolist() == [[1], [0]]
