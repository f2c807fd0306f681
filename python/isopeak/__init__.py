"""Exact, fast isotope patterns for mass spectrometry.

>>> import isopeak
>>> isopeak.peaks("C8H10N4O2", adduct="[M+H]+", top=2).mz.round(4)
array([195.0877, 196.091 ])

Arguments are named as the flags of the isopeak command are, and give the same numbers.
"""

from ._batch import Batch, batch
from ._errors import Error, InputWarning
from ._find import Compositions, Finding, compositions, find
from ._labels import Component, correct, fit
from ._match import FileFit, Fit, match, match_file
from ._molecule import Mass, Peak, mass, peaks, tallest
from ._pattern import Pattern
from ._spectrum import Spectrum, read_spectrum
from ._sums import Sums, top_sums

__all__ = [
    "Batch",
    "Component",
    "Compositions",
    "Error",
    "FileFit",
    "Finding",
    "Fit",
    "InputWarning",
    "Mass",
    "Pattern",
    "Peak",
    "Spectrum",
    "Sums",
    "batch",
    "compositions",
    "correct",
    "find",
    "fit",
    "mass",
    "match",
    "match_file",
    "peaks",
    "read_spectrum",
    "tallest",
    "top_sums",
]

# Pickles and tracebacks then use the public names, which are kept for good.
for _name in __all__:
    globals()[_name].__module__ = __name__


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib.metadata import version  # slow to import

    return version(__name__)
