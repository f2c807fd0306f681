"""Removes natural abundance from a tracer experiment's areas."""

import os
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import Error, InputWarning
from ._extras import pandas
from ._library import call
from ._options import Abundances, Analyzer, Definitions, File, Number, Real, flags, path_of, text_of


def _cell(value: object) -> str:
    """Spells a float exactly, and as briefly as it was typed, since errors quote it."""
    if not isinstance(value, float | np.floating):
        return str(value)
    text = repr(float(value)).removesuffix(".0")
    decimals = text.partition(".")[2]
    return text + "0" if len(decimals) == 3 else text  # beside a text with a decimal comma, 1.234 would be a thousand


def _flat(frame: "pandas.DataFrame") -> "pandas.DataFrame":
    """Makes columns of an index that has names."""
    has_named_index = any(name is not None for name in frame.index.names)
    return frame.reset_index(allow_duplicates=True) if has_named_index else frame


def _source(table: object, keyword: str) -> str:
    if isinstance(table, str | os.PathLike):
        return "file:" + path_of(table)
    if not isinstance(table, pandas.DataFrame):
        raise TypeError(f"{keyword} takes a pandas data frame or a file's path, not {type(table).__name__}")
    frame = _flat(table)
    return "csv:" + frame.to_csv(index=False, header=[_cell(heading) for heading in frame.columns], float_format=_cell)


def _formulas_source(formulas: object, keyword: str) -> str:
    if formulas is None:
        return ""
    if isinstance(formulas, Mapping | pandas.Series):
        formulas = pandas.DataFrame([(name, text_of(text)) for name, text in formulas.items()], columns=["name", "formula"])
    return _source(formulas, keyword)


def _originals(table: "pandas.DataFrame", samples: Iterable[str]) -> dict[str, Any]:
    """Returns the frame's own values for the samples, which went to the library as text. They are a column, or the headings."""
    frame, wanted = _flat(table), set(samples)
    columns = [column.unique() for heading, column in frame.items() if re.search("sample|replicate", str(heading).lower())]
    for values in [*columns, frame.columns]:
        by_text = {_cell(value): value for value in values}
        if wanted <= by_text.keys():
            return by_text
    return {text: text for text in wanted}


def _restore_samples(result: "pandas.DataFrame", table: "pandas.DataFrame") -> None:
    if result.columns[0] != "sample":  # it is wide
        originals = _originals(table, result.select_dtypes("float").columns)  # only the samples hold floats
        result.columns = pandas.Index([originals.get(heading, heading) for heading in result.columns])
    else:
        result["sample"] = result["sample"].map(_originals(table, result["sample"].unique()))


def correct(
    table: "pandas.DataFrame | File",
    *,
    tracer: str | Iterable[str],
    purity: Number | Iterable[Number] | None = None,
    resolution: Number | None = None,
    analyzer: Analyzer | None = None,
    fwhm: Real | None = None,
    resolution_table: File | None = None,
    nominal: bool = False,
    keep_natural: bool = False,
    metabolites: "Mapping[str, str] | pandas.DataFrame | File | None" = None,
    derivatives: "Mapping[str, str] | pandas.DataFrame | File | None" = None,
    wide: bool = False,
    keep: str | Iterable[str] = (),
    strict: bool = False,
    abundance: Abundances | None = None,
    elements: File | None = None,
    define: Definitions | None = None,
) -> "pandas.DataFrame":
    """Removes natural abundance from a tracer experiment's areas, as `isopeak correct` does. Needs isopeak[pandas].

    Each table is a data frame or a file; metabolites and derivatives may also be a dict of formulas by name.
    Bad rows give one warning, or with strict an error. The result's `attrs["errors"]` has their messages by position, from 0
    as in `Batch.errors`, and `attrs["model"]` says what was assumed.
    """
    options = flags(locals())
    source = _source(table, "table")
    formulas = [_formulas_source(metabolites, "metabolites"), _formulas_source(derivatives, "derivatives")]
    reply = call("correct", options, [source, *formulas, *([keep] if isinstance(keep, str) else map(str, keep))])
    result = pandas.DataFrame({name: np.array(reply.arrays[str(i)]) for i, name in enumerate(reply.value["names"])})
    if isinstance(table, pandas.DataFrame):
        _restore_samples(result, table)
    codes = {row: code for row, code, _ in reply.value["faults"]}
    # They stay text, as pandas writes attrs to Parquet as JSON.
    errors = {row: reason for row, _, reason in reply.value["faults"]}
    result.attrs.update(errors=errors, model=reply.value["model"])
    if errors:
        first = min(errors)
        if strict:
            raise Error(f"row {first}: {errors[first]}", code=codes[first])
        message = f'{len(errors):,} of the rows failed, as .attrs["errors"] lists; the first is {first}: {errors[first]}'
        warnings.warn(InputWarning(message, code="rows-failed"), stacklevel=2)
    return result
