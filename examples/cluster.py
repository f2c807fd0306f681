"""Spreads a list of molecules over a Dask cluster, here two local worker processes."""

from dask.distributed import Client

import isopeak

if __name__ == "__main__":
    molecules = [f"averagine:{mass}" for mass in range(500, 20_500, 10)]
    parts = [molecules[i : i + 250] for i in range(0, len(molecules), 250)]
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        batches = client.gather(client.map(isopeak.batch, parts, nominal=True, threads=1))
    patterns = [pattern for batch in batches for pattern in batch if pattern is not None]
    print(len(patterns), "patterns with", sum(map(len, patterns)), "peaks")
