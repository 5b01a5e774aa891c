"""Many small graphs in one call, as their disjoint union.

No path leads from one of the graphs to another, so an answer for the union is
an answer for each of them. A call's fixed costs are then paid once, and there
is enough work to share among threads.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import lockstep


def mis_of_each(matrices: Sequence[Any], k: int) -> list[NDArray[np.int64]]:
    """Returns the members of each graph, in that graph's own numbers."""
    starts = np.cumsum([0] + [matrix.shape[0] for matrix in matrices])
    members = lockstep.mis(sparse.block_diag(matrices, format="csr"), k)
    parts = np.split(members, np.searchsorted(members, starts[1:-1]))
    return [part - start for part, start in zip(parts, starts)]


if __name__ == "__main__":
    paths = [sparse.eye(size, k=1) for size in range(2, 8)]
    for path, found in zip(paths, mis_of_each(paths, 2)):
        print(f"a path of {path.shape[0]} nodes: {found}")
