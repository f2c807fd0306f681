"""Scores candidates against a measured spectrum."""

import dataclasses
import math
import os
import warnings
from collections.abc import Iterable
from typing import Any, Literal, overload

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
from ._results import Added, Results, results_of, row_of
from ._rows import OWN_IONS, has_series
from ._spectrum import Spectrum, source_of


@dataclasses.dataclass(frozen=True)
class Fit:
    """One row of `match`: how well an ion explains a spectrum. The rows of `fit` are `Component`s, and not these.

    `isopeak match --help` defines the eight fields, which are all that `dataclasses.astuple` and `asdict` give.
    `to_pandas` has the other attributes too. A number that was not measured is NaN. Each letter of a series is an attribute.

    Attributes:
        formula: That of the ion.
        verdict: "found", "possible", "not found", "outscored" by another candidate, or "not measured" by any scan.
        mz: The calculated m/z of the tallest peak.
        measured: That peak's measured m/z.
        intensity: That peak's measured height.
        mono_mz: The calculated m/z of the monoisotopic peak.
        mono_measured: Its measured m/z, where it is seen by itself.
        area: In a whole run: the intensity, integrated over the elution peak in seconds.
        hrms: The line for a paper, or None unless the ion is found or possible.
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

    formula = Added("")
    verdict = Added("")
    mz = Added(math.nan)
    measured = Added(math.nan)
    intensity = Added(math.nan)
    mono_mz = Added(math.nan)
    mono_measured = Added(math.nan)
    area = Added(math.nan)
    hrms = Added[str | None](None)

    def __repr__(self) -> str:
        names = [field.name for field in dataclasses.fields(self)]
        names += ["rt", "scan"] if self.scan else []
        names += ["verdict"] if self.verdict else []
        return f"Fit({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


@dataclasses.dataclass(frozen=True)
class FitPeak:
    """One row of `match` with `peaks=True`: an ion's expected peak, and what was measured there, or NaN.

    Attributes:
        shift: Its nucleons above the monoisotopic peak.
        isotopes: Those of its tallest isotopologue.
        relative: Its expected height, in percent of the ion's tallest peak.
        measured_relative: Its measured height, on the same scale.
    """

    molecule: str
    ion: str
    shift: int
    isotopes: str
    mz: float
    measured: float
    ppm: float
    relative: float
    measured_relative: float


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


@overload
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
    by_molecule: bool = False,
    peaks: Literal[False] = False,
) -> Results[Fit]: ...
@overload
def match(*arguments: Any, peaks: Literal[True], **options: Any) -> Results[FitPeak]: ...
@overload
def match(*arguments: Any, peaks: bool, **options: Any) -> Results[Fit] | Results[FitPeak]: ...
def match(  # type: ignore[misc]  # two overloads leave the other arguments unspelled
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
    by_molecule: bool = False,
    peaks: bool = False,
) -> Results[Fit] | Results[FitPeak]:
    """Scores each ion of each molecule against a spectrum, and returns a `Fit` for each, best first.

    Call it as `match(spectrum, molecules)`, or with two arrays as `match(mz, intensity, molecules)`. A profile is centroided.
    Every molecule gets every adduct and charge. One's own goes in its text: "peptide:PEPTIDE/2" or "C6H12O6 [M+H]+".

    Args:
        spectrum: A file's path, a `Spectrum` or its frame, or a pair of m/z and intensity arrays.
        scan: With rt, it picks from a file as in `read_spectrum`. With neither, a run is searched whole, and each ion is
            scored where it is strongest.
        ppm: A hard window for the tallest peak. With no ppm and no resolution, both come from the spectrum.
        series: The values of counts that are letters, as in `mass`.
        by_molecule: One row for each molecule, with the evidence of all its ions. `ion` lists those that were seen.
        peaks: A `FitPeak` for each expected peak, in place of each `Fit`.
        points: "centroid" or "profile", if that should not be guessed. The other arguments are those of `isopeak.peaks`.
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
    if peaks:
        return results_of(FitPeak, (FitPeak(**row) for row in rows(reply.arrays)))
    return results_of(Fit, map(_fit, rows(reply.arrays)))
