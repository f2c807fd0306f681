"""Draws patterns with matplotlib."""

import os
import re
from typing import TYPE_CHECKING

import numpy as np

from ._extras import axes, pyplot
from ._library import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    class OwnAxes(axes.Axes):
        """Tells a type checker that the axes which `plot` makes lie in no SubFigure, which has no savefig."""

        figure: Figure


# The rules of internal/write/figure/title.go.
_SCRIPTS = re.compile(
    r"""(?P<charge> (?<=\]) [0-9]* [+-] (?=[ :,]|$) )
      | (?P<count> (?<=[A-Za-z\])]) [0-9]+ )
      | (?P<mass_number> (?<![^\[ ]) [0-9]+ (?=[A-Z]) (?!M(?![a-z])) )  # but not the 2 of [2M+H]+
    """,
    re.VERBOSE,
)


def typeset(title: str) -> str:
    """Lowers counts, and raises charges and mass numbers. Only those digits and signs become mathtext."""

    def script(found: re.Match[str]) -> str:
        level = "_" if found["count"] else "^"
        return (
            r"$\mathdefault{" + level + "{" + found[0].replace("+", "{+}").replace("-", "{-}") + "}}$"
        )  # braces keep a sign close

    return _SCRIPTS.sub(script, title.replace("$", r"\$"))


def _sticks(mz: Array, height: Array) -> tuple[Array, Array]:
    """Returns one line, along the axis and up and down each stick. Of very many it keeps the tallest of each slice."""
    slices = 20_000
    if len(mz) > slices:
        cells = ((mz - mz.min()) * ((slices - 1) / max(np.ptp(mz), 1e-300))).astype(np.intp)
        tallest = np.zeros(slices)
        np.maximum.at(tallest, cells, height)
        kept = height == tallest[cells]
        mz, height = mz[kept], height[kept]
    order = np.argsort(mz)
    return np.repeat(mz[order], 3), np.outer(height[order], [0, 1, 0]).ravel()


def _curve(mz: Array, height: Array) -> tuple[Array, Array]:
    """Returns a profile in order, dropping to 0 where its points leave a gap."""
    order = np.argsort(mz)
    mz, height, steps = mz[order], height[order], np.diff(mz[order])
    gaps = np.flatnonzero(steps > 1.5 * steps.min(initial=np.inf))
    places = np.repeat(gaps + 1, 2)
    return np.insert(mz, places, np.column_stack([mz[gaps], mz[gaps + 1]]).ravel()), np.insert(height, places, 0)


def plot(
    ax: "axes.Axes | None", title: str, ions: list[str], counts: list[int], arrays: dict[str, Array], is_profile: bool
) -> "axes.Axes":
    if isinstance(ax, str | os.PathLike):
        raise TypeError(f"plot takes matplotlib's axes; to write a file, use plot().figure.savefig({os.fspath(ax)!r})")
    if ax is None:
        ax = pyplot.subplots(layout="constrained")[1]
    ends = np.cumsum(counts)[:-1]
    for ion, mz, height in zip(ions, np.split(arrays["mz"], ends), np.split(arrays["relative"], ends), strict=True):
        ax.plot(*(_curve if is_profile else _sticks)(mz, height), linewidth=1, label=typeset(ion))
    is_neutral = ions == ["M"]
    ax.set(title=typeset(title), xlabel="Mass (Da)" if is_neutral else "m/z", ylabel="Relative intensity (%)", ylim=(0, 105))
    ax.ticklabel_format(axis="x", useOffset=False)
    if 1 < len(ions) <= 10:
        ax.legend()
    return ax
