"""The command's Parquet, as Arrow reads it."""

import json
import subprocess
import sysconfig
from pathlib import Path

import pyarrow.parquet
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    "arguments",
    [
        ["C254H377N65O75S6", "--top", "140000"],  # two row groups
        ["H2O", "--top", "1"],
        ["C8H10N4O2", "--nominal", "--charge", "1..2"],
        ["batch", "-", "--nominal"],
        ["find", "195.0877"],  # no score has a value
        ["find", "1.5"],  # no rows
        ["correct", EXAMPLES / "tracer.csv", "--tracer", "13C"],
    ],
)
def test_it_holds_the_rows_of_the_json(arguments, tmp_path):
    command = [Path(sysconfig.get_path("scripts"), "isopeak"), *arguments, "--quiet", "-o"]
    for name in "rows.parquet", "rows.json":
        subprocess.run([*command, tmp_path / name], input="name,formula\nβ,H2O\n,SnCl4\n".encode(), check=True)
    table = pyarrow.parquet.read_table(tmp_path / "rows.parquet", page_checksum_verification=True)
    table.validate(full=True)
    assert table.to_pylist() == json.loads((tmp_path / "rows.json").read_text("utf-8"))
