"""Scores candidates against a measured spectrum."""

import dataclasses
import math
import os
import warnings
from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from ._errors import InputWarning
from ._extras import pandas
from ._library import call, rows
from ._options import (
    Abundances,
    Adducts,
    Analyzer,
    Charges,
    Definitions,
    File,
    Integer,
    Letters,
    Number,
    Points,
    Real,
    Times,
    flags,
    texts_of,
)
from ._results import Results, results_of, row_of
from ._rows import OWN_IONS, has_series
from ._spectrum import Spectrum, source_of


@dataclasses.dataclass(frozen=True)
class Fit:
    """One row of `match`: how well an ion explains a spectrum. The rows of `fit` are `Component`s, and not these.

    `isopeak match --help` defines the fields. `accuracy`, `resolution`, `rt` and `scan` are no fields, so that
    `dataclasses.astuple` and `asdict` always give the same eight.
    """

    molecule: str
    ion: str
    score: float
    ppm: float
    cosine: float
    wasserstein: float
    found: int
    missing: int

    @property
    def accuracy(self) -> float:
        """That of the likeliest instrument, in ppm, or NaN if the ion is not found."""
        return float(vars(self).get("_accuracy", math.nan))

    @property
    def resolution(self) -> float:
        """That of the likeliest instrument, or NaN if the ion is not found."""
        return float(vars(self).get("_resolution", math.nan))

    @property
    def rt(self) -> float:
        """The spectrum's time in seconds. It is NaN if there is none, or if the ion is nowhere in a whole run."""
        return float(vars(self).get("_rt", math.nan))

    @property
    def scan(self) -> str | None:
        """The spectrum's id. It is None if there is none, or if the ion is nowhere in a whole run."""
        return vars(self).get("_scan")

    def __repr__(self) -> str:
        names = [field.name for field in dataclasses.fields(self)] + (["rt", "scan"] if self.scan else [])
        return f"Fit({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


def _fit(row: dict[str, Any]) -> Fit:
    beside = {f"_{name}": row.pop(name) for name in ("accuracy", "resolution", "rt", "scan")}
    fit = row_of(Fit, row)
    vars(fit).update(beside)
    return fit


def _spectrum_and_molecules(*arguments: Any) -> tuple[object, Any]:
    """Tells the two forms of a call apart by how many arguments it has."""
    given = [argument for argument in arguments if argument is not None]
    if len(given) == 2:
        return given[0], given[1]
    if len(given) == 3 and not isinstance(given[0], Spectrum | str | os.PathLike) and not hasattr(given[0], "columns"):
        return Spectrum(given[0], given[1]), given[2]
    raise TypeError("call match(spectrum, molecules) or match(mz, intensity, molecules); several molecules go in one list")


def match(
    mz: "Spectrum | tuple[ArrayLike, ArrayLike] | pandas.DataFrame | File | ArrayLike | None" = None,
    intensity: "Iterable[str] | ArrayLike | None" = None,
    molecules: str | Iterable[str] | None = None,
    *,
    spectrum: "Spectrum | tuple[ArrayLike, ArrayLike] | pandas.DataFrame | File | None" = None,
    scan: Integer | str | None = None,
    rt: Times | None = None,
    ppm: Real | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    points: Points | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    series: Letters | None = None,
) -> Results[Fit]:
    """Scores each ion of each molecule against a spectrum, and returns a `Fit` for each, best first.

    Call it as `match(spectrum, molecules)`, or with two arrays as `match(mz, intensity, molecules)`. A profile is centroided.
    Every molecule gets every adduct and charge. One's own goes in its text: "peptide:PEPTIDE/2" or "C6H12O6 [M+H]+".

    Args:
        spectrum: A file's path, a `Spectrum` or its frame, or a pair of m/z and intensity arrays.
        scan: With rt, it picks from a file as in `read_spectrum`. With neither, a run is searched whole, and each ion is
            scored where it is strongest.
        ppm: A hard window for the tallest peak. With no ppm and no resolution, both come from the spectrum.
        series: The values of counts that are letters, as in `mass`.
        points: "centroid" or "profile", if that should not be guessed. The other arguments are those of `peaks`.
    """
    options = flags(locals())
    measured, candidates = _spectrum_and_molecules(spectrum, mz, intensity, molecules)
    if has_series(adduct, charge):
        if any(argument is None for argument in (mz, intensity, molecules)):
            raise TypeError(OWN_IONS)
        # A release took a Series in this form of the call.
        warnings.warn(InputWarning(OWN_IONS, code="shared-ions"), stacklevel=2)
    source = source_of(measured, options)
    reply = call("match", source.options, [source.argument, *texts_of(candidates)], source.words)
    return results_of(Fit, map(_fit, rows(reply.arrays)))
