"""The adducts and charges that a batch's molecules have of their own."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import Error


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
        raise Error(f"{kind}_column has {len(texts):,} {kind}s for {molecules:,} molecules")
    return texts
