"""Times Python calls for the benchmark driver.

Each line of input is REPEATS NAME ARGUMENT..., and each answer is the seconds for one call and a figure from its result.
"""

import sys
import time
from collections.abc import Callable

Call = Callable[[], float]


def brain(formula: str, peaks: str) -> Call:
    from brainpy import parse_formula
    from brainpy._c.isotopic_distribution import pyisotopic_variants

    composition, count = parse_formula(formula), int(peaks)
    return lambda: pyisotopic_variants(composition, count)[0].mz


CALLS: dict[str, Callable[..., Call]] = {"brain": brain}


def main() -> None:
    for line in sys.stdin:
        repeats, name, *arguments = line.split()
        call, figure = CALLS[name](*arguments), 0.0
        start = time.perf_counter()
        for _ in range(int(repeats)):
            figure = call()
        print((time.perf_counter() - start) / int(repeats), figure, flush=True)


main()
