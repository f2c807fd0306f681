import pytest

import isopeak


def test_a_cluster_is_the_whole_list_filtered():
    whole = isopeak.peaks("C12H27Sn", cover=1)
    within = whole.probability[(whole.shift >= -1) & (whole.shift <= 1)]
    for shift in "-1..1", (-1, 0, 1), [1, 0, -1], range(-1, 2):
        assert isopeak.peaks("C12H27Sn", shift=shift, top=9).probability == pytest.approx(within[:9], rel=1e-12)
    assert next(isopeak.tallest("C5H11NO2S", shift=2)).isotopes == "34S"
    assert [p.isotopes[0] for p in isopeak.batch(["CH4", "NH3"], shift=1)] == ["13C", "15N"]
    for with_gap in (0, 2), [0, 2], range(0, 3, 2):
        with pytest.raises(isopeak.Error, match=r'no gap; .* "0..2" or range\(0, 3\)'):
            isopeak.peaks("CH4", shift=with_gap)


def test_a_sequence_lists_values():
    def heights(isolate):
        return isopeak.peaks("CO", precursor="C2O2", isolate=isolate, nominal=True).probability.tolist()

    assert heights((0, 2)) == heights("0,2") != heights(range(3)) == heights("0..2") == heights([0, 1, 2])
    assert isopeak.peaks("CH4", charge=(1, 3), top=1).ion.tolist() == ["[M+H]+", "[M+3H]3+"]
    assert len(isopeak.peaks("CH4", charge=range(1, 4), top=1)) == 3


def test_half_of_an_isolated_pair_is_either():
    p = isopeak.peaks("Cl", precursor="Cl2", isolate=[2], nominal=True)
    assert p.probability == pytest.approx([0.5, 0.5])
    assert (p.isotopes.tolist(), p.share.tolist()) == (["", "37Cl"], pytest.approx([1, 1]))


def test_widths(tmp_path):
    table = tmp_path / "table.tsv"
    table.write_text("m/z\tR\n50\t1000\n500\t1000\n")
    by_resolution = isopeak.peaks("CH2Cl2", resolution=1000)
    assert isopeak.peaks("CH2Cl2", resolution_table=table).mz.tolist() == by_resolution.mz.tolist()
    assert len(isopeak.peaks("CH2Cl2", fwhm=5)) == 1
