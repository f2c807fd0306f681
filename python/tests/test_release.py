"""Holds the package to the records of every release. docs/compatibility.md says what is promised."""

import contextlib
import functools
import json
import math
import pickle
import runpy
from pathlib import Path
from typing import Any

import pytest

import isopeak

COMPAT = Path(__file__).resolve().parents[2] / "compat"
RELEASES = sorted((COMPAT / "releases").iterdir())
recorder = runpy.run_path(str(COMPAT / "record_python.py"))

MASSES = {"mz", "monoisotopic", "average", "most_abundant", "lightest"}

# These are as in compat/estimates_test.go, which gives the reasons.
FREE_FIGURES = {
    "match": {"score", "ppm", "cosine", "wasserstein", "found", "missing", "rt", "accuracy", "resolution"},
    "find": {"score", "ppm", "probability"},
    "fit": {"error", "unexplained", "enrichment_error", "ppm", "fwhm"},
}
SHARE_ERRORS = 3
LEAST_SHARE_TOLERANCE = 0.005
FOUND_MASS_TOLERANCE = 1e-7


def recorded(name: str) -> list[Any]:
    """Returns the release, key and value of each entry in the records of this name."""
    return [
        pytest.param(release, key, value, id=f"{release.name} {key}")
        for release in RELEASES
        for key, value in json.loads((release / name).read_text(encoding="utf-8")).items()
    ]


def pickled() -> list[Any]:
    """Returns the entries of calls.json that are also in the pickle, which are all but the data frames."""
    return [case for case in recorded("calls.json") if not is_frame(case.values[2])]


def is_frame(described: Any) -> bool:
    return isinstance(described, dict) and "rows" in described


def close_to(value: float, call: str, path: list[str]) -> Any:
    """Allows what compat/compare_test.go does, which gives the reasons."""
    if math.isnan(value):
        return pytest.approx(value, nan_ok=True)
    if call.startswith("correct("):
        return pytest.approx(value, rel=1e-6, abs=1e-6)
    is_merged = any(keyword in call for keyword in ("resolution=", "resolution_table=", "fwhm="))
    if MASSES.intersection(path):
        return pytest.approx(value, rel=1e-9 if is_merged else 2e-14, abs=0)
    if "profile=" in call:
        return pytest.approx(value, rel=2e-3)  # twice 1e-4 of the tallest point, at the recorded threshold of 0.1
    tolerance = 1e-6 if is_merged else 4e-12
    return pytest.approx(value, rel=tolerance, abs=tolerance if "log_probability" in path else 0)


def assert_holds(released: Any, current: Any, call: str, path: list[str]) -> None:
    """Asserts that current has all that was released. It may have more keys, and more columns at the end."""
    where = ".".join(path)
    assert type(current) is type(released), where
    if isinstance(released, dict):
        for key in released:
            assert key in current, f"{where} has no {key}"
            assert_holds(released[key], current[key], call, [*path, key])
    elif path[-1] == "columns":
        assert current[: len(released)] == released, where
    elif isinstance(released, list):
        assert len(current) == len(released), where
        for index, pair in enumerate(zip(released, current, strict=True)):
            assert_holds(*pair, call, [*path, str(index)])
    elif isinstance(released, float):
        assert current == close_to(released, call, path), where
    else:
        assert current == released, where


def assert_estimates_hold(released: Any, current: Any, call: str) -> None:
    """Holds match and find to their winner, and fit to its components and their shares."""
    function = call.partition("(")[0]
    if is_frame(released):
        assert_holds(released["columns"], current["columns"], call, ["columns"])
        released, current = released["rows"], current["rows"]
    if function == "find":
        assert current
        assert "top=" not in call or len(current) <= len(released)
    else:
        assert len(current) == len(released)
    held = len(released) if function == "fit" else 1
    for index in range(held):
        assert_row_holds(released[index], current[index], call, index)


