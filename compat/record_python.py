"""Records the installed isopeak package in a folder. compat/record runs it, and python/tests/test_release.py uses its parts."""

import dataclasses
import inspect
import json
import os
import pickle
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import isopeak

HERE = Path(__file__).resolve().parent
PICKLE_PROTOCOL = 4  # the default of Python 3.10, the oldest that the package serves
PUBLIC_SPECIAL_METHODS = ("__len__", "__getitem__", "__iter__", "_repr_html_")


def parameters(function: Any) -> list[list[str | None]]:
    """Returns the name, kind and default of each parameter."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def public_names() -> dict[str, Any]:
    """Returns every public name, with its parameters if users call it, and else None."""
    names: dict[str, Any] = {}
    for name in isopeak.__all__:
        value = getattr(isopeak, name)
        is_constructed = dataclasses.is_dataclass(value) or value is isopeak.Error
        names[name] = parameters(value) if inspect.isfunction(value) or is_constructed else None
        if not inspect.isclass(value):
            continue
        for member, attribute in vars(value).items():
            if not member.startswith("_"):
                names[f"{name}.{member}"] = parameters(attribute) if inspect.isfunction(attribute) else None
        names |= {f"{name}.{member}": None for member in PUBLIC_SPECIAL_METHODS if hasattr(value, member)}
    return names


def evaluate(call: str) -> Any:
    """Returns the result of a line of calls.txt, or the error that it raises. The working folder must be inputs/."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", isopeak.InputWarning)
        try:
            return eval(call, {name: getattr(isopeak, name) for name in isopeak.__all__})
        except (isopeak.Error, TypeError) as error:
            return error


def describe(value: Any) -> Any:
    """Returns what a program can read of a result, in JSON's types. Messages are left out, as their wording is free."""
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.name, "values": value.tolist()}
    if isinstance(value, list):
        return [describe(item) for item in value]
    if value is None or isinstance(value, str | int | float):
        return value

    kinds = [kind.__name__ for kind in type(value).__mro__ if kind.__module__ in ("isopeak", "builtins")]
    parts: dict[str, Any] = {"is": dict.fromkeys(kinds, True)}
    if dataclasses.is_dataclass(value):
        parts |= {field.name: describe(getattr(value, field.name)) for field in dataclasses.fields(value)}
    elif isinstance(value, isopeak.Pattern):
        parts |= describe_pattern(value)
    elif isinstance(value, isopeak.Batch):
        parts["patterns"] = describe(list(value))
        parts["errors"] = {str(index): describe(error) for index, error in value.errors.items()}
        parts["frame"] = describe_frame(value.to_pandas())
    elif isinstance(value, isopeak.Error):
        parts |= {"text": value.text, "position": value.position, "has_reason": bool(value.reason)}
    return parts


def describe_pattern(pattern: isopeak.Pattern) -> dict[str, Any]:
    parts = {"len": len(pattern), "frame": describe_frame(pattern.to_pandas())}
    for name, attribute in vars(isopeak.Pattern).items():
        if isinstance(attribute, property):
            try:
                parts[name] = describe(getattr(pattern, name))
            except isopeak.Error:
                continue  # this view has no such column
    return parts


def describe_frame(frame: Any) -> dict[str, Any]:
    return {"columns": list(frame.columns), "index": frame.index.tolist(), "mz": frame["mz"].tolist()}


def main(folder: Path) -> None:
    lines = (HERE / "calls.txt").read_text(encoding="utf-8").splitlines()
    os.chdir(HERE / "inputs")
    results = {call: evaluate(call) for call in lines if call and not call.startswith("#")}
    # Pickle first: describing a pattern computes the columns that a user's pickle would lack.
    (folder / "results.pickle").write_bytes(pickle.dumps(results, PICKLE_PROTOCOL))
    write_json(folder / "calls.json", {call: describe(result) for call, result in results.items()})
    write_json(folder / "names.json", public_names())


def write_json(path: Path, entries: dict[str, Any]) -> None:
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
