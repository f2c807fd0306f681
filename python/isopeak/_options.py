"""Spells keyword arguments as the command's flags. The library reads and checks them."""

import itertools
import operator
import os
import reprlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, SupportsFloat, SupportsIndex

from ._errors import Error

Integer = SupportsIndex  # unlike int and float, these two admit NumPy's numbers
Real = SupportsFloat
Number = Real | str
Adducts = str | Iterable[str]
Charges = Integer | str | Iterable[Integer]
Abundances = Mapping[str, Number] | str | Iterable[str]
Definitions = Mapping[str, str] | str | Iterable[str]
Letters = Mapping[str, Integer | str | Iterable[Integer]] | str | Iterable[str]
File = str | os.PathLike[str]
Sort = Literal["probability", "mz", "none"]
Analyzer = Literal["tof", "orbitrap", "fticr"]
Shape = Literal["gaussian", "lorentzian"]
Shifts = Integer | str | Iterable[Integer]
Atoms = str | Iterable[str]
Points = Literal["centroid", "profile"]
Times = Real | str | tuple[Real, Real]
Method = Literal["auto", "tree", "tensor", "bruteforce"]

_DATA = frozenset({"molecule", "molecules", "mz", "intensity", "spectrum", "table", "metabolites", "derivatives"})
_OWN = _DATA | {"strict", "keep", "adduct_column", "charge_column", "charge_means"}
_SWITCHES = frozenset({"nominal", "profile", "keep_natural", "wide", "by_molecule", "peaks"})
_LISTS = frozenset({"adduct", "charge", "abundance", "columns", "isolate", "tracer", "purity"})
_RANGES = frozenset({"charge", "isolate", "shift"})
_TOO_MANY_VALUES = 100_001  # for a letter; the library refuses these, so no more are spelled


def flags(arguments: Mapping[str, Any]) -> list[str]:
    """Returns the name and the value of each option that is set, in turn."""
    fields: list[str] = []
    for name, value in arguments.items():
        if value is None or name in _OWN or (value is False and name in _SWITCHES):
            continue
        if name in ("define", "series"):
            for text in _definitions(value) if name == "define" else _letters(value):
                fields += name, text
            continue
        if name in ("elements", "resolution_table"):
            value = f"{Path(value).read_bytes().hex()} {os.fspath(value)}"
        elif name in _RANGES and isinstance(value, range) and value and value.step == 1:
            value = f"{value[0]}..{value[-1]}"
        elif name == "shift" and _is_list(value):
            value = _shift_range(value)
        elif name == "rt" and not isinstance(value, str):
            value = _seconds(value)
        elif name == "atoms" and isinstance(value, Mapping):
            raise TypeError("atoms is a text or a list, as in ['C0-40', 'H', 'Pd1']")
        elif name == "atoms" and _is_list(value):
            value = _joined(name, value, " ")
        elif name == "abundance" and isinstance(value, Mapping):
            if not value:
                continue
            value = ",".join(f"{isotope}={share}" for isotope, share in value.items())
        elif name in _LISTS and _is_list(value):
            value = _joined(name, value, ",")
        fields += name.replace("_", "-"), str(value)
    return fields


def _is_list(value: object) -> bool:
    return not isinstance(value, str) and isinstance(value, Iterable)


def _joined(name: str, values: Iterable[object], separator: str) -> str:
    text = separator.join(map(str, values))
    if not text:
        raise Error(f"{name} is an empty list; give None to leave it out")
    return text


def _shift_range(listed: Iterable[Integer]) -> str:
    """Spells listed shifts as the range that the library takes."""
    shifts = set(map(operator.index, listed))
    if not shifts:
        raise Error("shift is an empty list; give None to leave it out")
    low, high = min(shifts), max(shifts)
    if len(shifts) != high - low + 1:
        raise Error(
            f"shift lists values, which must leave no gap; for all from {low} to {high}, "
            f'give "{low}..{high}" or range({low}, {high + 1}), and else make a call for each'
        )
    return f"{low}..{high}"


def _seconds(rt: Any) -> str:
    if isinstance(rt, range) and rt:
        rt = rt[0], rt[-1]
    times = list(rt) if _is_list(rt) else [rt]
    if len(times) not in (1, 2) or any(isinstance(time, str) for time in times):
        raise Error('rt is a number of seconds, a pair of them for a range, or a text such as "1.5min" or "1.5..2min"')
    return "..".join(f"{float(time)}s" for time in times)


def _definitions(define: Definitions) -> list[str]:
    """Spells each as NAME=FORMULA. They are not joined by commas, which a formula may hold."""
    if isinstance(define, Mapping):
        return [f"{name}={formula}" for name, formula in define.items()]
    return [define] if isinstance(define, str) else [str(definition) for definition in define]


def _letters(series: Letters) -> list[str]:
    """Spells each as LETTER=VALUES."""
    if isinstance(series, Mapping):
        return [f"{letter}={_values(letter, values)}" for letter, values in series.items()]
    return [series] if isinstance(series, str) else [str(letter) for letter in series]


def _values(letter: str, values: Any) -> str:
    if not _is_list(values):
        return str(values)
    text = ",".join(map(str, itertools.islice(values, _TOO_MANY_VALUES)))
    if not text:
        raise Error(f"series gives {letter} no values")
    return text


def text_of(molecule: object) -> str:
    if not isinstance(molecule, str):
        raise TypeError(f"a molecule is a str such as 'C6H12O6', not {type(molecule).__name__}")
    return molecule


def texts_of(molecules: str | Iterable[str]) -> list[str]:
    if isinstance(molecules, str | os.PathLike):
        return [text_of(molecules)]
    texts = list(molecules)
    for position, molecule in enumerate(texts):
        if not isinstance(molecule, str):
            raise TypeError(f"molecule {position} is {reprlib.repr(molecule)}, but a molecule is a str such as 'C6H12O6'")
    return texts


def path_of(path: File) -> str:
    """Opens the file first, so that one which is not there raises Python's own error."""
    with open(path, "rb"):
        return os.fspath(path)


def with_columns(options: list[str], columns: Iterable[str]) -> list[str]:
    kept = [field for pair in zip(options[::2], options[1::2], strict=True) if pair[0] != "columns" for field in pair]
    return kept + flags({"columns": columns})
