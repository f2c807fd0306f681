"""Shows results as text and HTML."""

import html

from ._library import Array

ROWS = 10
_STYLES = {"mz": ".6f", "probability": "#.4g", "relative": "#.4g", "log_probability": ".4f", "share": "#.3g", "intensity": ".6g"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _cells(columns: dict[str, Array]) -> list[list[str]]:
    cells = [
        [name, *(format(value, _STYLES.get(name, "")) for value in values[:ROWS]), *["…"] * (len(values) > ROWS)]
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
