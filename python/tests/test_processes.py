import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import isopeak


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], stdout=subprocess.PIPE, text=True, timeout=120, check=True).stdout


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
def test_a_fork_works_before_first_use_and_is_refused_after():
    script = """
        import os, isopeak

        def in_child(*held):
            if os.fork() == 0:
                try:
                    print(len(isopeak.peaks("H2O", top=2)), flush=True)
                except RuntimeError as error:
                    print("spawn" in str(error), len(large.mz.copy()), flush=True)
                    globals().update(large=None, stream=None)
                os._exit(0)
            os.wait()

        in_child()
        large, stream = isopeak.peaks("C254H377N65O75S6", top=5000), isopeak.tallest("H2O")
        in_child()
        print(next(stream).shift)
    """
    assert python("-W", "ignore", "-c", textwrap.dedent(script)) == "2\nTrue 5000\n0\n"


def test_threads_get_their_own_results():
    def total(carbons):
        return isopeak.peaks(f"C{carbons}H900N60O70S5", threshold=1e-5).mz.sum()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(total, range(300, 700))) == list(map(total, range(300, 700)))


def test_the_dask_example():
    peaks = sum(len(isopeak.peaks(f"averagine:{mass}", nominal=True)) for mass in range(500, 20_500, 10))
    assert python(Path(__file__).parents[2] / "examples" / "cluster.py") == f"2000 patterns with {peaks} peaks\n"