def assert_row_holds(released: dict[str, Any], current: dict[str, Any], call: str, index: int) -> None:
    function = call.partition("(")[0]
    for name, value in released.items():
        where = f"row {index}, {name}"
        assert name in current, where
        assert type(current[name]) is type(value), where
        if name in FREE_FIGURES[function]:
            continue
        if name == "share":
            error = 0 if math.isnan(released["error"]) else released["error"]
            assert current[name] == pytest.approx(value, abs=max(SHARE_ERRORS * error, LEAST_SHARE_TOLERANCE)), where
        elif name == "enrichment":
            assert current[name] == pytest.approx(value, abs=LEAST_SHARE_TOLERANCE, nan_ok=True), where
        elif name == "mz":
            assert current[name] == pytest.approx(value, rel=FOUND_MASS_TOLERANCE), where
        else:
            assert_holds(value, current[name], call, [str(index), name])


@pytest.mark.parametrize(("release", "name", "released"), recorded("names.json"))
def test_a_name_keeps_its_parameters(release: Path, name: str, released: list[list[Any]] | None) -> None:
    assert name.partition(".")[0] in isopeak.__all__
    value = functools.reduce(getattr, name.split("."), isopeak)
    if released is None:
        return
    current = recorder["parameters"](value)
    names = {parameter[0] for parameter in released}
    # A required parameter may gain a default, since every call that worked gives it.
    was_required = {name for name, _, default in released if default is None}
    current = [[name, kind, None if name in was_required else default] for name, kind, default in current]
    assert [parameter for parameter in current if parameter[0] in names] == released
    positional = [parameter for parameter in released if parameter[1] != "KEYWORD_ONLY"]
    assert current[: len(positional)] == positional
    required = [name for name, kind, default in current if default is None and not kind.startswith("VAR_")]
    assert names.issuperset(required)


@pytest.mark.parametrize(("release", "call", "released"), recorded("calls.json"))
def test_a_call_keeps_its_result(release: Path, call: str, released: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(COMPAT / "inputs")
    current = recorder["describe"](recorder["evaluate"](call))
    if call.partition("(")[0] in FREE_FIGURES:
        assert_estimates_hold(released, current, call)
    else:
        assert_holds(released, current, call, ["result"])


@pytest.mark.parametrize(("release", "call", "released"), pickled())
def test_a_pickle_opens_whole(release: Path, call: str, released: Any) -> None:
    """A stored estimate is held like any other number. Attributes that were added since must be readable too."""
    result = pickle.loads((release / "results.pickle").read_bytes())[call]
    assert repr(result)  # fails if a class has gained a field that old pickles lack
    assert_holds(released, recorder["describe"](result), call, ["result"])
    if isinstance(result, isopeak.Results | isopeak.Spectrum | isopeak.Compositions):
        assert len(result.to_pandas()) == len(result)
    again = pickle.loads(pickle.dumps(result))
    assert_holds(released, recorder["describe"](again), call, ["result"])


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_released_class_is_in_the_pickle(release: Path) -> None:
    results = pickle.loads((release / "results.pickle").read_bytes()).values()
    classes = {type(result).__name__ for result in results}
    classes |= {type(row).__name__ for result in results if isinstance(result, list) for row in result}
    names = json.loads((release / "names.json").read_text(encoding="utf-8"))
    assert {name for name in names if isinstance(getattr(isopeak, name, None), type)} <= classes


@pytest.mark.parametrize(
    ("function", "change", "is_break"),
    [
        ("match", {"score": 1.5, "verdict": "found"}, False),
        ("match", {"molecule": "H2O"}, True),
        ("match", {"found": 4.0}, True),
        ("find", {"probability": 0.5, "measured": 195.0875}, False),
        ("find", {"formula": "H2O"}, True),
        ("find", {"mz": 195.0878}, True),
        ("fit", {"share": 0.71, "error": 0.001}, False),
        ("fit", {"share": 0.74, "error": 0.5}, True),
        ("fit", {"enrichment": 0.91}, True),
    ],
)
def test_the_comparison_tells_breaks_from_better_figures(function: str, change: dict[str, Any], is_break: bool) -> None:
    released = {
        "match": {"molecule": "CH4O", "score": 9.5, "found": 4},
        "find": {"formula": "C8H10N4O2", "mz": 195.0877, "probability": 0.99},
        "fit": {"ion": "[M]+", "share": 0.7, "error": 0.01, "enrichment": 0.9},
    }[function]
    with pytest.raises(AssertionError) if is_break else contextlib.nullcontext():
        assert_estimates_hold([released], [released | change], f"{function}()")
