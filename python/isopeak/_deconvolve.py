"""From a spectrum to its neutral masses."""

import math
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from ._extras import pandas
from ._library import call, rows
from ._options import Analyzer, Charges, File, Integer, Number, Points, Real, Times, flags
from ._results import Results, results_of, row_of
from ._spectrum import Spectrum, source_of

Polarity = Literal["positive", "negative"] | Integer
Averagine = Literal["peptide", "rna", "dna", "glycan"]


@dataclass(frozen=True)
class NeutralMass:
    """One row of `deconvolve`: a mass in a spectrum, or one elution peak of it in a run. A missing float is NaN.

    Attributes:
        mass: The monoisotopic mass, with protons as the charge carriers. Missing where the isotopes are not resolved.
        average: The average mass. Where the isotopes are not resolved, the mass at the peaks' tops.
        intensity: The summed height of its peaks; in a run, at the apex.
        charges: Those that were seen, without signs, lowest first.
        mz: That of its tallest peak.
        score: log10 of how much likelier its peaks are with this mass than by chance.
        lead: log10 of the odds on this mass over the next best reading of its peaks.
        alternative: That reading's mass, which is usually one isotope away.
        halogens: Such as "Cl2" or "Br", where a small molecule's pattern shows them, and else "".
        rt: The spectrum's time in seconds; in a run, that of the apex.
        rt_start: In a run, when its elution starts.
        rt_end: When that ends.
        scan: The id of the spectrum at rt, or None.
    """

    mass: float
    average: float
    intensity: float
    charges: tuple[int, ...]
    mz: float
    score: float
    lead: float
    alternative: float
    halogens: str
    rt: float = math.nan
    rt_start: float = math.nan
    rt_end: float = math.nan
    scan: str | None = None


def deconvolve(
    spectrum: "Spectrum | tuple[ArrayLike, ArrayLike] | pandas.DataFrame | File",
    *,
    scan: Integer | str | None = None,
    rt: Times | None = None,
    polarity: Polarity | None = None,
    charge: Charges | None = None,
    averagine: Averagine | None = None,
    min_score: Real | None = None,
    top: Integer | None = None,
    ppm: Real | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    points: Points | None = None,
    threads: Integer | None = None,
) -> Results[NeutralMass]:
    """Returns the neutral masses in a spectrum or a run, most intense first. An empty result comes with a warning that says why.

    Args:
        spectrum: In any form that `match` takes.
        scan: With rt, it picks from a file as in `read_spectrum`. With neither, a run gives a row for each mass and
            elution peak.
        polarity: "positive" or 1, "negative" or -1. By default, or with 0, the spectrum's, or else positive.
        charge: Those to try, as in range(1, 9) or "1..8". Negative ones set the polarity. By default, all that the
            spectrum can show.
        averagine: The kind of molecule. The default, "peptide", serves for small organic molecules too.
        min_score: The default keeps chance rows to a few in a hundred.
        top: The most rows; all by default. The other arguments are those of `match`.
    """
    polarity = polarity or None
    source = source_of(spectrum, flags(locals()))
    found = rows(call("deconvolve", source.options, [source.argument], source.words).arrays)
    for row in found:
        row["charges"] = tuple(map(int, row["charges"].split()))
    return results_of(NeutralMass, (row_of(NeutralMass, row) for row in found))
