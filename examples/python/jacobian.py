"""A sparse Jacobian from a few evaluations of the function.

The Jacobian holds the derivative of each output by each input. Finite
differences find one of its columns from one evaluation. But inputs that affect
no output in common can be moved at once, and `color_columns` finds such groups.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import lockstep

Vector = NDArray[np.float64]


def jacobian(function: Callable[[Vector], Vector], x: Vector, pattern: Any,
             step: float = 1e-7) -> tuple[Any, int]:
    """Returns the Jacobian at x, and how many evaluations it took beside f(x).

    `pattern` has an entry wherever the Jacobian may have one.
    """
    colors = lockstep.color_columns(pattern, scores=np.zeros(len(x)))
    count = int(colors.max()) + 1
    at_x = function(x)
    slopes = np.array([(function(x + step * (colors == color)) - at_x) / step
                       for color in range(count)])
    # In each row, only one column of a colour has an entry.
    entries = pattern.tocoo()
    values = slopes[colors[entries.col], entries.row]
    return sparse.csr_matrix((values, (entries.row, entries.col)),
                             shape=pattern.shape), count


def differences(side: int) -> Any:
    """Takes values at the nodes of a grid to their differences along edges."""
    line = sparse.diags([-1.0, 1.0], [0, 1], shape=(side - 1, side))
    same = sparse.identity(side)
    return sparse.vstack([sparse.kron(line, same, format="csr"),
                          sparse.kron(same, line, format="csr")], format="csr")


def demonstrate(side: int) -> tuple[int, float]:
    """Returns the evaluations, and the largest error of an entry."""
    D = differences(side)
    pattern = abs(D) @ abs(D.T) @ abs(D)
    outer = D @ D.T

    def flow(u: Vector) -> Vector:
        result: Vector = outer @ np.sin(D @ u)
        return result

    u = np.random.default_rng(1).random(side * side)
    found, count = jacobian(flow, u, pattern)
    exact = outer @ sparse.diags(np.cos(D @ u)) @ D
    return count, float(abs(found - exact).max())


if __name__ == "__main__":
    evaluations, error = demonstrate(200)
    print(f"40,000 columns from {evaluations} evaluations, "
          f"with errors up to {error:.1e}")
