"""What a small call remembers, or leaves unread, never shows in its result."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest

import isopeak

INSULIN = "C254H377N65O75S6"


@pytest.mark.parametrize("columns", [None, ["isotopes", "shift", "log_probability", "mz"]])
@pytest.mark.parametrize("charge", [None, [1, 2]])
@pytest.mark.parametrize("top", [1, 2047, 2048, 4095, 4096])  # around the lengths that are lent
def test_a_pattern_is_that_of_a_batch(top, charge, columns):
    pattern = isopeak.peaks(INSULIN, top=top, charge=charge, columns=columns)
    want = isopeak.batch([INSULIN], top=top, charge=charge, columns=columns)[0]
    for name in "mz", "probability", "relative", "shift", "isotopes", "ion":
        array = getattr(pattern, name)
        assert array.flags.writeable and array.flags.aligned and array.tolist() == getattr(want, name).tolist()
    assert (pattern.formula, pattern.covered, repr(pattern)) == (want.formula, want.covered, repr(want))


def test_changes_to_an_array_stay_in_it_alone():
    pattern, other = isopeak.peaks("H2O"), isopeak.peaks("H2O")
    mz = pattern.mz
    mz += 1
    pattern.probability[:] = 0
    assert pattern.relative.tolist() == other.relative.tolist()
    assert pattern.formula == "H2O" and pattern.mz is mz
    assert pickle.loads(pickle.dumps(pattern)).mz.tolist() == (other.mz + 1).tolist()
    assert isopeak.peaks("H2O").mz.tolist() == other.mz.tolist()


def test_an_unread_pattern_pickles_with_the_released_names():
    for clone in copy.copy, lambda pattern: pickle.loads(pickle.dumps(pattern)):
        assert set(vars(clone(isopeak.peaks("H2O")))) == {"_molecule", "_options", "_arrays", "_summary", "_columns"}


def test_equal_values_of_other_types_are_not_confused():
    assert len(isopeak.peaks("H2O", top=1)) == 1
    with pytest.raises(isopeak.Error):
        isopeak.peaks("H2O", top=True)


def test_a_value_that_changes_is_read_again(tmp_path):
    charges, path = [1], tmp_path / "elements.tsv"
    for n in 1, 2:
        charges[0] = n
        assert isopeak.peaks("H2O", charge=charges, top=1).mz == pytest.approx([18.010565 / n + 1.007276])
        path.write_text(f"element\tmass\tabundance\nC\t{11 + n}\t1\n")
        assert isopeak.mass("C2", elements=str(path)).average == 2 * (11 + n)
    once = iter([1])
    isopeak.peaks("H2O", charge=once)
    with pytest.raises(isopeak.Error, match="empty"):
        isopeak.peaks("H2O", charge=once)


def test_many_sets_of_options_take_turns():
    for top in [*range(1, 200)] * 2:
        assert len(isopeak.peaks(INSULIN, top=top)) == top


def test_the_order_of_keywords_does_not_matter():
    assert isopeak.peaks("H2O", top=1, charge=1, adduct="M+Na").ion.tolist() == ["[M+Na]+", "[M+H]+"]


@pytest.mark.parametrize("function", [isopeak.peaks, isopeak.mass])
def test_a_repeated_call_warns_each_time(function):
    for _ in range(2):
        with pytest.warns(isopeak.InputWarning, match="changes nothing") as seen:
            function(molecule="H2O", abundance="13C=0.5")
        assert [warning.filename for warning in seen] == [__file__]


def test_a_wrong_call_is_a_type_error():
    with pytest.raises(TypeError, match=r"mass\(\) got an unexpected keyword argument 'top'"):
        isopeak.mass("H2O", top=None)
    with pytest.raises(TypeError, match="a molecule is a str"):
        isopeak.peaks(b"H2O")
    assert isopeak.mass(np.str_("SO4^2-")).charge == -2


def test_messages_of_every_size_agree_with_a_large_call():
    """Held all at once, whether they were copied, kept their room, outgrew it or were lent."""
    large = isopeak.peaks(INSULIN, top=10_000)
    tops = [1, 2, *range(2110, 2140), 3000, 4095, 4096, 3]
    for columns in None, ["mz", "shift", "log_probability"]:
        patterns = [isopeak.peaks(INSULIN, top=top, columns=columns) for top in tops]
        for top, pattern in zip(tops, patterns, strict=True):
            for name in "mz", "probability", "relative":
                np.testing.assert_allclose(getattr(pattern, name), getattr(large, name)[:top], rtol=1e-12)


def test_a_loop_may_change_any_keyword():
    cases = [({"top": 2}, 2), ({"top": 2, "threshold": 0.5}, 1), ({"top": 3}, 3), ({"threshold": 1}, 1), ({"top": 1}, 1)]
    for given, count in cases * 2:
        for _ in range(3):
            assert len(isopeak.peaks("H2O", **given)) == count
    with pytest.raises(isopeak.Error):
        isopeak.peaks("H2O", top=True)


def test_an_array_alone_holds_its_message():
    for top in 3, 3000:
        mz, want = isopeak.peaks(INSULIN, top=top).mz, isopeak.peaks(INSULIN, top=top).mz.copy()
        isopeak.peaks("C500H800", top=top)
        assert mz.tolist() == want.tolist()
        message = mz.base
        del mz
        assert sys.getrefcount(message) <= 2  # this name, and the argument


def test_an_unknown_numpy_gets_the_same_arrays():
    program = "import isopeak; p = isopeak.peaks('H2O'); print(p.mz.tolist(), p.probability.tolist(), p.relative.tolist())"
    outputs = [
        subprocess.run([sys.executable, "-c", start + program], capture_output=True, check=True).stdout
        for start in ("", "import numpy; numpy.__version__ = '99.0.0'; ")
    ]
    assert outputs[0] == outputs[1]
