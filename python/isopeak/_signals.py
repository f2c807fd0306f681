"""Lets Ctrl-C stop a long call.

Python runs signal handlers only between its own instructions, so the library calls back now and then.
"""

import ctypes
import threading
from collections.abc import Iterator

# What a handler has raised during the main thread's call, which raises it in turn.
raised: list[BaseException] = []


def _run_handlers() -> Iterator[int]:
    """Yields whether a handler has raised.

    It is a generator so that it is entered inside its try. A function would meet the signal on its first instruction, where
    nothing can catch it, and ctypes would drop the exception.
    """
    while True:
        try:
            while True:
                yield len(raised)
                ctypes.pythonapi.PyErr_CheckSignals()
        except GeneratorExit:
            raise
        except BaseException as error:  # noqa: BLE001 - raise_pending raises it
            raised.append(error)


_handlers = _run_handlers()
next(_handlers)
_callback = ctypes.CFUNCTYPE(ctypes.c_int)(_handlers.__next__)


def watch(library: ctypes.CDLL) -> None:
    library.isopeak_watch.argtypes = [ctypes.c_void_p, ctypes.c_uint64, ctypes.c_void_p]
    library.isopeak_watch.restype = None
    library.isopeak_watch(ctypes.pythonapi.PyThread_get_thread_ident, threading.main_thread().ident, _callback)


def raise_pending() -> None:
    if threading.current_thread() is threading.main_thread():
        raise raised.pop()
