"""Holds the package to the records of every release. docs/compatibility.md says what is promised."""

import functools
import json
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


def recorded(name: str) -> list[Any]:
    """Returns the release, key and value of each entry in the records of this name."""
    return [
        pytest.param(release, key, value, id=f"{release.name} {key}")
        for release in RELEASES
        for key, value in json.loads((release / name).read_text(encoding="utf-8")).items()
    ]


def close_to(value: float, call: str, path: list[str]) -> Any:
    """Allows what compat/compare_test.go does, which gives the reasons."""
    is_merged = "resolution=" in call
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
    elif call.startswith("match(") and path[1:] not in (["0", "molecule"], ["0", "ion"]):
        return  # only the winner is promised
    elif isinstance(released, float):
        assert current == close_to(released, call, path), where
    else:
        assert current == released, where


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
    assert_holds(released, recorder["describe"](recorder["evaluate"](call)), call, ["result"])


@pytest.mark.parametrize(("release", "call", "released"), recorded("calls.json"))
def test_a_pickle_opens_whole(release: Path, call: str, released: Any) -> None:
    result = pickle.loads((release / "results.pickle").read_bytes())[call]
    assert repr(result)  # fails if a class has gained a field that old pickles lack
    assert_holds(released, recorder["describe"](result), call, ["result"])
    again = pickle.loads(pickle.dumps(result))
    assert_holds(released, recorder["describe"](again), call, ["result"])


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_released_class_is_in_the_pickle(release: Path) -> None:
    results = pickle.loads((release / "results.pickle").read_bytes()).values()
    pickled = {type(result).__name__ for result in results}
    pickled |= {type(row).__name__ for result in results if isinstance(result, list) for row in result}
    names = json.loads((release / "names.json").read_text(encoding="utf-8"))
    assert {name for name in names if isinstance(getattr(isopeak, name, None), type)} <= pickled
