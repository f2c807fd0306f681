"""Measured spectra."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error
from ._library import Array, call, pack
from ._options import File, Points, Times, flags, path_of


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Measured points, and what their file says of them: `rt` is in seconds, and `polarity` is 1, -1, or 0 if not known."""

    mz: NDArray[np.float64]
    intensity: NDArray[np.float64]
    scan: str | None = None
    rt: float | None = None
    polarity: int = 0
    points: Points | None = None


def read_spectrum(path: File, *, scan: int | str | None = None, rt: Times | None = None, polarity: int = 0) -> Spectrum:
    """Reads one spectrum from a peak list, or from mzML, mzXML, JCAMP-DX, MSP, MGF or a MassBank record.

    Args:
        scan: Its scan number, id or title.
        rt: A time such as "1.5min", for the nearest spectrum of level 1, or a range such as "90..95s", for their mean.
            A number, or a pair of them, is in seconds.
        polarity: With 1 or -1, spectra of the other sign are passed over.
    """
    sign = np.array([np.sign(polarity)], np.int64)
    reply = call("read-spectrum", flags({"scan": scan, "rt": rt}), [path_of(path)], sign)
    return Spectrum(reply.arrays["mz"], reply.arrays["intensity"], **reply.value)


def pack_spectrum(mz: ArrayLike, intensity: ArrayLike) -> Array:
    columns = [np.asarray(values, np.float64) for values in (mz, intensity)]
    if any(values.ndim != 1 for values in columns):
        raise Error("mz and intensity must each have one dimension")
    return pack(columns)


Measured = Spectrum | tuple[ArrayLike, ArrayLike]


def pack_measured(spectrum: Measured, options: list[str]) -> tuple[Array, list[str]]:
    """Returns the points with the polarity after them, and the options with what the spectrum says of its points."""
    if not isinstance(spectrum, Spectrum):
        if not isinstance(spectrum, tuple | list) or len(spectrum) != 2:
            raise TypeError("a spectrum is what read_spectrum gives, or a pair of m/z and intensity arrays")
        return np.append(pack_spectrum(*spectrum), 0), options
    words = np.append(pack_spectrum(spectrum.mz, spectrum.intensity), int(spectrum.polarity))
    return words, flags({"points": spectrum.points}) + options
