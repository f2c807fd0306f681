import io

import matplotlib.figure
import pytest

import isopeak
from isopeak._plot import typeset


@pytest.mark.parametrize(
    ("title", "want"),
    [
        ("C8H10N4O2 [2M+2H]2+", "C_8H_10N_4O_2 [2M+2H]^2+"),
        ("C6[2H]6 [M+NH4]+, [M-H]-", "C_6[^2H]_6 [M+NH_4]^+, [M-H]^-"),
        ("[25Mg]C5H9[+15.99] [M-H]- to [M]12+", "[^25Mg]C_5H_9[+15.99] [M-H]^- to [M]^12+"),
    ],
)
def test_counts_are_lowered_and_charges_raised(title, want):
    assert typeset(title).replace(r"\mathdefault", "").translate(str.maketrans("", "", "${}")) == want


def test_a_title_is_drawn_and_its_other_text_is_not_math():
    figure = matplotlib.figure.Figure()
    ax = isopeak.peaks("H2O", charge=[1, -1]).plot(figure.subplots())
    assert "_{2}" in ax.get_title()
    figure.suptitle(typeset(r"$\nonsense_$ H2O"))
    figure.savefig(io.BytesIO())  # bad mathtext would raise


def test_a_path_is_no_axes():
    with pytest.raises(TypeError, match="savefig"):
        isopeak.peaks("H2O").plot("x.png")
