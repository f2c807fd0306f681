"""Loads the library at its first use, and takes the built-in functions of python/bridge/builtins.c from it.

Those replace the three public functions here, so call them through the module, as in `_bridge.cross`.
"""

import ctypes
import importlib
import os
import struct
import sys
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _signals

HEADER = struct.Struct("5q")  # rows, head, size, address, handle

# In the order of the struct Python in cpython.h.
_BORROWED = (
    "PyBool_FromLong",
    "PyByteArray_AsString",
    "PyByteArray_FromStringAndSize",
    "PyByteArray_Resize",
    "PyBytes_AsStringAndSize",
    "PyCapsule_GetPointer",
    "PyCapsule_New",
    "PyDict_Next",
    "PyEval_RestoreThread",
    "PyEval_SaveThread",
    "PyLong_AsSsize_t",
    "PyLong_AsVoidPtr",
    "PyObject_CallNoArgs",
    "PyTuple_Pack",
    "Py_DecRef",
    "Py_IncRef",
)
_NUMPY_CORES = {"1": "numpy.core", "2": "numpy._core"}  # of the major versions whose table cpython.h describes
_process = 0  # the one that loaded the library


class _Method(ctypes.Structure):
    """Python's PyMethodDef."""

    _fields_ = (("name", ctypes.c_char_p), ("function", ctypes.c_void_p), ("flags", ctypes.c_int), ("doc", ctypes.c_char_p))


def cross(request: bytes, *words: int) -> tuple[bytearray, bool, object]:
    """Returns the reply's message, whether it is quiet, and any loan. Words are given as their address and their number."""
    _load()
    return cross(request, *words)  # by now the built-in one


def are_identical(first: dict[str, Any], second: dict[str, Any]) -> bool:
    """Tells whether two dicts are known to hold the very same objects, in the same order."""
    return False


def floats(message: bytearray, column: int) -> NDArray[np.float64]:
    """Returns a view of one of the arrays that start a quiet message."""
    rows = HEADER.unpack_from(message)[0]
    return np.frombuffer(message, np.float64, rows, HEADER.size + 8 * rows * column)


def _refuse_fork() -> NoReturn:
    raise RuntimeError(
        "isopeak cannot run in a process that was forked after its first use; "
        'use the spawn start method, as in multiprocessing.get_context("spawn")'
    )


def _numpy_table() -> int | None:
    """Gives None for a NumPy that is not known, with which `floats` stays as it is."""
    core = _NUMPY_CORES.get(np.__version__.partition(".")[0])
    if core is None:
        return None
    pointer_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
    return int(pointer_of(importlib.import_module(f"{core}._multiarray_umath")._ARRAY_API, None))


def _load() -> None:
    """Threads may run this at once, since each gives the library the same addresses."""
    global _process
    if _process not in (0, os.getpid()):
        _refuse_fork()
    _process = os.getpid()  # set first, since another thread may fork meanwhile
    name = "libisopeak" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    library = ctypes.CDLL(os.path.join(os.path.dirname(__file__), name))
    _signals.watch(library)

    numpy_table = _numpy_table()
    addresses = [ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value for name in _BORROWED] + [id(None), numpy_table]
    library.isopeak_connect.restype = ctypes.POINTER(_Method)
    methods = library.isopeak_connect((ctypes.c_void_p * len(addresses))(*addresses))

    signature = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.POINTER(_Method), ctypes.py_object, ctypes.c_void_p)
    new_builtin = signature(("PyCFunction_NewEx", ctypes.pythonapi))
    for method in methods[: 3 if numpy_table else 2]:  # floats is the last
        globals()[method.name.decode()] = new_builtin(method, _refuse_fork, None)
