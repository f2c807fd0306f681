"""Scores candidates against a measured spectrum."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from ._library import call, rows
from ._options import Abundances, Adducts, Analyzer, Charges, Definitions, File, Number, Points, Times, flags, path_of, text_of
from ._spectrum import pack_spectrum


@dataclass(frozen=True)
class Fit:
    """How well one ion explains a spectrum. `isopeak match --help` defines the fields.

    `accuracy` (in ppm) and `resolution` are those of the likeliest instrument, or None if nothing is found. They are no
    fields, so that `dataclasses.asdict` gives the command's columns.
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
    def accuracy(self) -> float | None:
        return vars(self).get("_accuracy")

    @property
    def resolution(self) -> float | None:
        return vars(self).get("_resolution")


@dataclass(frozen=True)
class FileFit(Fit):
    """A `Fit`, and the spectrum of a file that it is of: its time in seconds and its id, or None where there is none."""

    rt: float | None
    scan: str | None


AnyFit = TypeVar("AnyFit", bound=Fit)


def _fit(kind: type[AnyFit], row: dict[str, Any]) -> AnyFit:
    instrument = {f"_{name}": row.pop(name) or None for name in ("accuracy", "resolution")}
    if "scan" in row:
        row["scan"] = row["scan"] or None
        row["rt"] = row["rt"] if row["scan"] and not math.isnan(row["rt"]) else None
    fit = kind(**row)
    vars(fit).update(instrument)
    return fit


def texts_of(molecules: str | Iterable[str]) -> list[str]:
    return [molecules] if isinstance(molecules, str) else [text_of(molecule) for molecule in molecules]


def match(
    mz: ArrayLike,
    intensity: ArrayLike,
    molecules: str | Iterable[str],
    *,
    ppm: float | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    points: Points | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
) -> list[Fit]:
    """Scores each ion of each molecule against a spectrum, best first. A profile is centroided.

    With no ppm and no resolution, both come from the spectrum. A ppm that is given is a hard window for the tallest peak.
    points is "centroid" or "profile", if that should not be guessed. The other arguments are those of `peaks`.
    """
    reply = call("match", flags(locals()), texts_of(molecules), pack_spectrum(mz, intensity))
    return [_fit(Fit, row) for row in rows(reply.arrays)]


def match_file(
    path: File,
    molecules: str | Iterable[str],
    *,
    scan: int | str | None = None,
    rt: Times | None = None,
    ppm: float | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    points: Points | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
) -> list[FileFit]:
    """Is `match` for a file, from which scan and rt pick as in `read_spectrum`.

    With neither, a run is searched whole, and each ion is scored where it is strongest.
    """
    reply = call("match-file", flags(locals()), [path_of(path), *texts_of(molecules)])
    return [_fit(FileFit, row) for row in rows(reply.arrays)]
