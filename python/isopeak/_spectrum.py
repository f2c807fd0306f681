"""Measured spectra."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._display import as_text, counted
from ._errors import Error
from ._extras import pandas
from ._library import Array, call, pack
from ._options import File, Integer, Points, Real, Times, flags, path_of

MassAnalyzer = Literal["orbitrap", "fticr", "tof", "ion trap", "quadrupole"]


@dataclass(frozen=True, eq=False, init=False)
class Spectrum:
    """Measured points, and what their file says of them.

    `rt` is in seconds, or NaN if not known. `polarity` is 1, -1, or 0 if not known.

    `windows`, `mass_analyzer` and `compensation_voltage` say how it was scanned. They are attributes, but not fields,
    so `dataclasses.replace` keeps them only if they are named.
    """

    mz: NDArray[np.float64]
    intensity: NDArray[np.float64]
    scan: str | None = None
    rt: float = math.nan
    polarity: int = 0
    points: Points | None = None

    def __init__(
        self,
        mz: "ArrayLike",
        intensity: "ArrayLike",
        scan: str | None = None,
        rt: Real = math.nan,
        polarity: Integer = 0,
        points: Points | None = None,
        *,
        windows: Iterable[tuple[Real, Real]] = (),
        mass_analyzer: MassAnalyzer | None = None,
        compensation_voltage: Real = 0.0,
    ) -> None:
        arrays = {"mz": np.asarray(mz, np.float64), "intensity": np.asarray(intensity, np.float64)}
        vars(self).update(arrays, scan=scan, rt=rt, polarity=polarity, points=points)  # the class is frozen
        if mass_analyzer not in (None, *get_args(MassAnalyzer)):
            raise Error(f"mass_analyzer is one of {get_args(MassAnalyzer)}, not {mass_analyzer!r}")
        if not math.isfinite(compensation_voltage):
            raise Error(f"compensation_voltage is a number of volts, not {compensation_voltage!r}")
        vars(self).update(_windows=_checked_windows(windows), _mass_analyzer=mass_analyzer, _volts=float(compensation_voltage))

    @property
    def windows(self) -> tuple[tuple[float, float], ...]:
        """The ranges of m/z that were scanned, lowest first, or none if not known. A peak outside them is not missed."""
        return tuple(vars(self).get("_windows", ()))

    @property
    def mass_analyzer(self) -> MassAnalyzer | None:
        """The one that measured the m/z, or None if not known."""
        return vars(self).get("_mass_analyzer")

    @property
    def compensation_voltage(self) -> float:
        """That of FAIMS, in volts, or 0 without it."""
        return float(vars(self).get("_volts", 0.0))

    def __len__(self) -> int:
        return len(self.mz)

    def to_pandas(self) -> "pandas.DataFrame":
        """Returns a row for each point. Needs isopeak[pandas]."""
        return pandas.DataFrame({"mz": self.mz, "intensity": self.intensity})

    def __repr__(self) -> str:
        about = f"scan={self.scan!r}, rt={self.rt}, polarity={self.polarity}, points={self.points!r}"
        columns = {"mz": self.mz, "intensity": self.intensity}
        return as_text(f"Spectrum of {counted(len(self), 'point')}: {about}", columns)


def read_spectrum(path: File, *, scan: Integer | str | None = None, rt: Times | None = None, polarity: Integer = 0) -> Spectrum:
    """Reads one spectrum from a peak list, mzML, mzXML, JCAMP-DX, MSP, MGF, MassBank, SIRIUS or Bruker text.

    Args:
        scan: Its scan number, id or title.
        rt: A time such as "29.2min", for the nearest spectrum of level 1, or a range such as "90..95s", for their mean.
            A number is always in seconds, as is a pair, which is the ends of a range. A text with no unit is read as the
            command reads it, in the unit that puts it within the run. Scans of different analyzers or FAIMS voltages are
            never averaged. Windows that lie side by side are joined, and one that lies within another is left out.
        polarity: With 1 or -1, a spectrum of that sign is taken where there is a choice. If scan, rt or a file of one
            spectrum leaves only the other sign, that comes with a warning.
    """
    sign = np.array([_checked_polarity(polarity)], np.int64)
    reply = call("read-spectrum", flags({"scan": scan, "rt": rt}), [path_of(path)], sign)
    return Spectrum(reply.arrays["mz"], reply.arrays["intensity"], **reply.value)


def _checked_polarity(polarity: Integer) -> int:
    if polarity not in (1, -1, 0):
        raise Error(f"polarity is 1 for positive ions, -1 for negative ones or 0 for either, not {polarity!r}")
    return int(polarity)


def _checked_windows(windows: Iterable[tuple[Real, Real]]) -> tuple[tuple[float, float], ...]:
    """Sorts them, and joins those that overlap."""
    try:
        pairs = sorted((float(low), float(high)) for low, high in windows)
    except (TypeError, ValueError):
        raise Error("windows are pairs of a lower and a higher m/z, such as [(100, 1000)]") from None
    joined: list[tuple[float, float]] = []
    for low, high in pairs:
        if not 0 <= low < high < math.inf:
            raise Error(f"a window goes from a lower m/z to a higher, not from {low} to {high}")
        if joined and low <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return tuple(joined)


class Source(NamedTuple):
    """A spectrum as a request holds it: the first argument, the words, and the call's options."""

    argument: str
    words: Array | None
    options: list[str]


def _as_spectrum(given: Any) -> Spectrum:
    if isinstance(given, Spectrum):
        return given
    if hasattr(given, "columns"):
        if not {"mz", "intensity"} <= set(given.columns):
            raise Error("a spectrum's frame needs the columns mz and intensity; for others, give (frame['m/z'], frame['area'])")
        return Spectrum(given["mz"], given["intensity"])
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise TypeError(
            "a spectrum is a file's path, what read_spectrum gives, a frame, or a pair of m/z and intensity arrays; "
            "for rows of (m/z, intensity), give Spectrum(*zip(*rows))"
        )
    spectrum = Spectrum(*given)
    may_be_rows = isinstance(given, list) or isinstance(given[0], tuple)
    if may_be_rows and spectrum.mz.shape == spectrum.intensity.shape == (2,):
        (a, b), (c, d) = spectrum.mz.tolist(), spectrum.intensity.tolist()
        raise Error(
            f"two pairs can be read in two ways, so give a tuple of two lists: {([a, c], [b, d])} if each pair is a peak, "
            f"or {([a, b], [c, d])} if the first holds the m/z"
        )
    return spectrum


def source_of(spectrum: object, options: list[str]) -> Source:
    """Takes a spectrum in any of the ways that match, find and fit do."""
    if isinstance(spectrum, str | os.PathLike):
        return Source("file:" + path_of(spectrum), None, options)
    spectrum = _as_spectrum(spectrum)
    refuse_pick(options)
    about = [spectrum.rt, _checked_polarity(spectrum.polarity), spectrum.compensation_voltage]
    lists: list[ArrayLike] = [spectrum.mz, spectrum.intensity, about, np.ravel(spectrum.windows)]
    arrays = [np.asarray(values, np.float64) for values in lists]
    if any(values.ndim != 1 for values in arrays):
        raise Error("mz and intensity must each have one dimension")
    argument = f"words:{spectrum.mass_analyzer or ''}:{spectrum.scan or ''}"
    return Source(argument, pack(arrays), flags({"points": spectrum.points}) + options)


def refuse_pick(options: list[str]) -> None:
    """Is for a call that has no file, in which scan or rt would do nothing."""
    for name in "scan", "rt":
        if name in options[::2]:
            raise Error(f"{name} picks from a file, so give the spectrum as its path")
