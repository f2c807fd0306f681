"""Many molecules in one call."""

import operator
import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, Literal, overload

import numpy as np

from ._errors import CATEGORIES, Error, InputWarning
from ._extras import pandas
from ._library import Array, call
from ._options import (
    Abundances,
    Adducts,
    Analyzer,
    Charges,
    Definitions,
    File,
    Integer,
    Letters,
    Method,
    Number,
    Real,
    Shape,
    Shifts,
    Sort,
    flags,
)
from ._pattern import Pattern
from ._results import letter_value
from ._rows import cells_of, check_aligned, has_series

_INDEXES = ("places", "covered", "ion_ends", "row_ends")


class Batch(Sequence[Pattern | None]):
    """A `Pattern` for each molecule, in order, or None for one that failed. `errors` has those, by position."""

    # A pickle may lack these.
    _rows: tuple[list[str], list[str], int] | None = None  # each molecule's adduct and charge, or "", and what charges mean
    _index: Any = None  # that of a Series, unless it only counts from 0
    _positions: Array | None = None  # with a series, that of each molecule's text in the list
    _letters: tuple[tuple[str, Array], ...] = ()  # and each letter's value for each molecule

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

    @property
    def series(self) -> dict[str, list[int | None]]:
        """Each letter's value for each molecule, or None where its text lacks the letter."""
        return {letter: list(map(letter_value, values.tolist())) for letter, values in self._letters}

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
        pattern = Pattern(molecule, self._options, arrays, summary, self._columns)
        if self._rows is not None:
            adducts, charges, charge_means = self._rows
            pattern._row = adducts[index], charges[index], charge_means
        return pattern

    def to_pandas(self, *, keep_index: bool | None = None) -> "pandas.DataFrame":
        """Returns a row for each peak, indexed by its molecule's position in the list. Needs isopeak[pandas].

        If the molecules were a Series, keep_index=True uses its index, so that the rows align with its frame. Where that index
        differs from the positions, leaving keep_index out gives a warning.
        """
        if keep_index is None and self._index is not None and not _counts_from_zero(self._index):
            message = (
                "the rows are indexed by position, and will not align with the Series of molecules; "
                "give keep_index=True for its index, or keep_index=False for positions"
            )
            warnings.warn(InputWarning(message, code="index-left-out"), stacklevel=2)
        ends = self._row_ends[self._ion_ends]
        starts, counts = ends[self._places], np.diff(ends)[self._places]
        index = np.repeat(np.arange(len(self)), counts)
        rows = np.arange(len(index)) + (starts - np.cumsum(counts) + counts)[index]
        columns = {
            "formula": np.array(self._formulas, dtype=object)[self._places[index]],
            "ion": np.repeat(np.array(self._ions, dtype=object), np.diff(self._row_ends))[rows],
            **{name: self._arrays[name][rows] for name in self._columns if name != "ion"},
            **{letter: _whole(values)[index] for letter, values in self._letters},
        }
        if self._positions is not None:
            index = self._positions[index]
        return pandas.DataFrame(columns, index=self._index[index] if keep_index and self._index is not None else index)

    def __repr__(self) -> str:
        return f"<Batch of {len(self):,} molecules; {len(self.errors):,} failed>"


def _whole(values: Array) -> Array:
    """Keeps floats only where one is missing, as pandas does."""
    return values if np.isnan(values).any() else values.astype(np.int64)


def _counts_from_zero(index: Any) -> bool:
    return bool(index.equals(pandas.RangeIndex(len(index))))


def _index_of(molecules: Any) -> Any:
    """Returns a Series' index if it says more than the positions. Only then does a pickled Batch need pandas."""
    if not hasattr(molecules, "iloc") or (molecules.index.name is None and _counts_from_zero(molecules.index)):
        return None
    return molecules.index


def _check_molecules(molecules: object) -> None:
    if isinstance(molecules, os.PathLike) or (isinstance(molecules, str) and os.path.isfile(molecules)):
        raise TypeError(
            "batch takes a list of molecules, not a file; give a column, such as pandas.read_csv(path)['formula'], "
            "or use the command `isopeak batch`"
        )
    if isinstance(molecules, str):
        raise TypeError("batch takes a list of molecules; for one, use peaks")
    if hasattr(molecules, "columns"):
        raise TypeError("batch takes one column of a data frame, such as frame['formula']")


