"""From peaks to amounts: overlapping patterns, and labels."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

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


@dataclass(frozen=True)
class Component:
    """One row of `fit`: how much of an ion a spectrum holds. `isopeak fit --help` defines the fields up to `enrichment`.

    The rest are what the command says in notes. A missing float is NaN.

    Attributes:
        enrichment_error: The standard error of the enrichment.
        uptake: The mean number of labels.
        uptake_error: Its standard error.
        ppm: The calibration that was found: the measured m/z less the expected.
        fwhm: The width of the peaks in m/z, as given or as it was found.
        rt: The spectrum's time in seconds.
        scan: The spectrum's id.
    """

    molecule: str
    ion: str
    share: float
    error: float
    unexplained: float
    labels: int | None = None
    enrichment: float = math.nan
    enrichment_error: float = math.nan
    ppm: float = math.nan
    fwhm: float = math.nan
    rt: float = math.nan
    scan: str | None = None
    uptake = Added(math.nan)
    uptake_error = Added(math.nan)


def fit(
    spectrum: "Spectrum | tuple[ArrayLike, ArrayLike] | pandas.DataFrame | File",
    molecules: str | Iterable[str],
    *,
    scan: Integer | str | None = None,
    rt: Times | None = None,
    label: str | None = None,
    sites: Integer | Literal["amides"] | None = None,
    min_labels: Integer | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    ppm: Real | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    points: Points | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    series: Letters | None = None,
    by_molecule: bool = False,
) -> Results[Component]:
    """Returns the share of each molecule's ions in a spectrum, where their patterns overlap.

    Each row is a `Component`. (A `Fit` is a row of `match`.)

    Args:
        spectrum: A file's path, a `Spectrum` or its frame, or a pair of m/z and intensity arrays.
        scan: With rt, it picks from a file as in `read_spectrum`. With neither, of a whole run the spectrum is taken in
            which any of the ions is tallest.
        label: An isotope such as "2H". The components are then one molecule with 0 to n labels.
        sites: How many atoms can carry the label, or "amides" for a peptide's backbone. All species from 0 up then count.
        series: The values of counts that are letters, as in `mass`.
        by_molecule: Gives one share for each molecule, over all its ions. `ion` then lists them.
        min_labels: Where those species start; what lies below is background. The other arguments are those of `match`.
    """
    if has_series(adduct, charge):
        raise TypeError(OWN_IONS)
    source = source_of(spectrum, flags(locals()))
    reply = call("fit", source.options, [source.argument, *texts_of(molecules)], source.words)
    return results_of(Component, (row_of(Component, row) for row in rows(reply.arrays)))
