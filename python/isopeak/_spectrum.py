"""Measured spectra."""

import math
import os
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._display import as_text, counted
from ._errors import Error
from ._extras import pandas
from ._library import Array, call, pack
from ._options import File, Points, Times, flags, path_of


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Measured points, and what their file says of them.

    `rt` is in seconds, or NaN if not known. `polarity` is 1, -1, or 0 if not known.
    """

    mz: NDArray[np.float64]
    intensity: NDArray[np.float64]
    scan: str | None = None
    rt: float = math.nan
    polarity: int = 0
    points: Points | None = None

    def __len__(self) -> int:
        return len(self.mz)

    def to_pandas(self) -> "pandas.DataFrame":
        """Returns a row for each point. Needs isopeak[pandas]."""
        return pandas.DataFrame({"mz": self.mz, "intensity": self.intensity})

    def __repr__(self) -> str:
        about = f"scan={self.scan!r}, rt={self.rt}, polarity={self.polarity}, points={self.points!r}"
        columns = {"mz": np.asarray(self.mz), "intensity": np.asarray(self.intensity)}
        return as_text(f"Spectrum of {counted(len(self), 'point')}: {about}", columns)


def read_spectrum(path: File, *, scan: int | str | None = None, rt: Times | None = None, polarity: int = 0) -> Spectrum:
    """Reads one spectrum from a peak list, or from mzML, mzXML, JCAMP-DX, MSP, MGF or a MassBank record.

    Args:
        scan: Its scan number, id or title.
        rt: A time such as "29.2min", for the nearest spectrum of level 1, or a range such as "90..95s", for their mean.
            A number is always in seconds, as is a pair, which is the ends of a range. A text with no unit is read as the
            command reads it, in the unit that puts it within the run.
        polarity: With 1 or -1, a spectrum of that sign is taken where there is a choice. If scan, rt or a file of one
            spectrum leaves only the other sign, that comes with a warning.
    """
    sign = np.array([_checked_polarity(polarity)], np.int64)
    reply = call("read-spectrum", flags({"scan": scan, "rt": rt}), [path_of(path)], sign)
    return Spectrum(reply.arrays["mz"], reply.arrays["intensity"], **reply.value)


def _checked_polarity(polarity: int) -> int:
    if polarity not in (1, -1, 0):
        raise Error(f"polarity is 1 for positive ions, -1 for negative ones or 0 for either, not {polarity!r}")
    return polarity


class Source(NamedTuple):
    """A spectrum as a request holds it: the first argument, the words, and the call's options."""

    argument: str
    words: Array | None
    options: list[str]


def source_of(spectrum: object, options: list[str]) -> Source:
    """Takes a spectrum in any of the ways that match, find and fit do."""
    if isinstance(spectrum, str | os.PathLike):
        return Source("file:" + path_of(spectrum), None, options)
    if isinstance(spectrum, tuple | list) and len(spectrum) == 2:
        spectrum = Spectrum(*spectrum)
    if not isinstance(spectrum, Spectrum):
        raise TypeError("a spectrum is a file's path, what read_spectrum gives, or a pair of m/z and intensity arrays")
    refuse_pick(options)
    lists: list[ArrayLike] = [spectrum.mz, spectrum.intensity, [spectrum.rt, _checked_polarity(spectrum.polarity)]]
    arrays = [np.asarray(values, np.float64) for values in lists]
    if any(values.ndim != 1 for values in arrays):
        raise Error("mz and intensity must each have one dimension")
    return Source(f"words:{spectrum.scan or ''}", pack(arrays), flags({"points": spectrum.points}) + options)


def refuse_pick(options: list[str]) -> None:
    """Is for a call that has no file, in which scan or rt would do nothing."""
    for name in "scan", "rt":
        if name in options[::2]:
            raise Error(f"{name} picks from a file, so give the spectrum as its path")
