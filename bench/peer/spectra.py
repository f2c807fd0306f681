"""Times OpenMS and IsoDec for the benchmark driver.

Each line of input is a JSON object, with the name of a call, its files and the highest charge. Each answer has
the call's seconds, by the clock and of the processor, and what it found. Only the peer's own work is timed.
"""

import ctypes
import functools
import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

PROTON = 1.007276466621  # Da
TOLERANCE_PPM = 10.0

# The call to time, and one that then gives its result: masses, or for a run each spectrum's number of peaks.
Trial = tuple[Callable[[], object], Callable[[], list[float]]]


@functools.cache
def centroids(path: str) -> tuple[Any, Any]:
    points = np.loadtxt(path)
    return points[:, 0].copy(), points[:, 1].astype(np.float32)


def deisotoper(path: str, max_charge: int) -> Trial:
    """It works in place, so each trial needs a new spectrum. Leaving the ions at their m/z saves it a sort."""
    import pyopenms

    spectrum = pyopenms.MSSpectrum()
    spectrum.set_peaks(centroids(path))
    deisotope = pyopenms.Deisotoper.deisotopeAndSingleCharge

    # With its default of three peaks to a cluster, it is no faster and misses many more peptides.
    options = {"min_isopeaks": 2, "keep_only_deisotoped": True, "make_single_charged": False, "annotate_charge": True}

    def call() -> None:
        deisotope(spectrum, TOLERANCE_PPM, True, 1, max_charge, **options)

    def masses() -> list[float]:
        charges = spectrum.getIntegerDataArrays()[0].get_data()
        return [float((mz - PROTON) * charge) for mz, charge in zip(spectrum.get_peaks()[0], charges, strict=True)]

    return call, masses


def isodec(path: str, max_charge: int) -> Trial:
    """This calls its C library, and so leaves out the Python that wraps each result and joins the charges."""
    from isodec import c_interface

    if max_charge != 50:
        raise ValueError("IsoDec's network always tries the charges from 1 to 50")
    wrapper = c_interface.IsoDecWrapper()
    settings = c_interface.config_to_settings(wrapper.config)
    mz, intensity = map(np.ctypeslib.as_ctypes, centroids(path))
    peaks = len(centroids(path)[0])
    clusters = (c_interface.MPStruct * peaks)()
    ctypes.memset(clusters, 0, ctypes.sizeof(clusters))  # warms the memory
    count = 0

    def call() -> None:
        nonlocal count
        count = wrapper.c_lib.process_spectrum(mz, intensity, peaks, wrapper.modelpath, clusters, settings, b"Peptide")

    return call, lambda: [cluster.monoiso for cluster in clusters[:count] if cluster.z != 0]


class PeakCounter:
    """Takes the spectra that OpenMS streams, through the methods that it names."""

    def __init__(self) -> None:
        self.peaks: list[float] = []

    def consumeSpectrum(self, spectrum: Any) -> None:
        self.peaks.append(spectrum.size())

    def ignore(self, *_: object) -> None:
        pass

    consumeChromatogram = setExpectedSize = setExperimentalSettings = ignore


def unchecked_reader() -> Any:
    import pyopenms

    reader = pyopenms.MzMLFile()
    options = reader.getOptions()
    options.setSkipXMLChecks(True)
    options.setSortSpectraByMZ(False)
    reader.setOptions(options)
    return reader


def load(path: str, _: int) -> Trial:
    import pyopenms

    reader, run = unchecked_reader(), pyopenms.MSExperiment()
    return lambda: reader.load(path, run), lambda: [spectrum.size() for spectrum in run]


def stream(path: str, _: int) -> Trial:
    reader, counter = unchecked_reader(), PeakCounter()
    return lambda: reader.transform(path, counter, skip_full_count=True, skip_first_pass=True), lambda: counter.peaks


CALLS = {call.__name__: call for call in (deisotoper, isodec, load, stream)}


def main() -> None:
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # the peers print as they work
    for line in sys.stdin:
        request = json.loads(line)
        trials = [CALLS[request["Call"]](path, request["MaxCharge"]) for path in request["Files"]]
        clock, processor = time.perf_counter(), time.process_time()
        for call, _ in trials:
            call()
        spent = {"Processor": time.process_time() - processor, "Clock": time.perf_counter() - clock}
        print(json.dumps({**spent, "Found": [result() for _, result in trials]}), file=answers, flush=True)


main()
