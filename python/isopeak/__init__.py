"""Exact, fast isotope patterns for mass spectrometry.

>>> import isopeak
>>> isopeak.peaks("C8H10N4O2", adduct="[M+H]+", top=2).mz.round(4)
array([195.0877, 196.091 ])

Arguments are named as the flags of the isopeak command are, and give the same numbers.
"""

from typing import TYPE_CHECKING

from ._batch import Batch, batch
from ._correct import correct
from ._deconvolve import NeutralMass, deconvolve
from ._errors import Error, InputNote, InputWarning
from ._find import Compositions, Finding, compositions, find
from ._fit import Component, fit
from ._match import Fit, FitPeak, match
from ._molecule import Mass, Peak, mass, peaks, tallest
from ._pattern import Pattern
from ._results import Results
from ._spectrum import Spectrum, read_spectrum
from ._sums import Sums, top_sums

__all__ = [
    "Batch",
    "Component",
    "Compositions",
    "Error",
    "Finding",
    "Fit",
    "FitPeak",
    "InputNote",
    "InputWarning",
    "Mass",
    "NeutralMass",
    "Pattern",
    "Peak",
    "Results",
    "Spectrum",
    "Sums",
    "batch",
    "compositions",
    "correct",
    "deconvolve",
    "find",
    "fit",
    "mass",
    "match",
    "peaks",
    "read_spectrum",
    "tallest",
    "top_sums",
]

# Pickles and tracebacks then use the public names, which are kept for good.
for _name in __all__:
    globals()[_name].__module__ = __name__

if TYPE_CHECKING:  # a checker that saw __getattr__ would take any misspelt name for a str
    __version__: str
else:

    def __getattr__(name: str) -> str:
        if name != "__version__":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib.metadata import version  # slow to import

        return version(__name__)
