"""The best sums of any lists."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error
from ._library import Array, call, pack
from ._options import Integer, Method, Number, flags


@dataclass(frozen=True, eq=False)
class Sums:
    """Sums, best first, and a row of `indices` for each: the place of its value in every list."""

    sum: NDArray[Any]
    indices: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.sum)


def _numbers(lists: Iterable[ArrayLike], what: str) -> tuple[list[Array], str]:
    """Returns the lists as 64-bit integers if all are whole types, and else as floats."""
    arrays: list[Array] = []
    for values in lists:
        array = np.asarray(values)
        # NumPy makes larger integers unsigned, or rounds them to floats.
        too_large = array.dtype.kind == "u" and array.max(initial=0) >= 2**63
        rounded = array.dtype.kind == "f" and isinstance(values, list | tuple) and set(map(type, values)) == {int}
        if array.ndim != 1 or array.dtype.kind not in "biuf" or too_large or rounded:
            raise Error(f"{what} {len(arrays)} (counted from 0) is not a list of floats or 64-bit integers")
        arrays.append(array)
    kind = "f8" if any(array.dtype.kind == "f" and array.size for array in arrays) else "i8"
    return [array.astype(kind, copy=False) for array in arrays], kind


def top_sums(
    lists: "Iterable[ArrayLike]",
    top: Number = 10,
    *,
    smallest: bool = False,
    total: Integer | None = None,
    states: "Iterable[ArrayLike] | None" = None,
    method: Method | None = None,
    threads: Integer | None = None,
) -> Sums:
    """Returns the largest or smallest sums of one value from each list. Integers are added exactly.

    With total, only those choices count whose states add up to it. states has the shape of lists, and by default
    holds each value's index.
    """
    values, kind = _numbers(lists, "list")
    given, state_kind = _numbers([] if states is None else states, "list of states")
    if state_kind != "i8":
        raise Error("states must be integers")
    if states is not None and total is None:
        raise Error("states need a total")
    options, arguments = flags({"method": method, "threads": threads}), [str(top), str(total), str(bool(smallest)), kind]
    arrays = call("sums", options, arguments, np.concatenate([pack(values), pack(given)])).arrays
    return Sums(arrays["sum"], arrays["indices"].reshape(-1, len(values)))
