"""The adducts and charges that molecules have of their own."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._display import counted
from ._errors import Error

OWN_IONS = (
    "every molecule gets every adduct and charge; to give each its own, write it in the molecule's text, "
    'as in "peptide:PEPTIDE/2" or "C6H12O6 [M+H]+"'
)


def has_series(*values: object) -> bool:
    """Tells whether an adduct or a charge is a frame's column, and so is most likely meant row by row."""
    return any(hasattr(value, "iloc") for value in values)


def check_aligned(**columns: Any) -> None:
    """Refuses Series whose indexes differ: pandas would pair those by label, and a batch pairs by position."""
    indexes = [(name, column.index) for name, column in columns.items() if has_series(column)]
    for (name, index), (other_name, other_index) in itertools.pairwise(indexes):
        if not index.equals(other_index):
            raise Error(
                f"{name} and {other_name} are Series with different indexes; take both from one frame, "
                f"or give {other_name} as .tolist() to pair them by position"
            )


def _is_missing(cell: object) -> bool:
    """Knows the ways in which Python, NumPy and pandas mark a missing value."""
    is_nan = isinstance(cell, float | np.floating) and np.isnan(cell)
    return cell is None or bool(is_nan) or type(cell).__name__ == "NAType"


def _adduct_text(cell: object) -> str:
    if not isinstance(cell, str):
        raise TypeError(f"adduct_column holds a str such as '[M+H]+' or None for each molecule, not {type(cell).__name__}")
    return cell.strip()


def _charge_text(cell: object) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float | np.integer | np.floating):
        raise TypeError(f"charge_column holds a number such as 2 or None for each molecule, not {type(cell).__name__}")
    return str(cell).strip().removesuffix(".0")  # one NaN makes floats of a whole column


_SPELLINGS: dict[str, Callable[[object], str]] = {"adduct": _adduct_text, "charge": _charge_text}


def cells_of(kind: str, column: Iterable[Any] | None, molecules: int) -> list[str]:
    """Spells each molecule's "adduct" or "charge", with "" for none."""
    if column is None:
        return [""] * molecules
    if isinstance(column, str | bytes | int | Mapping | set | frozenset) or hasattr(column, "columns"):
        raise TypeError(f"{kind}_column takes a value for each molecule, in order, such as frame['{kind}']")
    texts = ["" if _is_missing(cell) else _SPELLINGS[kind](cell) for cell in column]
    if len(texts) != molecules:
        raise Error(f"{kind}_column has {counted(len(texts), kind)} for {counted(molecules, 'molecule')}")
    return texts
