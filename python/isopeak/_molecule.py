"""The calls on one molecule."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import overload

import numpy as np

from ._bridge import HEADER
from ._keywords import answered_by
from ._library import Reply, call, read
from ._options import (
    Abundances,
    Adducts,
    Analyzer,
    Charges,
    Definitions,
    File,
    Integer,
    Letters,
    Method,
    Number,
    Real,
    Shape,
    Shifts,
    Sort,
    flags,
    text_of,
)
from ._pattern import Pattern, pattern_of
from ._results import Results, results_of, row_of


@answered_by("peaks", pattern_of)
def peaks(
    molecule: str,
    *,
    top: Number | None = None,
    cover: Number | None = None,
    threshold: Number | None = None,
    min_probability: Number | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    nominal: bool = False,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    profile: bool = False,
    step: Real | None = None,
    shape: Shape | None = None,
    bin: Real | None = None,
    ions: Number | None = None,
    seed: Integer | None = None,
    sort: Sort | None = None,
    columns: Iterable[str] | None = None,
    method: Method | None = None,
    threads: Integer | None = None,
    max_peaks: Number | None = None,
    define: Definitions | None = None,
    shift: Shifts | None = None,
    precursor: str | None = None,
    isolate: Shifts | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
) -> Pattern:
    """Returns the isotope peaks of a molecule, such as "C6H12O6", "SO4^2-" or "peptide:PEPTIDE".

    A peak must pass every cut-off; with none, threshold is 1e-4. A number may also be text, as in "99.9%" or "60k@400".
    For charge, shift and isolate, a list or a tuple lists values, and a range() or a text such as "0..2" is a range.

    Args:
        top: At most this many peaks, the tallest.
        cover: The fewest peaks whose probabilities add up to this.
        threshold: Peaks at least this fraction of the tallest.
        min_probability: Peaks of at least this probability.
        adduct: The ion, such as "[M+H]+", or several.
        charge: Protons gained or lost, or several such numbers.
        abundance: Isotopes' shares of their elements, as in {"13C": 0.5}.
        elements: A file that adds or replaces elements.
        nominal: One peak for each nucleon count.
        resolution: Centroids at this resolving power, which is m/z ÷ FWHM.
        analyzer: How the resolving power falls with m/z.
        profile: With resolution, the curve itself.
        step: The distance between a profile's points.
        shape: That of one peak in a profile.
        bin: Add the peaks up in bins of this width.
        ions: Draw this many ions at random, into `count`.
        seed: What they are drawn by.
        sort: By default "probability", or "mz" for merged views.
        columns: Those to compute at once, and to show.
        method: One of the paper's methods, in place of the fastest.
        threads: All cores by default.
        max_peaks: A larger result is refused; 100 million by default.
        define: Names for ligands or groups, as in {"nacnac": "C29H41N2"}.
        shift: Only this many nucleons above the monoisotopic peak, or several with no gap: [0, 1, 2], range(3) or "0..2".
        precursor: The molecule is a fragment of this one.
        isolate: The precursor's shifts that were isolated, such as [0, 1].
        fwhm: In place of resolution, one width in m/z.
        resolution_table: In place of resolution, a file of measured m/z and resolving power.
    """
    raise NotImplementedError  # answered_by gives the body


@dataclass(frozen=True)
class Mass:
    """A molecule's masses in Da, or an ion's m/z."""

    formula: str
    charge: int
    monoisotopic: float
    average: float
    most_abundant: float
    lightest: float


_MASS = struct.Struct(HEADER.format + "q4d")  # the formula follows, up to the head


def _mass_of(molecule: str, options: list[str], message: bytearray, is_quiet: bool, loan: object) -> Mass | Results[Mass]:
    if options and "series" in options[::2]:
        columns = {name: array.tolist() for name, array in read(message, loan).arrays.items()}
        return results_of(
            Mass, (row_of(Mass, dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True))
        )
    if not is_quiet:
        read(message, loan)
    _, head, _, _, _, charge, monoisotopic, average, most_abundant, lightest = _MASS.unpack_from(message)
    result = object.__new__(Mass)  # a frozen class's __init__ is slow
    fields = result.__dict__
    fields["formula"] = message[_MASS.size : head].decode()
    fields["charge"] = charge
    fields["monoisotopic"] = monoisotopic
    fields["average"] = average
    fields["most_abundant"] = most_abundant
    fields["lightest"] = lightest
    return result


@overload
def mass(
    molecule: str,
    *,
    adduct: str | None = None,
    charge: Integer | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    series: None = None,
) -> Mass: ...
@overload
def mass(
    molecule: str,
    *,
    adduct: str | None = None,
    charge: Integer | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    series: Letters,
) -> Results[Mass]: ...
@answered_by("mass", _mass_of)
def mass(
    molecule: str,
    *,
    adduct: str | None = None,
    charge: Integer | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    series: Letters | None = None,
) -> Mass | Results[Mass]:
    """Returns the masses of a molecule, or of one ion of it.

    Args:
        series: The values of the letters in a text such as "CF3(CF2)nCOOH", as "n=2..8", a list of such texts, or
            {"n": range(2, 9)}. There is then a list of results, and each letter is an attribute of them. The other
            arguments are those of `peaks`.
    """
    raise NotImplementedError  # answered_by gives the body


@dataclass(frozen=True)
class Peak:
    """One isotopologue, with the columns of a `Pattern`."""

    mz: float
    probability: float
    relative: float
    log_probability: float
    shift: int
    isotopes: str


def tallest(
    molecule: str,
    *,
    top: Number | None = None,
    cover: Number | None = None,
    threshold: Number | None = None,
    min_probability: Number | None = None,
    adduct: str | None = None,
    charge: Integer | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
    shift: Shifts | None = None,
    precursor: str | None = None,
    isolate: Shifts | None = None,
) -> Iterator[Peak]:
    """Yields isotopologues, tallest first, up to the cut-offs of `peaks` or else to the last one."""
    return _follow(call("tallest", flags(locals()), [text_of(molecule)]))


def _follow(stream: Reply) -> Iterator[Peak]:
    number = np.array([stream.value], np.int64)
    while arrays := call("more", [], [], number).arrays:
        yield from map(Peak, *(array.tolist() for array in arrays.values()))
