"""The test that an algorithm keeps to the model."""

from __future__ import annotations

import dataclasses
import re
from typing import Any

from . import _core
from ._graph import Graph
from ._options import values_of
from ._program import Program
from ._run import Subject

_OPTIONS = ("pairs", "nodes", "seed", "bandwidth", "known_n", "known_degree",
            "max_rounds")
_LEAK_IN_PYTHON = ("Likely cause: a global, a class attribute that changes, or "
                   "random numbers that are not the node's own.")


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Audit:
    """An audit's result. It is true if the algorithm passed."""

    passed: bool
    verdict: str
    #: After a failure, the two graphs, each with the options of `run` that
    #: repeat what the audit did on it.
    pair: list[tuple[Graph, dict[str, Any]]]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.verdict


def audit(algorithm: str | type[Program], /, **options: Any) -> Audit:
    """Tests that no node acts on what messages could not yet have told it.

    It takes the algorithm's parameters, and `pairs`, `nodes`, `seed`,
    `bandwidth`, `known_n`, `known_degree` and `max_rounds`, as
    `lockstep audit` does.
    """
    rest = dict(options)
    subject = Subject(algorithm, rest, _OPTIONS, _OPTIONS)
    verdict, checked, sides = _core.audit(
        subject.native,
        {**subject.values, **values_of({**rest, **subject.nodes})})
    verdict = verdict.rstrip()
    if not isinstance(algorithm, str):
        verdict = verdict.replace("ConfirmOutput", "confirm_output")
        verdict = verdict.replace("calls SetOutput", "sets its output")
        verdict = re.sub(
            r"Likely cause: (a value that|something outside)[^\n]*",
            _LEAK_IN_PYTHON, verdict)

    about, pair = subject.about, []
    common = {name: value for name, value in options.items()
              if name in about.parameters or name not in ("pairs", "nodes")}
    for native, own in sides:
        if "input" in own:
            columns = [[None if cell == 2**64 - 1 else cell for cell in column]
                       for column in own["input"]]
            own["input"] = (columns[0] if len(columns) == 1
                            else dict(zip(about.inputs, columns)))
        graph = Graph._of(native, weights=about.weights and "<audit>")
        pair.append((graph, {**common, **own}))
    return Audit(checked and not pair, verdict, pair)
