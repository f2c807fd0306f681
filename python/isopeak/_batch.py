"""Many molecules in one call."""

import operator
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ._display import extra
from ._errors import Error, InputWarning
from ._library import Array, call
from ._options import (
    Abundances,
    Adducts,
    Analyzer,
    Charges,
    Definitions,
    File,
    Method,
    Number,
    Shape,
    Shifts,
    Sort,
    flags,
    with_adduct,
)
from ._pattern import Pattern

if TYPE_CHECKING:
    from pandas import DataFrame

_INDEXES = ("places", "covered", "ion_ends", "row_ends")


class Batch(Sequence[Pattern | None]):
    """A `Pattern` for each molecule, in order, or None for one that failed. `errors` has those, by index."""

    _adducts: list[str] | None = None  # each molecule's own, or ""; a pickle may lack it

    def __init__(
        self, molecules: list[str], options: list[str], arrays: dict[str, Array], ledger: dict[str, Any], columns: list[str]
    ) -> None:
        # Equal texts share one place in the ledger. Users' pickles hold these names.
        self._molecules, self._options, self._columns = molecules, options, columns
        self._places, self._covered, self._ion_ends, self._row_ends = (arrays.pop(name) for name in _INDEXES)
        self._arrays, self._formulas, self._ions = arrays, ledger["formulas"].split("\n"), ledger["ions"].split("\n")[:-1]
        self.errors: dict[int, Error] = {i: Error(**fault) for i, fault in self._spread(ledger["faults"]).items()}

    def _spread(self, by_place: dict[str, Any]) -> dict[int, Any]:
        indices = np.flatnonzero(np.isin(self._places, list(map(int, by_place)))).tolist() if by_place else []
        return {i: by_place[str(self._places[i])] for i in indices}

    def __len__(self) -> int:
        return len(self._molecules)

    @overload
    def __getitem__(self, index: int) -> Pattern | None: ...
    @overload
    def __getitem__(self, index: slice) -> list[Pattern | None]: ...
    def __getitem__(self, index: int | slice) -> Pattern | None | list[Pattern | None]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        molecule, place = self._molecules[index], self._places.item(operator.index(index))
        first, last = self._ion_ends[place : place + 2].tolist()
        if first == last:
            return None
        ends = self._row_ends[first : last + 1].tolist()
        summary = {
            "formula": self._formulas[place],
            "ions": self._ions[first:last],
            "counts": list(map(operator.sub, ends[1:], ends)),
            "covered": self._covered.item(place),
        }
        arrays = {name: array[ends[0] : ends[-1]].copy() for name, array in self._arrays.items()}
        adduct = self._adducts[index] if self._adducts else ""
        options = with_adduct(self._options, adduct) if adduct else self._options
        return Pattern(molecule, options, arrays, summary, self._columns)

    def to_pandas(self) -> "DataFrame":
        """Returns a row for each peak, indexed by its molecule's place in the list. Needs isopeak[pandas]."""
        ends = self._row_ends[self._ion_ends]
        starts, counts = ends[self._places], np.diff(ends)[self._places]
        index = np.repeat(np.arange(len(self)), counts)
        rows = np.arange(len(index)) + (starts - np.cumsum(counts) + counts)[index]
        columns = {
            "formula": np.array(self._formulas, dtype=object)[self._places[index]],
            "ion": np.repeat(np.array(self._ions, dtype=object), np.diff(self._row_ends))[rows],
            **{name: self._arrays[name][rows] for name in self._columns if name != "ion"},
        }
        frame: DataFrame = extra("pandas", "pandas").DataFrame(columns, index=index)
        return frame

    def __repr__(self) -> str:
        return f"<Batch of {len(self):,} molecules; {len(self.errors):,} failed>"


def _adduct_text(cell: object) -> str:
    """Returns "" for the ways in which Python, NumPy and pandas mark a missing value."""
    if isinstance(cell, str):
        return cell.strip()
    is_nan = isinstance(cell, float | np.floating) and np.isnan(cell)
    if cell is None or is_nan or type(cell).__name__ == "NAType":
        return ""
    raise TypeError(f"adduct_column holds a str such as '[M+H]+' or None for each molecule, not {type(cell).__name__}")


def _adduct_texts(column: Iterable[object], molecules: int) -> list[str]:
    if isinstance(column, str | Mapping | set | frozenset) or hasattr(column, "columns"):
        raise TypeError("adduct_column takes an adduct for each molecule, in order, such as frame['adduct']")
    texts = [_adduct_text(cell) for cell in column]
    if len(texts) != molecules:
        raise Error(f"adduct_column has {len(texts):,} adducts for {molecules:,} molecules")
    return texts


def batch(
    molecules: Iterable[str],
    *,
    top: Number | None = None,
    cover: Number | None = None,
    threshold: Number | None = None,
    min_probability: Number | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    nominal: bool = False,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    profile: bool = False,
    step: float | None = None,
    shape: Shape | None = None,
    bin: float | None = None,
    ions: Number | None = None,
    seed: int | None = None,
    sort: Sort | None = None,
    columns: Iterable[str] | None = None,
    method: Method | None = None,
    threads: int | None = None,
    max_peaks: Number | None = None,
    strict: bool = False,
    adduct_column: Iterable[str | float | None] | None = None,
    define: Definitions | None = None,
    shift: Shifts | None = None,
    precursor: str | None = None,
    isolate: Charges | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
) -> Batch:
    """Returns the peaks of many molecules, computed on all cores. The other arguments are those of `peaks`.

    Every molecule gets every adduct and charge. A molecule that fails gives None, and a warning; with strict, its error is
    raised. None and NaN fail as an empty text does. max_peaks bounds each molecule, and also all of them together.

    adduct_column gives each molecule its own adduct, by position. Where it has None, NaN or "", adduct and charge apply.
    """
    options = flags(locals())
    if isinstance(molecules, str):
        raise TypeError("batch takes a list of molecules; for one, use peaks")
    if hasattr(molecules, "columns"):
        raise TypeError("batch takes one column of a data frame, such as frame['formula']")
    if hasattr(adduct, "iloc") or hasattr(charge, "iloc"):
        raise TypeError("every molecule gets every adduct and charge; for one a row, use adduct_column or frame.groupby")
    texts = [molecule if isinstance(molecule, str) else "" for molecule in molecules]
    adducts = None if adduct_column is None else _adduct_texts(adduct_column, len(texts))
    reply = call("batch-of-ions", options, texts + adducts) if adducts else call("batch", options, texts)
    result = Batch(texts, options, reply.arrays, *reply.value)
    result._adducts = adducts
    for index, error in result.errors.items():
        if strict:
            raise Error(f"molecule {index}: {error}", error.text, error.position, error.reason, error.suggestion)
        failed = f"{len(result.errors):,} of {len(texts):,} molecules failed, as .errors lists; the first is {index}: {error}"
        warnings.warn(failed, InputWarning, stacklevel=2)
        break
    notes: dict[str, list[int]] = {}
    for index, own in result._spread(reply.value[0]["notes"]).items():
        for note in dict.fromkeys(own):
            notes.setdefault(note, []).append(index)
    for note, (first, *others) in notes.items():
        warnings.warn(f"molecule {first}{f' and {len(others):,} more' * bool(others)}: {note}", InputWarning, stacklevel=2)
    return result
