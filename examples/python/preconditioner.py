"""Algebraic multigrid from compact aggregates, as a preconditioner.

Each cluster of unknowns becomes one unknown of a coarser problem, and so on
until the problem is small. On each level, damped Jacobi removes the rough part
of the error, and the next level the smooth part. This is smoothed aggregation,
by Vanek, Mandel and Brezina (1996).
"""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import linalg

import lockstep

Vector = NDArray[np.float64]
COMPACT = functools.partial(lockstep.aggregate, compact=True)


def poisson(side: int, across: float = 1.0) -> Any:
    """Diffusion on a square grid, `across` times as strong in one direction."""
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    matrix = sparse.kronsum(line, across * line, format="csr")
    matrix.eliminate_zeros()
    return matrix


def without_weak_connections(matrix: Any, threshold: float) -> Any:
    """Moves each entry that is small beside its two diagonals to the diagonal.

    Jacobi smooths the error only along the strong connections, so clusters
    must follow those.
    """
    entries, scale = matrix.tocoo(), np.sqrt(matrix.diagonal())
    strong = (abs(entries.data)
              >= threshold * scale[entries.row] * scale[entries.col])
    columns = np.where(strong, entries.col, entries.row)
    return sparse.csr_matrix((entries.data, (entries.row, columns)),
                             shape=matrix.shape)


def jacobi_weights(matrix: Any) -> Vector:
    """The damped inverse of the diagonal, by a power iteration."""
    diagonal = matrix.diagonal()
    x = np.random.default_rng(0).random(len(diagonal)) - 0.5
    for _ in range(15):
        x = matrix @ (x / np.linalg.norm(x)) / diagonal
    weights: Vector = 4 / 3 / (1.05 * np.linalg.norm(x)) / diagonal
    return weights


class Level(NamedTuple):
    matrix: Any
    weights: Vector
    prolong: Any  # From the next level's unknowns to this one's.


def hierarchy(matrix: Any, threshold: float,
              aggregate: Callable[..., Any] = COMPACT
              ) -> tuple[list[Level], Any]:
    """Returns the levels, and the matrix that is left below the last."""
    levels = []
    smooth = np.ones(matrix.shape[0])  # What Jacobi cannot remove.
    while matrix.shape[0] > 300:
        strong = without_weak_connections(matrix, threshold)
        # A row with only its diagonal, as on a fixed boundary, needs no coarser
        # level. As a cluster of its own, it would come back on every one.
        alone = np.diff(strong.indptr) == 1
        if alone.all():
            break
        numbers, _ = aggregate(strong, leave_out=alone, numbered=True)
        rows = np.flatnonzero(numbers >= 0)
        norms = np.sqrt(np.bincount(numbers[rows], smooth[rows] ** 2))
        spread = sparse.csr_matrix(
            (smooth[rows] / norms[numbers[rows]], (rows, numbers[rows])),
            shape=(len(numbers), len(norms)))
        prolong = (spread
                   - sparse.diags(jacobi_weights(strong)) @ (strong @ spread))
        levels.append(Level(matrix, jacobi_weights(matrix), prolong))
        matrix, smooth = (prolong.T @ matrix @ prolong).tocsr(), norms
        threshold /= 2
    return levels, matrix


def v_cycle(levels: list[Level], coarsest: Any) -> Any:
    solve_coarsest = linalg.splu(coarsest.tocsc()).solve

    def cycle(residual: Vector, depth: int = 0) -> Vector:
        x: Vector
        if depth == len(levels):
            x = solve_coarsest(residual)
            return x
        A, weights, prolong = levels[depth]
        x = weights * residual
        x += prolong @ cycle(prolong.T @ (residual - A @ x), depth + 1)
        x += weights * (residual - A @ x)
        return x

    shape = (levels[0].matrix if levels else coarsest).shape
    return linalg.LinearOperator(shape, cycle, dtype=np.float64)


def multigrid(matrix: Any, threshold: float = 0.08) -> Any:
    """The preconditioner. With a threshold of 0, no connection is weak."""
    return v_cycle(*hierarchy(matrix, threshold))


def solve(matrix: Any, preconditioner: Any = None) -> tuple[Vector, int]:
    """Returns x with matrix @ x = 1, and the iterations that it took."""
    iterations = 0

    def count(_: Vector) -> None:
        nonlocal iterations
        iterations += 1

    x, _ = linalg.cg(matrix, np.ones(matrix.shape[0]), M=preconditioner,
                     atol=0.0, callback=count)
    return x, iterations


if __name__ == "__main__":
    for name, A in ("even", poisson(200)), ("anisotropic", poisson(200, 1e-3)):
        print(f"{name}: {solve(A)[1]} iterations plain, "
              f"{solve(A, multigrid(A, 0))[1]} with multigrid, "
              f"{solve(A, multigrid(A))[1]} if it drops weak connections")
