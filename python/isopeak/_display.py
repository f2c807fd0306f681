"""Shows patterns as text, HTML and plots."""

import html
import importlib
from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np

from ._library import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROWS = 10
_STYLES = {"mz": ".6f", "probability": "#.4g", "relative": "#.4g", "log_probability": ".4f", "share": "#.3g"}


def extra(module: str, name: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(f"this needs {module.partition('.')[0]}, which comes with isopeak[{name}]") from error


def _cells(columns: dict[str, Array]) -> list[list[str]]:
    cells = [
        [name, *(format(value, _STYLES.get(name, "")) for value in values[:_ROWS]), *["…"] * (len(values) > _ROWS)]
        for name, values in columns.items()
    ]
    return [list(row) for row in zip(*cells, strict=True)]


def as_text(heading: str, columns: dict[str, Array]) -> str:
    rows = _cells(columns)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join([heading, *("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)])


def as_html(heading: str, columns: dict[str, Array]) -> str:
    rows = (
        "<tr>" + "".join(f"<td>{cell}</td>" if i else f"<th>{cell}</th>" for cell in map(html.escape, row)) + "</tr>"
        for i, row in enumerate(_cells(columns))
    )
    return f"<p>{html.escape(heading)}</p><table>{''.join(rows)}</table>"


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


def plot(ax: "Axes | None", title: str, ions: list[str], counts: list[int], arrays: dict[str, Array], is_profile: bool) -> "Axes":
    if ax is None:
        ax = extra("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    ends = np.cumsum(counts)[:-1]
    for ion, mz, height in zip(ions, np.split(arrays["mz"], ends), np.split(arrays["relative"], ends), strict=True):
        ax.plot(*(_curve if is_profile else _sticks)(mz, height), linewidth=1, label=ion)
    is_neutral = ions == ["M"]
    ax.set(title=title, xlabel="Mass (Da)" if is_neutral else "m/z", ylabel="Relative intensity (%)", ylim=(0, 105))
    ax.ticklabel_format(axis="x", useOffset=False)
    if 1 < len(ions) <= 10:
        ax.legend()
    return ax
