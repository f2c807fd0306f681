"""The peaks of one molecule."""

from collections.abc import Iterable
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _bridge, _display, _plot
from ._errors import Error, NoColumn
from ._extras import axes, pandas
from ._library import Array, call, read
from ._options import with_columns

_MZ, _PROBABILITY, _RELATIVE = range(3)  # the first arrays of a message
_new = object.__new__


class Pattern:
    """The peaks of one molecule, as parallel NumPy arrays. `peaks` and `batch` make these.

    Several ions follow each other. `isotopes`, `shift` and `log_probability` are computed when first read, unless
    `columns` named them.
    """

    _unread: bytearray | None = None  # a message of which only mz and probability have been taken
    _row: tuple[str, str, int] | None = None  # its adduct and charge in a batch's columns, and what the charge means

    def __init__(
        self, molecule: str, options: list[str], arrays: dict[str, Array], summary: dict[str, Any], columns: list[str]
    ) -> None:
        # Users' pickles hold these names.
        self._molecule, self._options, self._arrays, self._summary, self._columns = molecule, options, arrays, summary, columns

    def _read_rest(self) -> None:
        """Comes before any use of the summary, the columns or a further array."""
        if (message := self._unread) is not None:
            reply = read(message, None)
            for name, array in reply.arrays.items():
                self._arrays.setdefault(name, array)
            self._summary, self._columns = reply.value
            self._unread = None

    def __getstate__(self) -> dict[str, Any]:
        self._read_rest()
        return {name: value for name, value in vars(self).items() if name != "_unread"}

    @property
    def mz(self) -> NDArray[np.float64]:
        """m/z, or the mass in Da of a neutral molecule."""
        return self._arrays["mz"]

    @property
    def probability(self) -> NDArray[np.float64]:
        """Each peak's share of all its ion's molecules."""
        return self._arrays["probability"]

    @property
    def relative(self) -> NDArray[np.float64]:
        """Heights, in percent of the ion's tallest peak."""
        if (message := self._unread) is not None and "relative" not in self._arrays:
            self._arrays.setdefault("relative", _bridge.floats(message, _RELATIVE))
        return self._arrays["relative"]

    @property
    def log_probability(self) -> NDArray[np.float64]:
        """Natural logarithms, which stay finite where `probability` underflows to 0."""
        return self._column("log_probability")

    @property
    def shift(self) -> NDArray[np.int64]:
        """Nucleons above the monoisotopic peak."""
        return self._column("shift")

    @property
    def isotopes(self) -> NDArray[np.object_]:
        """The atoms that differ from the monoisotopic molecule, such as "13C2 34S"; for a merged peak, its tallest's."""
        return self._column("isotopes")

    @property
    def share(self) -> NDArray[np.float64]:
        """The part of a merged peak that its tallest isotopologue has, or NaN if that is not found quickly."""
        return self._column("share")

    @property
    def count(self) -> NDArray[np.int64]:
        """The ions that `ions` drew from each peak."""
        return self._column("count")

    @property
    def ion(self) -> NDArray[np.object_]:
        """Each peak's adduct, or "M" for the molecule as written."""
        return self._column("ion")

    @property
    def formula(self) -> str:
        """The molecule as it was understood, in Hill order."""
        self._read_rest()
        return str(self._summary["formula"])

    @property
    def covered(self) -> float:
        """The peaks' total probability, or the least of the totals of several ions."""
        self._read_rest()
        return float(self._summary["covered"])

    def _column(self, name: str) -> Array:
        self._read_rest()
        if name == "ion" and name not in self._arrays:
            self._arrays[name] = np.repeat(np.array(self._summary["ions"], dtype=object), self._summary["counts"])
        elif name not in self._arrays:
            self._arrays[name] = self._compute(name)
        return self._arrays[name]

    def _compute(self, column: str) -> Array:
        """The same request always gives the same peaks, in the same order."""
        if column == "count" and "ions" not in self._options[::2]:
            raise NoColumn("`.count` needs `ions=N`, the number of ions to draw")
        arguments, words = [self._molecule], None
        if self._row is not None:
            adduct, charge, charge_means = self._row
            arguments += adduct, charge
            words = np.array([charge_means], np.int64)
        try:
            return call("peaks", with_columns(self._options, [column]), arguments, words, warn=False).arrays[column]
        except Error as error:
            raise NoColumn(str(error)) from None

    def __len__(self) -> int:
        return len(self.mz)

    def to_pandas(self, columns: Iterable[str] | None = None) -> "pandas.DataFrame":
        """Returns a row for each peak, by default with the command's columns. Needs isopeak[pandas]."""
        self._read_rest()
        names = self._columns if columns is None else columns.split(",") if isinstance(columns, str) else columns
        return pandas.DataFrame({name: self._column(name) for name in names})

    @overload
    def plot(self, ax: None = None) -> "_plot.OwnAxes": ...
    @overload
    def plot(self, ax: "axes.Axes") -> "axes.Axes": ...
    def plot(self, ax: "axes.Axes | None" = None) -> "axes.Axes":
        """Draws the sticks, or the curve of a profile, and returns the axes. Needs isopeak[plot].

        `plot().figure.savefig("pattern.png")` writes a file.
        """
        self._read_rest()
        return _plot.plot(ax, self._title(), self._summary["ions"], self._summary["counts"], self._arrays, self._is_profile())

    def _is_profile(self) -> bool:
        return "profile" in self._options[::2]

    def _title(self) -> str:
        ions = [ion for ion in self._summary["ions"] if self._summary["ions"] != ["M"]]
        return f"{self.formula} {', '.join(ions) if len(ions) < 4 else f'{ions[0]} to {ions[-1]}'}".strip()

    def _preview(self) -> tuple[str, dict[str, Array]]:
        self._read_rest()
        size = _display.counted(len(self), "point" if self._is_profile() else "peak")
        heading = f"{self._title()}: {size}, covering {self.covered:.6g}"
        return heading, {name: self._column(name) for name in self._columns}

    def __repr__(self) -> str:
        return _display.as_text(*self._preview())

    def _repr_html_(self) -> str:
        return _display.as_html(*self._preview())


def pattern_of(molecule: str, options: list[str], message: bytearray, is_quiet: bool, loan: object) -> Pattern:
    """Leaves most of a quiet message unread, since reading it would double the time of a small call."""
    if not is_quiet:
        reply = read(message, loan)
        return Pattern(molecule, options, reply.arrays, *reply.value)
    pattern = _new(Pattern)
    pattern._molecule = molecule
    pattern._options = options
    pattern._arrays = {"mz": _bridge.floats(message, _MZ), "probability": _bridge.floats(message, _PROBABILITY)}
    pattern._unread = message
    return pattern
