"""Writes what `isopeak batch FILE --cover 0.999` does, with a plain loop over IsoSpecPy."""

import csv
import sys

from IsoSpecPy import IsoTotalProb

sys.stdout.write("line\tname\tformula\tion\tmz\tprobability\trelative\n")
with open(sys.argv[1], newline="") as file:
    for line, row in enumerate(csv.DictReader(file, delimiter="\t"), 2):
        pattern = IsoTotalProb(0.999, formula=row["formula"], get_minimal_pset=True)
        peaks = sorted(zip(pattern.probs, pattern.masses, strict=True), reverse=True)
        start, tallest = f"{line}\t{row['name']}\t{row['formula']}\tM", peaks[0][0]
        sys.stdout.write("".join(f"{start}\t{mass}\t{p}\t{100 * p / tallest}\n" for p, mass in peaks))
