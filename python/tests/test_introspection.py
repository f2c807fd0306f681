"""What help, inspect, typing and mypy make of the package."""

import inspect
import pickle
import subprocess
import sys
import typing

import pandas
import pytest

import isopeak


@pytest.mark.parametrize("name", isopeak.__all__)
def test_annotations_resolve_and_are_short(name):
    value = getattr(isopeak, name)
    typing.get_type_hints(value)
    for function in filter(inspect.isfunction, vars(value).values() if inspect.isclass(value) else [value]):
        typing.get_type_hints(function)
        assert "_SupportsArray" not in str(inspect.signature(function))


def test_a_hint_is_the_real_class():
    assert typing.get_type_hints(isopeak.correct)["return"] is pandas.DataFrame


def test_the_extras_are_not_imported_unasked():
    program = "import isopeak, sys; help(isopeak.correct); assert not {'pandas', 'matplotlib'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_missing_column_is_a_missing_attribute():
    pattern = isopeak.peaks("H2O")
    assert not hasattr(pattern, "count") and "mz" in dict(inspect.getmembers(pattern))
    with pytest.raises(isopeak.Error, match="`.count` needs `ions=N`") as caught:
        _ = pattern.count
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_mypy_finds_a_misspelt_name(tmp_path):
    (tmp_path / "isopeak.py").write_text(inspect.getsource(isopeak).replace("from ._", "from _"))  # alone, it is checked quickly
    (tmp_path / "user.py").write_text("import isopeak\nisopeak.Pattern, isopeak.__version__\nisopeak.Patern\n")
    command = [sys.executable, "-m", "mypy", "--ignore-missing-imports", "user.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert 'no attribute "Patern"' in output and "Found 1 error" in output


def test_mypy_accepts_calls_that_run(tmp_path):
    program = """
import isopeak, numpy as np
isopeak.peaks("H2O", top=np.int64(2), fwhm=np.float32(0.5)).plot().figure.savefig("pattern.png")
isopeak.mass("H2O", charge=np.int64(2))
spectrum = isopeak.Spectrum([1.0], [2.0])
spectrum.mz.round(2)
fits: list[isopeak.Fit] = isopeak.match(spectrum.to_pandas(), "H2O")
line: str | None = fits[0].hrms
height: float = isopeak.match(spectrum, "H2O", peaks=True)[0].measured_relative
isopeak.find("301.1400").to_pandas()
"""
    (tmp_path / "user.py").write_text(program)
    command = [sys.executable, "-m", "mypy", "--strict", "user.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
