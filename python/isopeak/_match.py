"""Scores candidates against a measured spectrum."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Error
from ._library import call, pack, rows
from ._options import Abundances, Adducts, Analyzer, Charges, Definitions, File, Number, flags, text_of


@dataclass(frozen=True)
class Fit:
    """How well one ion explains a spectrum. `isopeak match --help` defines the fields."""

    molecule: str
    ion: str
    score: float
    ppm: float
    cosine: float
    wasserstein: float
    found: int
    missing: int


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
) -> list[Fit]:
    """Scores each ion of each molecule against a spectrum, best first. A profile is centroided.

    A peak is found within ppm of its m/z, 10 by default. The other arguments are those of `peaks`.
    """
    options = flags(locals())
    points = [np.asarray(values, np.float64) for values in (mz, intensity)]
    if any(values.ndim != 1 for values in points):
        raise Error("mz and intensity must each have one dimension")
    texts = [molecules] if isinstance(molecules, str) else [text_of(molecule) for molecule in molecules]
    return [Fit(**row) for row in rows(call("match", options, texts, pack(points)).arrays)]
