"""Scores candidates against a measured spectrum."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ._library import call, rows
from ._options import Abundances, Adducts, Analyzer, Charges, Definitions, File, Number, Points, Times, flags, path_of, text_of
from ._spectrum import pack_spectrum


@dataclass(frozen=True)
class Fit:
    """How well one ion explains a spectrum. `isopeak match --help` defines the fields.

    `accuracy` (in ppm) and `resolution` are those of the likeliest instrument. They and `rt` and `scan` are None
    where they are not known.
    """

    molecule: str
    ion: str
    score: float
    ppm: float
    cosine: float
    wasserstein: float
    found: int
    missing: int
    rt: float | None = None
    scan: str | None = None
    accuracy: float | None = None
    resolution: float | None = None


def _fit(row: dict[str, Any]) -> Fit:
    known: dict[str, Any] = {name: row.pop(name, None) or None for name in ("scan", "accuracy", "resolution")}
    rt = row.pop("rt", math.nan)
    return Fit(**row, **known, rt=rt if known["scan"] and not math.isnan(rt) else None)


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
) -> list[Fit]:
    """Scores each ion of each molecule against a spectrum, best first. A profile is centroided.

    With no ppm and no resolution, both come from the spectrum. A ppm that is given is a hard window for the tallest peak.
    points is "centroid" or "profile", if that should not be guessed. The other arguments are those of `peaks`.
    """
    reply = call("match", flags(locals()), texts_of(molecules), pack_spectrum(mz, intensity))
    return [_fit(row) for row in rows(reply.arrays)]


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
) -> list[Fit]:
    """Is `match` for a file, from which scan and rt pick as in `read_spectrum`.

    With neither, a run is searched whole, and each ion is scored where it is strongest.
    """
    reply = call("match-file", flags(locals()), [path_of(path), *texts_of(molecules)])
    return [_fit(row) for row in rows(reply.arrays)]
