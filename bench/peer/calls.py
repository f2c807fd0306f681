"""Times Python calls for the benchmark driver.

Each line of input is REPEATS NAME ARGUMENT..., and each answer is the seconds for one call and a figure from its result.
"""

import csv
import functools
import os
import sys
import time
from collections.abc import Callable
from typing import Any

Call = Callable[[], float]


def brain(formula: str, peaks: str) -> Call:
    from brainpy import parse_formula
    from brainpy._c.isotopic_distribution import pyisotopic_variants

    composition, count = parse_formula(formula), int(peaks)
    return lambda: pyisotopic_variants(composition, count)[0].mz


def ours(formula: str, query: str, value: str, sort: str) -> Call:
    import isopeak

    options: dict[str, Any] = {query: float(value), "sort": sort, "threads": 1}

    def call() -> float:
        pattern = isopeak.peaks(formula, **options)
        return min(len(pattern.mz), len(pattern.probability))

    return call


def theirs(formula: str, query: str, value: str, sort: str, least: str) -> Call:
    """IsoSpecPy has no top-k call. It is told the k-th peak's height, which is quicker than its generator."""
    from IsoSpecPy import IsoThreshold, IsoTotalProb

    select, cut = (IsoTotalProb if query == "cover" else IsoThreshold), float(least if query == "top" else value)

    def call() -> float:
        pattern = select(cut, formula=formula)
        if sort == "mz":
            pattern.sort_by_mass()
        elif sort == "probability":
            pattern.sort_by_prob()
        return min(len(pattern.np_masses()), len(pattern.np_probs()))

    return call


@functools.cache
def formulas(rows: str) -> list[str]:
    with open(os.environ["BENCH_LIST"], newline="") as file:
        texts = [row["formula"] for row in csv.DictReader(file, delimiter="\t")]
    return texts if rows == "all" else list(dict.fromkeys(texts))


def our_list(rows: str) -> Call:
    import isopeak

    texts = formulas(rows)
    return lambda: len(isopeak.batch(texts, cover=0.999, sort="none"))


def their_list(rows: str) -> Call:
    from IsoSpecPy import IsoTotalProb

    texts = formulas(rows)
    return lambda: len([IsoTotalProb(0.999, formula=text) for text in texts])


def their_compositions(mass: str) -> Call:
    from find_mfs import MassDecomposer

    decomposer = MassDecomposer("CHNOPSFClBrI")
    return lambda: len(decomposer.decompose_to_counts(float(mass), ppm_error=5, max_results=10**7)[0])


def our_compositions(mass: str) -> Call:
    import isopeak

    return lambda: len(isopeak.compositions(float(mass), charge=0))


CALLS: dict[str, Callable[..., Call]] = {
    call.__name__: call for call in (brain, ours, theirs, our_list, their_list, our_compositions, their_compositions)
}


def main() -> None:
    for line in sys.stdin:
        repeats, name, *arguments = line.split()
        call, figure = CALLS[name](*arguments), 0.0
        start = time.perf_counter()
        for _ in range(int(repeats)):
            figure = call()
        print((time.perf_counter() - start) / int(repeats), figure, flush=True)


main()
