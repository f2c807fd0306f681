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
import pandas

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
            return eval(call, {"pandas": pandas} | {name: getattr(isopeak, name) for name in isopeak.__all__})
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
    if isinstance(value, pandas.DataFrame):
        return describe_table(value)

    kinds = [kind.__name__ for kind in type(value).__mro__ if kind.__module__ in ("isopeak", "builtins")]
    parts: dict[str, Any] = {"is": dict.fromkeys(kinds, True)}
    if isinstance(value, isopeak.Compositions):
        order = np.argsort(value.formula)  # their own order is not promised
        parts |= {name: describe(getattr(value, name)[order]) for name in ("formula", "counts", "mz")}
        parts |= {"ion": value.ion, "atoms": value.atoms, "len": len(value)}
    elif dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        names += [name for name, member in vars(type(value)).items() if isinstance(member, property)]
        parts |= {name: describe(getattr(value, name)) for name in names if not name.startswith("_")}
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


def describe_table(frame: Any) -> dict[str, Any]:
    """Describes a data frame that is itself a call's result."""
    parts = {"columns": list(frame.columns), "index": frame.index.tolist(), "rows": frame.to_dict("records")}
    if frame.attrs:
        parts["attrs"] = {"errors": {str(row): True for row in frame.attrs["errors"]}, "has_model": bool(frame.attrs["model"])}
    return parts


def main(folder: Path) -> None:
    lines = (HERE / "calls.txt").read_text(encoding="utf-8").splitlines()
    os.chdir(HERE / "inputs")
    results = {call: evaluate(call) for call in lines if call and not call.startswith("#")}
    # Pickle first: describing a pattern computes the columns that a user's pickle would lack.
    # How a data frame is pickled is pandas' affair.
    own = {call: result for call, result in results.items() if not isinstance(result, pandas.DataFrame)}
    (folder / "results.pickle").write_bytes(pickle.dumps(own, PICKLE_PROTOCOL))
    write_json(folder / "calls.json", {call: describe(result) for call, result in results.items()})
    write_json(folder / "names.json", public_names())


def write_json(path: Path, entries: dict[str, Any]) -> None:
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
