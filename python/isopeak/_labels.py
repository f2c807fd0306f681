"""From peaks to amounts: overlapping patterns, labels and tracer experiments."""

import math
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ._errors import Error, InputWarning
from ._library import call, rows
from ._match import texts_of
from ._options import Abundances, Adducts, Analyzer, Charges, Definitions, File, Number, Points, flags, path_of
from ._spectrum import Measured, pack_measured

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Component:
    """How much of one ion a spectrum holds. `isopeak fit --help` defines the fields; one that is empty there is None."""

    molecule: str
    ion: str
    share: float | None
    error: float | None
    unexplained: float
    labels: int | None = None
    enrichment: float | None = None


def fit(
    spectrum: Measured,
    molecules: str | Iterable[str],
    *,
    label: str | None = None,
    min_labels: int | None = None,
    adduct: Adducts | None = None,
    charge: Charges | None = None,
    ppm: float | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
    points: Points | None = None,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
) -> list[Component]:
    """Returns the share of each molecule's ions in a spectrum, where their patterns overlap.

    Args:
        spectrum: What `read_spectrum` gives, or a pair of m/z and intensity arrays.
        label: An isotope such as "2H". The components are then one molecule with 0 to n labels.
        min_labels: Where those species start; what lies below is background. The other arguments are those of `match`.
    """
    words, options = pack_measured(spectrum, flags(locals()))
    found = rows(call("fit", options, texts_of(molecules), words).arrays)
    for row in found:
        row.update({name: None for name in ("share", "error") if math.isnan(row[name])})
    return [Component(**row) for row in found]


def _source(table: "DataFrame | File | None") -> str:
    if table is None:
        return ""
    if isinstance(table, str | os.PathLike):
        return "file:" + path_of(table)
    has_named_index = any(name is not None for name in table.index.names)
    return "csv:" + str(table.to_csv(index=has_named_index, float_format="%.17e"))


def correct(
    table: "DataFrame | File",
    *,
    tracer: str | Iterable[str],
    purity: Number | Iterable[Number] | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: float | None = None,
    resolution_table: File | None = None,
    nominal: bool = False,
    keep_natural: bool = False,
    metabolites: "DataFrame | File | None" = None,
    derivatives: "DataFrame | File | None" = None,
    wide: bool = False,
    strict: bool = False,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
) -> "DataFrame":
    """Removes natural abundance from a tracer experiment's areas, as `isopeak correct` does. It needs pandas.

    Each table is a data frame or a file. Bad rows give one warning, or with strict an error. The result's
    `attrs["errors"]` has each by its line, where a frame's first row is line 2, and `attrs["model"]` says what was assumed.
    """
    options = flags(locals())
    import pandas

    reply = call("correct", options, [_source(table), _source(metabolites), _source(derivatives)])
    frame = pandas.DataFrame({name: np.array(reply.arrays[str(i)]) for i, name in enumerate(reply.value["names"])})
    errors = dict(reply.value["faults"])
    frame.attrs.update(errors=errors, model=reply.value["model"])
    if errors:
        line = min(errors)
        message = f"{len(errors)} of the rows failed; line {line}: {errors[line]}"
        if strict:
            raise Error(message)
        warnings.warn(message, InputWarning, stacklevel=2)
    return frame
