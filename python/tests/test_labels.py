import pandas
import pytest

import isopeak


def test_fit_recovers_a_mixture():
    first, second = isopeak.fit(([20.0057, 21.0135], [300, 100]), ["HF+", "H2F+"])
    assert (first.share, second.share) == pytest.approx((0.75, 0.25), abs=1e-3)
    assert isopeak.fit(([20.0057, 21.012], [300, 100]), "DF+", label="2H")[0].enrichment == pytest.approx(0.25, abs=1e-3)


def test_correct_takes_and_returns_a_frame():
    frame = pandas.DataFrame({"metabolite": ["x", "x", "y"], "isotopologue": [0, 1, 0], 'a "b"': [9893.0, 107.0 + 1e4, 1.0]})
    names = pandas.DataFrame({"name": ["x"], "formula": ["CF4"]})
    with pytest.warns(isopeak.InputWarning, match="line 4"):
        wide = isopeak.correct(frame, tracer="13C", metabolites=names, wide=True)
    assert wide['a "b"'].tolist() == pytest.approx([0.5, 0.5])
    assert list(wide.attrs["errors"]) == [4]
    with pytest.raises(isopeak.Error, match="not among"):
        isopeak.correct(frame, tracer="13C", metabolites=names, strict=True)
