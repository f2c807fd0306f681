"""Spells keyword arguments as the command's flags. The library reads and checks them."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from ._errors import Error

Number = float | str
Adducts = str | Iterable[str]
Charges = int | str | Iterable[int]
Abundances = Mapping[str, Number] | str | Iterable[str]
Definitions = Mapping[str, str] | str | Iterable[str]
File = str | os.PathLike[str]
Sort = Literal["probability", "mz", "none"]
Analyzer = Literal["tof", "orbitrap", "fticr"]
Shape = Literal["gaussian", "lorentzian"]
Shifts = int | str | tuple[int, int] | range
Points = Literal["centroid", "profile"]
Times = float | str | tuple[float, float]
Method = Literal["auto", "tree", "tensor", "bruteforce"]

_DATA = frozenset({"molecule", "molecules", "mz", "intensity", "path", "spectrum", "table", "metabolites", "derivatives"})
_OWN = _DATA | {"strict", "adduct_column"}
_SWITCHES = frozenset({"nominal", "profile", "keep_natural", "wide"})
_LISTS = frozenset({"adduct", "charge", "abundance", "columns", "isolate", "tracer", "purity"})


def flags(arguments: Mapping[str, Any]) -> list[str]:
    """Returns the name and the value of each option that is set, in turn."""
    fields: list[str] = []
    for name, value in arguments.items():
        if value is None or name in _OWN or (value is False and name in _SWITCHES):
            continue
        if name == "define":
            for definition in _definitions(value):
                fields += name, definition
            continue
        if name in ("elements", "resolution_table"):
            value = f"{Path(value).read_bytes().hex()} {os.fspath(value)}"
        elif name == "shift" and not isinstance(value, str) and isinstance(value, Iterable):
            value = _shift_range(value)
        elif name == "rt" and not isinstance(value, str):
            value = "..".join(f"{float(time)}s" for time in (value if isinstance(value, Iterable) else [value]))
        elif name == "abundance" and isinstance(value, Mapping):
            if not value:
                continue
            value = ",".join(f"{isotope}={share}" for isotope, share in value.items())
        elif name in _LISTS and not isinstance(value, str) and isinstance(value, Iterable):
            value = ",".join(map(str, value))
            if not value:
                raise Error(f"{name} is an empty list; give None to leave it out")
        fields += name.replace("_", "-"), str(value)
    return fields


def _shift_range(shifts: Iterable[int]) -> str:
    if isinstance(shifts, range) and shifts.step == 1:
        return f"{shifts.start}..{shifts.stop - 1}"
    if not isinstance(shifts, tuple) or len(shifts) != 2:
        raise TypeError("shift is a number, a range, or a tuple of the lowest and the highest")
    return "{}..{}".format(*shifts)


def _definitions(define: Definitions) -> list[str]:
    """Spells each as NAME=FORMULA. They are not joined by commas, which a formula may hold."""
    if isinstance(define, Mapping):
        return [f"{name}={formula}" for name, formula in define.items()]
    return [define] if isinstance(define, str) else [str(definition) for definition in define]


def text_of(molecule: str) -> str:
    if not isinstance(molecule, str):
        raise TypeError(f"a molecule is a str such as 'C6H12O6', not {type(molecule).__name__}")
    return molecule


def path_of(path: File) -> str:
    """Opens the file first, so that one which is not there raises Python's own error."""
    with open(path, "rb"):
        return os.fspath(path)


def with_columns(options: list[str], columns: Iterable[str]) -> list[str]:
    kept = [field for pair in zip(options[::2], options[1::2], strict=True) if pair[0] != "columns" for field in pair]
    return kept + flags({"columns": columns})


def with_adduct(options: list[str], adduct: str) -> list[str]:
    """Returns the options with one adduct in place of their adducts and charges."""
    pairs = zip(options[::2], options[1::2], strict=True)
    return [field for pair in pairs if pair[0] not in ("adduct", "charge") for field in pair] + ["adduct", adduct]
