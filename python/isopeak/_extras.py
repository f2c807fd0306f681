"""The optional packages, which are imported at their first use.

They stand here at run time too, so that `typing.get_type_hints` can read an annotation such as "pandas.DataFrame".
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["axes", "pandas", "pyplot"]


class _Extra:
    def __init__(self, module: str, extra: str) -> None:
        self._module, self._extra = module, extra

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # tools that look through a module ask for such names
            raise AttributeError(name)
        try:
            return getattr(importlib.import_module(self._module), name)
        except ModuleNotFoundError as error:
            raise ImportError(f"this needs {self._module.partition('.')[0]}, which comes with isopeak[{self._extra}]") from error


if TYPE_CHECKING:
    import pandas
    from matplotlib import axes, pyplot
else:
    pandas = _Extra("pandas", "pandas")
    axes = _Extra("matplotlib.axes", "plot")
    pyplot = _Extra("matplotlib.pyplot", "plot")
