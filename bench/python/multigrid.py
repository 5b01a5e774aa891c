"""How well each kind of aggregates serves a multigrid solver.

Prints the table of docs/solvers.md: the iterations of conjugate gradients on
Poisson problems, and in brackets the operator complexity. The solver is that of
examples/python/preconditioner.py, whose folder must be on PYTHONPATH.
"""

import functools
from typing import Any

import numpy as np
import preconditioner
from scipy import sparse

import lockstep


def poisson(side: int, dimensions: int, shuffled: bool) -> Any:
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    matrix = functools.reduce(functools.partial(sparse.kronsum, format="csr"),
                              [line] * dimensions)
    matrix.eliminate_zeros()
    order = np.random.default_rng(1).permutation(matrix.shape[0])
    return matrix[order][:, order] if shuffled else matrix


def iterations(matrix: Any, cycle: Any) -> int:
    """Until the residual of a random right-hand side has fallen by 1e8."""
    residual = np.random.default_rng(2).random(matrix.shape[0])
    goal = 1e-8 * np.linalg.norm(residual)
    direction, before, count = np.zeros_like(residual), 1.0, 0
    while np.linalg.norm(residual) > goal:
        improved = cycle @ residual
        energy = residual @ improved
        direction, before = improved + energy / before * direction, energy
        change = matrix @ direction
        residual -= energy / (direction @ change) * change
        count += 1
    return count


def cell(matrix: Any, compact: bool, in_order: bool) -> str:
    def aggregate(graph: Any, **options: Any) -> Any:
        scores = np.zeros(graph.shape[0]) if in_order else None
        return lockstep.aggregate(graph, 2, compact=compact, scores=scores,
                                  **options)

    levels, coarsest = preconditioner.hierarchy(matrix, 0, aggregate)
    entries = sum(level.matrix.nnz for level in levels) + coarsest.nnz
    count = iterations(matrix, preconditioner.v_cycle(levels, coarsest))
    return f"{count} ({entries / matrix.nnz:.2f})"


if __name__ == "__main__":
    print("| mesh | rows | default | compact | compact, equal scores |")
    print("|---|---|---|---|---|")
    for side, dimensions in (512, 2), (64, 3):
        for shuffled in False, True:
            A = poisson(side, dimensions, shuffled)
            print("| " + " × ".join([str(side)] * dimensions),
                  "shuffled" if shuffled else "in order",
                  cell(A, False, False), cell(A, True, False),
                  cell(A, True, True), sep=" | ", end=" |\n")
