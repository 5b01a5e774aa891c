"""Times mis(A, k=2) against the suite's from-csr/luby.

Both go from CSR arrays to a verified set. They take turns, and each time is
the median of all calls.
"""

import argparse
import json
import statistics
import subprocess
import time
from typing import Any

import numpy as np

import lockstep

GRAPHS = ["grid:1000x1000", "grid:100x100x100", "gnm:n=1e6,m=8e6",
          "rmat:scale=20,factor=16"]


def in_cpp(suite: str, graph: str, threads: int, calls: int) -> list[float]:
    name = f"from-csr/luby/k:2/{graph}/threads:{threads}/"
    printed = subprocess.run(
        [suite, "--ratios", f"--benchmark_filter=^{name}",
         f"--benchmark_repetitions={calls + 1}", "--benchmark_min_time=0.001",
         "--benchmark_format=json"], capture_output=True, text=True)
    if printed.returncode:
        raise SystemExit(f"the suite could not run {name}; without Kokkos it "
                         f"has only gnm\n{printed.stderr}")
    runs = json.JSONDecoder().raw_decode(printed.stdout)[0]["benchmarks"]
    unit = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
    return [run["real_time"] * unit[run["time_unit"]]
            for run in runs if run["run_type"] == "iteration"][1:]


def in_python(matrix: Any, threads: int, calls: int) -> list[float]:
    seconds = []
    for _ in range(calls + 1):
        start = time.perf_counter()
        lockstep.mis(matrix, k=2, threads=threads)
        seconds.append(time.perf_counter() - start)
    return seconds[1:]


def main() -> None:
    parser = argparse.ArgumentParser("bench-python", description=__doc__)
    parser.add_argument("suite", help=argparse.SUPPRESS)
    parser.add_argument("--graph", action="append", choices=GRAPHS)
    parser.add_argument("--threads", action="append", type=int, choices=[1, 2])
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--calls", type=int, default=7, help="in each turn")
    given = parser.parse_args()

    print(f"{'graph':24} threads  Python ms     C++ ms  ratio")
    for graph in given.graph or GRAPHS:
        matrix = lockstep.Graph(graph).to_scipy()
        # As SciPy makes them at this size, and as the suite has them.
        matrix.indptr = matrix.indptr.astype(np.int32)
        matrix.indices = matrix.indices.astype(np.int32)
        for threads in given.threads or [1, 2]:
            ours, theirs = [], []
            for _ in range(given.turns):
                ours += in_python(matrix, threads, given.calls)
                theirs += in_cpp(given.suite, graph, threads, given.calls)
            python, cpp = statistics.median(ours), statistics.median(theirs)
            print(f"{graph:24} {threads:7} {1e3 * python:10.1f} "
                  f"{1e3 * cpp:10.1f} {python / cpp:6.2f}", flush=True)


if __name__ == "__main__":
    main()
