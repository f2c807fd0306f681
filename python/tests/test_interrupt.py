"""A signal's handler runs during a long call, and what it raises ends the call."""

import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import isopeak

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="no timer signals")


@pytest.fixture
def ticking():
    def start(handler):
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)

    yield start
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)


def inside_library(frame):
    return frame.f_code.co_name == "_run_handlers"


LONG = {
    "peaks": lambda: isopeak.peaks("O9999999", top=1e7),
    "mass": lambda: isopeak.mass("Xe100000Sn100000Te100000Cd100000Mo100000Ru100000"),
    "batch": lambda: isopeak.batch(["H2O", "O9999999", "O9999998"], top=1e7),
    "sums": lambda: isopeak.top_sums(list(np.random.default_rng(1).random((8, 1000))), top=2e7, method="tree"),
}


@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_ends_a_long_call(ticking, name):
    def interrupt(number, frame):
        if inside_library(frame):
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    ticking(interrupt)
    with pytest.raises(KeyboardInterrupt):
        LONG[name]()
    assert isopeak.mass("H2O").formula == "H2O"


def test_a_handler_that_does_not_raise_leaves_the_result_alone(ticking):
    def compute(top):
        return isopeak.peaks("C169719H270466N45688O52238S911", top=top, columns=["mz", "isotopes"]).mz

    calls = []
    ticking(lambda number, frame: inside_library(frame) and calls.append(isopeak.mass("H2O").formula))
    top = 50_000
    while not calls:  # until a call is long enough
        top *= 2
        found = compute(top)
    with ThreadPoolExecutor(1) as pool:  # handlers run only on the main thread
        assert np.array_equal(found, pool.submit(compute, top).result())
    assert set(calls) == {"H2O"}