def _tell(result: Batch, remarks: dict[str, list[list[str]]], strict: bool) -> None:
    """Gives one warning for all the failures, and one for each distinct remark. They point at the caller of batch."""
    if result.errors:
        index, error = next(iter(result.errors.items()))
        if strict:
            raise Error(f"molecule {index}: {error}", error.text, error.position, error.reason, error.suggestion, error.code)
        failed = f"{len(result.errors):,} of {len(result):,} molecules failed, as .errors lists; the first is {index}: {error}"
        warnings.warn(InputWarning(failed, code="rows-failed"), stacklevel=3)
    molecules: dict[tuple[str, str, str], list[int]] = {}
    for index, own in result._spread(remarks).items():
        for remark in dict.fromkeys(map(tuple, own)):
            molecules.setdefault(remark, []).append(index)
    for (kind, code, text), (first, *others) in molecules.items():
        message = f"molecule {first}{f' and {len(others):,} more' * bool(others)}: {text}"
        warnings.warn(CATEGORIES[kind](message, code=code), stacklevel=3)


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
    step: Real | None = None,
    shape: Shape | None = None,
    bin: Real | None = None,
    ions: Number | None = None,
    seed: Integer | None = None,
    sort: Sort | None = None,
    columns: Iterable[str] | None = None,
    method: Method | None = None,
    threads: Integer | None = None,
    max_peaks: Number | None = None,
    strict: bool = False,
    adduct_column: Iterable[str | float | None] | None = None,
    charge_column: Iterable[Number | None] | None = None,
    charge_means: Literal["protons", "own"] | None = None,
    define: Definitions | None = None,
    shift: Shifts | None = None,
    precursor: str | None = None,
    isolate: Shifts | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    series: Letters | None = None,
) -> Batch:
    """Returns the peaks of many molecules, computed on all cores. The other arguments are those of `peaks`.

    Every molecule gets every adduct and charge. A molecule that fails gives None, and a warning; with strict, its error is
    raised. None and NaN fail as an empty text does. max_peaks bounds each molecule, and also all of them together.

    adduct_column and charge_column give each molecule its own, by position, as the columns of `isopeak batch` do. Series must
    have the same index. Where both have None, NaN or "", adduct and charge apply. charge_means says whether charge_column adds
    protons or is the formula's own charge. By default it adds protons, unless most formulas of odd charge would then be
    radicals, which gives a warning.

    With series, as in `mass`, each member of a text's series is a molecule of the result. `Batch.series` has their letters'
    values, and `to_pandas` indexes them by their text's position.
    """
    options = flags(locals())
    _check_molecules(molecules)
    if has_series(adduct, charge):
        raise TypeError("every molecule gets every adduct and charge; for one a row, use adduct_column or charge_column")
    if charge_means is not None and charge_column is None:
        raise Error("charge_means needs charge_column")
    texts = [molecule if isinstance(molecule, str) else "" for molecule in molecules]
    listed = len(texts)
    members = call("expand", options, texts) if "series" in options[::2] else None
    if members is not None:
        texts = members.arrays.pop("texts").tolist()
    if adduct_column is None and charge_column is None:
        reply = call("batch", options, texts)
        rows = None
    else:
        adducts = cells_of("adduct", adduct_column, listed)
        charges = cells_of("charge", charge_column, listed)
        if members is not None:
            adducts, charges = ([cells[i] for i in members.arrays["positions"].tolist()] for cells in (adducts, charges))
        check_aligned(molecules=molecules, adduct_column=adduct_column, charge_column=charge_column)
        reply = call("batch-of-rows", options, [str(charge_means or ""), *texts, *adducts, *charges])
        rows = adducts, charges, reply.value[0]["charge_means"]
    result = Batch(texts, options, reply.arrays, *reply.value)
    result._rows = rows
    result._index = _index_of(molecules)
    if members is not None:
        result._positions = members.arrays.pop("positions").copy()
        result._letters = tuple((letter, values.copy()) for letter, values in members.arrays.items())
        result.errors.update({int(i): Error(**fault) for i, fault in members.value.items()})
    _tell(result, reply.value[0]["notes"], strict)
    return result
