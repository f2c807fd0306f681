"""Calls the Go library. internal/frontend/python describes the messages."""

import ctypes
import json
import math
import os
import struct
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _signals
from ._errors import CATEGORIES, Error

Array = NDArray[Any]

_ROOM = 100 << 10  # roomSize in python/bridge
_Room = ctypes.c_char * _ROOM
_MAX_SHORT = 1 << 30  # bytes of a request whose size surely fits a C int
HEADER = struct.Struct("5q")  # rows, head, size, address, handle
_header = HEADER.unpack_from
_TYPES = {"f8": np.dtype(np.float64), "i8": np.dtype(np.int64)}
_decode = json.JSONDecoder().raw_decode
_library: ctypes.CDLL | None = None
_process = 0  # the one that loaded the library
# Idle memory for replies, each with its address. A call takes one out, so threads and signal handlers never share it.
_rooms: list[tuple[bytearray, object]] = []
_MAX_ROOMS = 16  # 1.6 MB; further threads make their own


def _load() -> ctypes.CDLL:
    global _library, _process
    if _process not in (0, os.getpid()):
        raise RuntimeError(
            "isopeak cannot run in a process that was forked after its first use; "
            'use the spawn start method, as in multiprocessing.get_context("spawn")'
        )
    if _library is None:
        _process = os.getpid()  # set first, since another thread may fork meanwhile
        name = "libisopeak" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
        library = ctypes.CDLL(os.path.join(os.path.dirname(__file__), name))  # its calls release the GIL
        size = ctypes.c_int64
        library.isopeak_call.argtypes = [ctypes.c_char_p, size, ctypes.c_void_p, size, ctypes.c_void_p]
        library.isopeak_release.argtypes = [size]
        library.isopeak_release.restype = None
        _signals.watch(library)
        _library = library
    return _library


class _Loan:
    """Holds a reply in the library for as long as something refers to it."""

    __slots__ = ("handle", "process", "release")

    def __init__(self, library: ctypes.CDLL, handle: int) -> None:
        self.handle, self.process, self.release = handle, _process, library.isopeak_release

    def __del__(self, getpid: Callable[[], int] = os.getpid) -> None:
        if getpid() == self.process:
            self.release(self.handle)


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


def exchange(request: bytes, words: Array | None = None) -> tuple[bytearray, bool, object]:
    """Returns the reply's message, whether it is quiet, and any loan."""
    library = _library if _library is not None and _process == os.getpid() else _load()
    try:
        room, address = idle = _rooms.pop()
    except IndexError:
        room = bytearray(_ROOM)
        address = ctypes.byref(_Room.from_buffer(room))
        idle = room, address
    quiet_size, loan = 0, None
    try:
        if words is None and len(request) < _MAX_SHORT:
            quiet_size = library.isopeak_call_short(request, len(request), address)
        elif words is None:
            quiet_size = library.isopeak_call(request, len(request), None, 0, address)
        else:
            quiet_size = library.isopeak_call(request, len(request), words.ctypes.data, len(words), address)
    finally:  # Ctrl-C is raised as the call returns
        if not quiet_size:
            _, _, size, elsewhere, handle = _header(room)
            loan = _Loan(library, handle) if handle else None
        if _signals.raised:
            _signals.raise_pending()
    if quiet_size:
        message = room[:quiet_size]
    else:
        message = bytearray(ctypes.string_at(elsewhere, size)) if elsewhere else room[:size]
        HEADER.pack_into(room, 0, 0, 0, 0, 0, 0)  # a call that is interrupted before it starts must find no handle
    if len(_rooms) < _MAX_ROOMS:
        _rooms.append(idle)
    return message, quiet_size > 0, loan


def call(
    operation: str, options: Sequence[str], arguments: Sequence[str], words: Array | None = None, *, warn: bool = True
) -> Reply:
    """Must be called straight from a public function, so that warnings point at its caller."""
    message, _, loan = exchange(encode([operation, *options, "", *arguments]), words)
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
