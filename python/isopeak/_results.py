"""The lists that match, find and fit return."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from typing import Any, Generic, TypeVar

from ._extras import pandas

Row = TypeVar("Row")
Value = TypeVar("Value")


class Added(Generic[Value]):
    """An attribute that a released dataclass has gained.

    It is no field, so the class unpacks and compares as it did, and an older pickle shows the default.
    """

    def __init__(self, default: Value) -> None:
        self._default = default

    def __get__(self, row: object, kind: type | None = None) -> Value:
        return self._default  # a row's own value, in its __dict__, comes first


def _is_letter(name: str) -> bool:
    """Only a series' letter has so short a name."""
    return len(name) == 1


def letter_value(value: float) -> int | None:
    """Gives None for a letter that a molecule lacks."""
    return None if math.isnan(value) else int(value)


def row_of(kind: type[Row], values: Mapping[str, Any]) -> Row:
    """Makes a row of its fields, its added attributes and the letters of its series."""
    added = {name: value for name, value in values.items() if isinstance(vars(kind).get(name), Added)}
    added |= {name: letter_value(value) for name, value in values.items() if _is_letter(name)}
    row = kind(**{name: value for name, value in values.items() if name not in added})
    vars(row).update(added)
    return row


class Results(list[Row]):
    """The rows of `match`, `find` or `fit`. It is a list, with `to_pandas`."""

    _kind: Any = None  # the rows' class, which gives an empty list its columns; users' pickles hold this name

    def to_pandas(self) -> "pandas.DataFrame":
        """Returns a column for each attribute of the rows, `rt` and `scan` among them. Needs isopeak[pandas]."""
        kind: Any = type(self[0]) if self else self._kind
        if kind is None:
            return pandas.DataFrame()
        names = [field.name for field in dataclasses.fields(kind)]
        names += [name for name, member in vars(kind).items() if isinstance(member, property | Added)]
        names += filter(_is_letter, vars(self[0]) if self else ())
        return pandas.DataFrame({name: [getattr(row, name) for row in self] for name in names})


def results_of(kind: type[Row], rows: Iterable[Row]) -> Results[Row]:
    results = Results(rows)
    results._kind = kind
    return results
