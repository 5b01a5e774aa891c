"""Synchronous distributed algorithms on graphs, with every message counted.

    members = lockstep.mis(G, k=2)
    clusters = lockstep.aggregate(G, k=2)
    colors = lockstep.color(G, k=2)
    result = lockstep.run("det-ruling", G, k=2)
"""

from . import _core
from ._audit import Audit, audit
from ._clusters import Clusters, aggregate, coarse_graph, mis
from ._colors import color, color_columns
from ._errors import Error, InputError, LimitError, ModelError
from ._graph import Graph
from ._node import Knowledge, Node
from ._program import Program
from ._records import read_results
from ._registry import Algorithm, algorithms
from ._result import Phase, Result
from ._roles import Evidence, PhasePlan, figures, phases, verifier
from ._run import run

__version__: str = _core.version()

__all__ = [
    "Algorithm", "Audit", "Clusters", "Error", "Evidence", "Graph",
    "InputError", "Knowledge", "LimitError", "ModelError", "Node", "Phase",
    "PhasePlan", "Program", "Result", "aggregate", "algorithms", "audit",
    "coarse_graph", "color", "color_columns", "figures", "mis", "phases",
    "read_results", "run", "verifier",
]
