"""The lists that match, find and fit return."""

import dataclasses
from collections.abc import Iterable
from typing import Any, TypeVar

from ._extras import pandas

Row = TypeVar("Row")


class Results(list[Row]):
    """The rows of `match`, `find` or `fit`. It is a list, with `to_pandas`."""

    _kind: Any = None  # the rows' class, which gives an empty list its columns; users' pickles hold this name

    def to_pandas(self) -> "pandas.DataFrame":
        """Returns a column for each attribute of the rows, `rt` and `scan` among them. Needs isopeak[pandas]."""
        kind: Any = type(self[0]) if self else self._kind
        if kind is None:
            return pandas.DataFrame()
        names = [field.name for field in dataclasses.fields(kind)]
        names += [name for name, member in vars(kind).items() if isinstance(member, property)]
        return pandas.DataFrame({name: [getattr(row, name) for row in self] for name in names})


def results_of(kind: type[Row], rows: Iterable[Row]) -> Results[Row]:
    results = Results(rows)
    results._kind = kind
    return results
