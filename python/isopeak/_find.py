"""From a peak to its formulas."""

import functools
import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._display import ROWS, as_text, counted
from ._extras import pandas
from ._library import call, rows
from ._options import (
    Abundances,
    Adducts,
    Analyzer,
    Atoms,
    Charges,
    Definitions,
    File,
    Integer,
    Number,
    Points,
    Real,
    Times,
    flags,
)
from ._results import Added, Results, results_of, row_of
from ._spectrum import Source, Spectrum, refuse_pick, source_of


@dataclass(frozen=True)
class Finding:
    """One row of `find`: a formula that could give a peak. `isopeak find --help` defines the fields up to `shift`.

    `rt`, in seconds, and `scan` are the spectrum's, and `measured` the m/z of its peak.
    A missing float is NaN, as `score` is without a spectrum.
    """

    formula: str
    ion: str
    mz: float
    ppm: float
    rdbe: float
    score: float
    probability: float
    shift: int
    rt: float = math.nan
    scan: str | None = None
    measured = Added(math.nan)


def _spelled(mz: Number) -> tuple[str, str]:
    """Returns an m/z's digits, and how it was given."""
    return (mz, "text") if isinstance(mz, str) else (repr(float(mz)).removesuffix(".0"), "float")


def find(
    mz: Number,
    spectrum: "Spectrum | tuple[ArrayLike, ArrayLike] | pandas.DataFrame | File | None" = None,
    *,
    scan: Integer | str | None = None,
    rt: Times | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    atoms: Atoms | None = None,
    top: Integer | None = None,
    ppm: Real | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    points: Points | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
) -> Results[Finding]:
    """Returns the likeliest formulas for a peak, best first.

    Args:
        mz: Its last digit tells how exact it is. A text such as "301.1400" keeps the zeros that a float drops.
        spectrum: A file's path, a `Spectrum` or its frame, or a pair of m/z and intensity arrays. Its isotope peaks then count.
        scan: With rt, it picks from a file as in `read_spectrum`. With neither, of a whole run the spectrum is taken in
            which the peak is tallest.
        adduct: The ions that the peak may be of; "[M+H]+" by default, or "[M-H]-" for a negative spectrum.
        charge: The same by protons. 0 is a neutral mass.
        atoms: Symbols, each perhaps with a count or a range, as in "C0-40 H N0-5 Pd1" or a list; "CHNOPSFClBrI" by default.
        top: 10 by default.
        ppm: Without a spectrum, 5 by default. The other arguments are those of `match`.
    """
    options = flags(locals())
    if spectrum is None:
        refuse_pick(options)
        source = Source("", None, options)
    else:
        source = source_of(spectrum, options)
    reply = call("find", source.options, [source.argument, *_spelled(mz)], source.words)
    return results_of(Finding, (row_of(Finding, row) for row in rows(reply.arrays)))


@dataclass(frozen=True, eq=False)
class Compositions:
    """Formulas as arrays. `counts` has a row for each molecule and a column for each of `atoms`; `mz` is its ion's."""

    ion: str
    atoms: list[str]
    counts: NDArray[np.int32]
    mz: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.mz)

    @functools.cached_property
    def formula(self) -> NDArray[np.object_]:
        """Each molecule in Hill order. These texts are made when first read, which takes longer than the search."""
        return _formulas(self.atoms, self.counts)

    def to_pandas(self) -> "pandas.DataFrame":
        """Returns a row for each molecule: formula, ion, mz, and the count of each of `atoms`. Needs isopeak[pandas]."""
        counts = dict(zip(self.atoms, self.counts.T, strict=True))
        return pandas.DataFrame({"formula": self.formula, "ion": self.ion, "mz": self.mz, **counts})

    def __repr__(self) -> str:
        shown = slice(ROWS + 1)  # one more tells that the list goes on
        columns = {"formula": _formulas(self.atoms, self.counts[shown]), "mz": self.mz[shown]}
        return as_text(f"{counted(len(self), 'composition')} as {self.ion}", columns)


def _formulas(atoms: list[str], counts: NDArray[np.int32]) -> NDArray[np.object_]:
    """Writes rows of counts in Hill order. atoms, such as "C" or "[13C]", come in the order of their symbols."""
    symbols = [re.sub("[^A-Za-z]", "", atom) for atom in atoms]
    alphabetical = list(range(len(atoms)))
    carbon_first = sorted(alphabetical, key=lambda kind: (symbols[kind] != "C", symbols[kind] != "H"))
    has_carbon = counts[:, [symbol == "C" for symbol in symbols]].any(axis=1)
    formulas = np.full(len(counts), "", dtype=object)
    for chosen, order in (has_carbon, carbon_first), (~has_carbon, alphabetical):
        for kind in order:
            present = np.flatnonzero(chosen & (counts[:, kind] > 0))
            distinct, places = np.unique(counts[present, kind], return_inverse=True)
            texts = np.array([atoms[kind] + (str(count) if count > 1 else "") for count in distinct], dtype=object)
            formulas[present] += texts[places]
    return formulas


def compositions(
    mz: Number,
    *,
    adduct: str | None = None,
    charge: Integer | None = None,
    atoms: Atoms | None = None,
    ppm: Real | None = None,
    elements: File | None = None,
    max_peaks: Number | None = None,
) -> Compositions:
    """Returns every composition within ppm of a peak, with no chemical rule, as `isopeak find --all` does.

    More than max_peaks of them, 100 million by default, are refused, as are more than fit the memory.
    The other arguments are those of `find`.
    """
    reply = call("compositions", flags(locals()), _spelled(mz))
    shape = len(reply.arrays["mz"]), len(reply.value["atoms"])
    counts = reply.arrays["counts"].view(np.int32)[: math.prod(shape)].reshape(shape)
    return Compositions(counts=counts, mz=reply.arrays["mz"], **reply.value)
