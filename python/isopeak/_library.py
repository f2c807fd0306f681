"""Calls the Go library. internal/frontend/python describes the messages."""

import json
import math
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _bridge, _signals
from ._errors import CATEGORIES, Error

Array = NDArray[Any]

_header = _bridge.HEADER.unpack_from
_TYPES = {"f8": np.dtype(np.float64), "i8": np.dtype(np.int64)}
_decode = json.JSONDecoder().raw_decode


class _Lent:
    """Shows NumPy an array in the library's memory."""

    def __init__(self, loan: object, kind: str, length: int, address: int) -> None:
        self.loan = loan
        self.__array_interface__ = {"version": 3, "typestr": _TYPES[kind].str, "shape": (length,), "data": (address, False)}


class Reply(NamedTuple):
    arrays: dict[str, Array]
    value: Any
    loan: object


def encode(fields: Sequence[str]) -> bytes:
    text = "\0".join(fields)
    if text.count("\0") >= len(fields):
        text = "\0".join(field.replace("\0", "\ufffd") for field in fields)
    return text.encode(errors="replace")


def call(
    operation: str, options: Sequence[str], arguments: Sequence[str], words: Array | None = None, *, warn: bool = True
) -> Reply:
    """Must be called straight from a public function, so that warnings point at its caller."""
    request = encode([operation, *options, "", *arguments])
    try:
        message, _, loan = _bridge.cross(request) if words is None else _bridge.cross(request, words.ctypes.data, len(words))
    finally:  # Ctrl-C is raised as the call returns
        if _signals.raised:
            _signals.raise_pending()
    return read(message, loan, warn=warn)


def read(message: bytearray, loan: object, *, warn: bool = True) -> Reply:
    """Raises a message's error, or gives its warnings. Those point at the caller of a public function two calls up."""
    head, *described = _decode(message[_header(message)[1] :].decode())[0]
    if "error" in head:
        raise Error(**head["error"])
    if warn and "notes" in head:
        for kind, code, text in dict.fromkeys(map(tuple, head["notes"])):
            warnings.warn(CATEGORIES[kind](text, code=code), stacklevel=4)

    arrays = {}
    for name, kind, length, place, lent in described:
        if lent:
            arrays[name] = np.asarray(_Lent(loan, kind, length, place))
        else:
            arrays[name] = np.frombuffer(message, _TYPES[kind], length, place)
    if "texts" in head:
        for name, texts in head["texts"].items():
            arrays[name] = np.array(texts, dtype=object)
    return Reply(arrays, head.get("value"), loan if "keep" in head else None)


def pack(lists: Sequence[Array]) -> Array:
    """Lays out lists of 8-byte numbers as words."""
    return np.concatenate([np.array([len(lists), *map(len, lists)], np.int64), *(one.view(np.int64) for one in lists)])


def rows(arrays: dict[str, Array]) -> list[dict[str, Any]]:
    """Gives None for an empty scan or hrms. Every NaN is one object, so rows which lack the same values can be equal."""
    columns = {name: array.tolist() for name, array in arrays.items()}
    for name in columns.keys() & {"scan", "hrms"}:
        columns[name] = [text or None for text in columns[name]]
    for name, array in arrays.items():
        if array.dtype.kind == "f":
            columns[name] = [math.nan if math.isnan(value) else value for value in columns[name]]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
