"""From a peak to its formulas."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._library import call, rows
from ._options import Abundances, Adducts, Analyzer, Charges, Definitions, File, Number, Points, flags
from ._spectrum import Measured, pack_measured


@dataclass(frozen=True)
class Finding:
    """A formula that could give a peak. `isopeak find --help` defines the fields; `score` is None without a spectrum."""

    formula: str
    ion: str
    mz: float
    ppm: float
    rdbe: float
    score: float | None
    probability: float
    shift: int


def find(
    mz: float,
    spectrum: Measured | None = None,
    *,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    atoms: str | None = None,
    top: int | None = None,
    ppm: float | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
    points: Points | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
) -> list[Finding]:
    """Returns the likeliest formulas for a peak, best first.

    Args:
        spectrum: What `read_spectrum` gives, or a pair of m/z and intensity arrays. Its isotope peaks then count.
        adduct: The ions that the peak may be of; "[M+H]+" by default, or "[M-H]-" for a negative spectrum.
        charge: The same by protons. 0 is a neutral mass.
        atoms: Symbols, each perhaps with a count or a range, as in "C0-40 H N0-5 Pd1"; "CHNOPSFClBrI" by default.
        top: 10 by default.
        ppm: Without a spectrum, 5 by default. The other arguments are those of `match`.
    """
    options = flags(locals())
    words = None
    if spectrum is not None:
        words, options = pack_measured(spectrum, options)
    found = rows(call("find", options, [repr(float(mz))], words).arrays)
    for row in found:
        row["score"] = None if math.isnan(row["score"]) else row["score"]
    return [Finding(**row) for row in found]


@dataclass(frozen=True, eq=False)
class Compositions:
    """Formulas as arrays. `counts` has a row for each molecule and a column for each of `atoms`; `mz` is its ion's."""

    ion: str
    atoms: list[str]
    counts: NDArray[np.int32]
    mz: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.mz)


def compositions(
    mz: float,
    *,
    adduct: str | None = None,
    charge: int | None = None,
    atoms: str | None = None,
    ppm: float | None = None,
    elements: File | None = None,
    max_peaks: Number | None = None,
) -> Compositions:
    """Returns every composition within ppm of a peak, with no chemical rule, as `isopeak find --all` does.

    More than max_peaks of them, 100 million by default, are refused. The other arguments are those of `find`.
    """
    reply = call("compositions", flags(locals()), [repr(float(mz))])
    shape = len(reply.arrays["mz"]), len(reply.value["atoms"])
    counts = reply.arrays["counts"].view(np.int32)[: math.prod(shape)].reshape(shape)
    return Compositions(counts=counts, mz=reply.arrays["mz"], **reply.value)
